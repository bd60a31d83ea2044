import { defineComponent, isOn, joined, raw, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { itemsOf } from '../items-of.js';
import type { Content, RawHtmlProps, SectionProps } from '../props.js';

const INSTRUCTIONS: SectionShape = { id: 'instructions', name: 'instructions' };
const INSTRUCTION: SectionShape = { id: 'instruction', name: 'instruction', plain: 'item' };

/** The props of `Instructions`. */
export interface InstructionsProps extends SectionProps {
  /** Each becomes an `Instruction`, before the children. */
  instructions?: Iterable<Content> | undefined;
}

/** What the model must do, as a list. */
export const Instructions = /* @__PURE__ */ defineComponent(
  { name: 'Instructions', props: { instructions: 'any' }, sections: ['instructions', 'instruction'] },
  (props: InstructionsProps): ReactElement => {
    if (!props.instructions || !isOn(props)) return section(props, INSTRUCTIONS, props.children);
    const items = itemsOf(props.instructions, 'instructions').map((children) => Instruction({ children }));
    return section(props, INSTRUCTIONS, joined('\n', [...items, props.children]));
  },
);

/** One instruction: a tag in xml, a list item in other formats. */
export const Instruction = /* @__PURE__ */ defineComponent(
  { name: 'Instruction', props: { dangerouslySetInnerHTML: 'any' }, sections: ['instruction'] },
  (props: SectionProps & RawHtmlProps): ReactElement => section(props, INSTRUCTION, contentOf(props)),
);

/** The children of a component that also takes `dangerouslySetInnerHTML`. */
export function contentOf({ children, dangerouslySetInnerHTML: html }: SectionProps & RawHtmlProps): Content {
  return html ? [raw(html.__html), children] : children;
}
