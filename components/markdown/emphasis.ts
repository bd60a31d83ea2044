import { block, defineComponent } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import type { SectionProps } from '../props.js';

/** Text between `**`. */
export const Bold = /* @__PURE__ */ defineComponent(
  { name: 'Bold', props: {} },
  (props: SectionProps): ReactElement => between('**', props),
);

/** Text between `*`. */
export const Italic = /* @__PURE__ */ defineComponent(
  { name: 'Italic', props: {} },
  (props: SectionProps): ReactElement => between('*', props),
);

/** Text between `~~`. */
export const Strike = /* @__PURE__ */ defineComponent(
  { name: 'Strike', props: {} },
  (props: SectionProps): ReactElement => between('~~', props),
);

function between(mark: string, props: SectionProps): ReactElement {
  return controlled(props, () => marked(mark, props.children));
}

/** Content between two marks. White space at either end stays outside them, or they would not count as marks. */
export function marked(mark: string, children: unknown): ReactElement {
  const wrap = (content: string): string => {
    const inner = content.trim();
    return inner ? content.replace(inner, () => mark + inner + mark) : content;
  };
  return block({ spacing: 'inline', wrap }, children);
}
