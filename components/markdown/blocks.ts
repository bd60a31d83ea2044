import { type BlockShape, block, codeSpan, defineComponent, fence, type SectionControls } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled, refuseChildren } from '../controlled.js';
import { propText } from '../data/datum.js';
import { invalidProp } from '../items-of.js';
import { oneLine, prefixLines } from '../lines.js';
import type { Content, SectionProps } from '../props.js';

const PARAGRAPH: BlockShape = {};
const QUOTE: BlockShape = { contains: true, wrap: (content) => prefixLines(content, '> ') };
const SPAN: BlockShape = { spacing: 'inline', code: true, contains: true, wrap: (content) => codeSpan(content) };
const SEPARATOR: BlockShape = { keepEmpty: true, wrap: () => '---' };

/** A markdown heading, on one line. */
export const Heading = /* @__PURE__ */ defineComponent(
  { name: 'Heading', props: { level: 'any' } },
  (
    props: SectionProps & {
      /** From 1 to 6. By default 2, and one more for each section around it. */
      level?: number | undefined;
    },
  ): ReactElement => {
    return controlled(props, () => {
      const { level } = props;
      if (level != null && !/^[1-6]$/.test(String(level)))
        throw invalidProp('level', `is ${level}`, 'Use a whole number from 1 to 6.');
      const wrap: BlockShape['wrap'] = (content, { depth }) =>
        `${'#'.repeat(level ?? Math.min(depth + 2, 6))} ${oneLine(content)}`;
      return block({ contains: true, wrap }, props.children);
    });
  },
);

/** Text that is set off from its neighbours by a blank line. */
export const Paragraph = /* @__PURE__ */ defineComponent(
  { name: 'Paragraph', props: {} },
  (props: SectionProps): ReactElement => controlled(props, () => block(PARAGRAPH, props.children)),
);

/** A block quote. Every line of its content stays inside it. */
export const Quote = /* @__PURE__ */ defineComponent(
  { name: 'Quote', props: {} },
  (props: SectionProps): ReactElement => controlled(props, () => block(QUOTE, props.children)),
);

/** A quote that is marked as an alert, as GitHub writes them: `> [!NOTE]`. */
export const Callout = /* @__PURE__ */ defineComponent(
  { name: 'Callout', props: { type: 'text' } },
  (
    props: SectionProps & {
      /** One word. Default `note`. */
      type?: 'note' | 'tip' | 'important' | 'warning' | 'caution' | (string & {}) | undefined;
    },
  ): ReactElement => {
    return controlled(props, () => {
      const type = String(props.type ?? 'note');
      if (!/^[\p{L}\p{N}_-]+$/u.test(type))
        throw invalidProp('type', 'is not one word', 'Use note, tip, important, warning or caution.');
      const wrap = (content: string): string => prefixLines(`[!${type.toUpperCase()}]\n${content}`, '> ');
      return block({ contains: true, wrap }, props.children);
    });
  },
);

/** Code in a fence or, with `inline`, in a span. Either is longer than any run of backticks inside it. */
export const Code = /* @__PURE__ */ defineComponent(
  { name: 'Code', props: { language: 'text', inline: 'any' } },
  (props: SectionProps & { language?: string | null | undefined; inline?: boolean | undefined }): ReactElement => {
    return controlled(props, () =>
      props.inline ? block(SPAN, props.children) : fenced(props.language, props.children),
    );
  },
);

/** A horizontal rule. */
export const Separator = /* @__PURE__ */ defineComponent(
  { name: 'Separator', props: {} },
  (props: SectionControls): ReactElement => {
    refuseChildren(props, 'Put them after it');
    return controlled(props, () => block(SEPARATOR, null));
  },
);

/** Content in a code fence. */
export function fenced(language: string | null | undefined, content: Content): ReactElement {
  return block({ code: true, wrap: (text) => fence(text, propText(language || '')) }, content);
}
