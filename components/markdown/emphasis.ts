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

/** White space at either end stays outside the marks, which would otherwise not count as marks. */
function between(mark: string, props: SectionProps): ReactElement {
  const wrap = (content: string): string => {
    const inner = content.trim();
    return inner ? content.replace(inner, () => mark + inner + mark) : content;
  };
  return controlled(props, () => block({ spacing: 'inline', wrap }, props.children));
}
