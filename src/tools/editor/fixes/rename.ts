import type { Span, TextEdit } from '../../../compile/source.js';
import { nearest } from '../../../model/errors/nearest.js';
import { isJsx } from '../../check/markup.js';
import { nodesIn } from '../../check/prose-view.js';
import type { Fault } from './quick-fix.js';

/** How our own messages and TypeScript's offer a name. */
const MEANT = /Did you mean [`'<]+([\p{L}\p{N}_$-]+)[`'>]+\?/u;
const WORD = /[\p{L}\p{N}_$-]+/gu;

/** Puts the name that a finding offers in place of the misspelt one, in both of an element's tags. */
export function rename(fault: Fault): TextEdit[] | undefined {
  const { finding, source, end } = fault;
  const meant = MEANT.exec(`${finding.message} ${finding.fix}`)?.[1];
  if (meant === undefined) return undefined;
  const named = new Set(finding.message.match(WORD));
  const misspeltIn = (span: Span): Span[] =>
    [...source.text.slice(span.start, span.end).matchAll(WORD)]
      .filter(([word]) => word !== meant && named.has(word) && nearest(word, [meant]))
      .map(({ 0: word, index }) => ({ start: span.start + index, end: span.start + index + word.length }));
  // In YAML and JSON, a wrong value is reported at its key.
  const inValue = misspeltIn({ start: end, end: end + (source.match(/:.{0,200}/y, end)?.[0].length ?? 0) });
  const [word, ...others] = [...misspeltIn(fault), ...inValue];
  if (!word || others.length > 0) return undefined;
  const closing = closingNameOf(fault, word.start - 1);
  const starts = closing === undefined ? [word.start] : [word.start, closing];
  return starts.map((at) => ({ start: at, end: at + word.end - word.start, text: meant }));
}

/** Where the name starts in the closing tag of the element that opens at an offset. */
function closingNameOf({ source, tokens }: Fault, offset: number): number | undefined {
  if (source.text[offset] !== '<') return undefined;
  const tag = tokens.find(({ start }) => start === offset);
  if (tag?.type === 'tag') return tag.partner && tag.partner.start + 2;
  const element = nodesIn(tokens).find((node) => node.start === offset && isJsx(node));
  return (element as { closingElement?: { name: Span } | null } | undefined)?.closingElement?.name.start;
}
