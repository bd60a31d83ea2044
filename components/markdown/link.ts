import { type BlockShape, block, defineComponent, describeValue } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import { invalidProp } from '../items-of.js';
import { escapeMarks, escapesAll, oneLine } from '../lines.js';
import type { SectionProps } from '../props.js';

/** A markdown link. Its `href` is relative, or has the scheme http, https or mailto. */
export const Link = /* @__PURE__ */ defineComponent(
  { name: 'Link', props: { href: 'text' } },
  (props: SectionProps & { href: string | URL }): ReactElement => {
    return controlled(props, () => {
      const href = checkedHref(props.href);
      // Nothing in the address may end it, or be decoded into something that was not checked.
      const address = href
        .replace(/[\s\p{Cc}()<>\\]/gu, (character) =>
          /[()]/.test(character) ? `%${character.charCodeAt(0).toString(16)}` : encodeURIComponent(character),
        )
        .replace(/&(?=#?\w+;)/g, '&amp;');
      const wrap: BlockShape['wrap'] = (content, { guard }) => {
        // Some chat templates have tokens such as `[INST]`.
        const target = escapesAll(guard) ? address.replace(/\[(?=\/?[A-Z_]+\])/g, '%5B') : address;
        return `[${escapeMarks(oneLine(content) || target, /(?<!\\)(\\*)([[\]]|$)/g, guard)}](${target})`;
      };
      return block({ spacing: 'inline', contains: true, keepEmpty: true, wrap }, props.children);
    });
  },
);

function checkedHref(given: unknown): string {
  const href = given instanceof URL ? given.href : given;
  if (typeof href !== 'string') throw invalidProp('href', `is ${describeValue(href)}`, 'Pass a URL.');
  // Browsers skip spaces and control characters when they read a scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(href.replace(/^[\s\p{Cc}]+|\p{Cc}/gu, ''))?.[1];
  if (scheme === undefined || /^(https?|mailto)$/i.test(scheme)) return href.trim().toWellFormed();
  throw invalidProp('href', `has the scheme \`${scheme}:\``, 'Use http, https, mailto or a relative URL.');
}
