import { defineComponent, isOn, joined, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { whole } from '../data/datum.js';
import { itemsOf } from '../items-of.js';
import type { Content, SectionProps } from '../props.js';

const EXAMPLES: SectionShape = { id: 'examples', name: 'examples', shrink: 'end' };
const EXAMPLE: SectionShape = { id: 'example', name: 'example' };
const INPUT: SectionShape = { name: 'input', keepEmpty: true, plain: 'labelled' };
const OUTPUT: SectionShape = { name: 'output', keepEmpty: true, plain: 'labelled' };

/** An input, and the output that the model should give for it. */
export interface ExamplePair {
  input?: Content;
  output?: Content;
}

/** The props of `Examples`. */
export interface ExamplesProps extends SectionProps {
  /** Each becomes an `Example`, before the children. */
  examples?: Iterable<ExamplePair | Content> | undefined;
}

/** Examples for the model to follow. With a `priority`, a budget takes them one at a time, from the last. */
export const Examples = /* @__PURE__ */ defineComponent(
  { name: 'Examples', props: { examples: 'any' }, sections: ['examples', 'example'] },
  (props: ExamplesProps): ReactElement => {
    if (!props.examples || !isOn(props)) return section(props, EXAMPLES, props.children);
    const items = itemsOf(props.examples, 'examples').map((example) =>
      isPair(example)
        ? Example({ input: example.input, output: example.output === null ? 'null' : example.output })
        : Example({ children: whole(example) }),
    );
    return section(props, EXAMPLES, joined('\n', [...items, props.children]));
  },
);

/** One example: its children, an `input` and `output` pair, or both. */
export const Example = /* @__PURE__ */ defineComponent(
  { name: 'Example', props: { input: 'any', output: 'any' }, sections: ['example'] },
  (props: SectionProps & ExamplePair): ReactElement => {
    const side = (shape: SectionShape, value: Content): Content =>
      value == null ? null : section({}, shape, whole(value));
    const { input, output, children } = props;
    if (input == null && output == null) return section(props, EXAMPLE, children);
    return section(props, EXAMPLE, joined('\n', [side(INPUT, input), side(OUTPUT, output), children]));
  },
);

function isPair(example: unknown): example is ExamplePair {
  return typeof example === 'object' && example !== null && 'input' in example && 'output' in example;
}
