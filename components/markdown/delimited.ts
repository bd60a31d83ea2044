import { type BlockShape, block, defineComponent } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import { propText } from '../data/datum.js';
import { invalidProp } from '../items-of.js';
import { disarm } from '../lines.js';
import type { SectionProps } from '../props.js';

const COMMENT: BlockShape = {
  wrap(content, { guard }) {
    const text = guard === 'none' ? content : content.replace(/(--!?)>/g, '$1&gt;');
    return text.includes('\n') ? `<!--\n${text}\n-->` : `<!-- ${text} -->`;
  },
};

/** An HTML comment that its content cannot close. The model reads it; for a note that it does not, use a JSX comment. */
export const Comment = /* @__PURE__ */ defineComponent(
  { name: 'Comment', props: {} },
  (props: SectionProps): ReactElement => controlled(props, () => block(COMMENT, props.children)),
);

/** The props of `Delimit`. */
export interface DelimitProps extends SectionProps {
  /** The line before the content. Default `"""`. */
  open?: string | undefined;
  /** The line after it. By default the same as `open`. */
  close?: string | undefined;
}

/** Content between two delimiters. Where the content holds the closing one, its first character becomes an entity. */
export const Delimit = /* @__PURE__ */ defineComponent(
  { name: 'Delimit', props: { open: 'text', close: 'text' } },
  (props: DelimitProps): ReactElement => {
    return controlled(props, () => {
      const open = propText(props.open ?? '"""').toWellFormed();
      const close = propText(props.close ?? open).toWellFormed();
      const marker = close.trim();
      if (/^(?:[&#;]|\d*|&#|lt?|t)$/i.test(marker))
        throw invalidProp('close', 'is too short to be told from the content', 'Use a longer delimiter, such as """.');
      const wrap: BlockShape['wrap'] = (content, { guard }) =>
        `${open}\n${guard === 'none' ? content : disarm(content, marker)}\n${close}`;
      return block({ spacing: 'line', wrap }, props.children);
    });
  },
);
