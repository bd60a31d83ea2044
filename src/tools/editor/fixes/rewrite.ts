// Fixes that carry out a finding's advice, where it can mean only one thing.
import type { TextEdit } from '../../../compile/source.js';
import type { Fault } from './quick-fix.js';

/** Makes `</doc>` of `</ doc>`, or of a `</doc` that ends its line. */
export function mendClosingTag({ finding, source, start, end }: Fault): TextEdit[] | undefined {
  const text = finding.code === 'unpaired-tag' ? /^Write (<\/\S+>)\.$/.exec(finding.fix)?.[1] : undefined;
  const isWhole = source.text[end - 1] === '>' || source.match(/[ \t]*(?:\n|$)/y, end) !== null;
  return text !== undefined && isWhole ? [{ start, end, text }] : undefined;
}

/** Frees a hole that is all of a quoted value or of a code span, and a `when` whose quotes hold a path. */
export function evaluateHole({ finding, source, tokens, start, end }: Fault): TextEdit[] | undefined {
  const token = tokens.find((one) => one.start <= start && end <= one.end);
  const attribute = token?.type === 'tag' ? token.attributes.findLast((one) => one.start <= start) : undefined;
  const { name, text = '' } = attribute ?? {};
  const written = source.text.slice(start, end);
  const isPathInWhen = finding.code === 'invalid-prop' && name === 'when' && /^!?[\w$]+(?:\??\.[\w$]+)+$/.test(text);
  if (isPathInWhen) return [{ start, end: attribute!.end, text: `when={${text}}` }];
  if (finding.code !== 'inert-hole' || !token) return undefined;
  if (text === written) return [{ start: attribute!.start, end: attribute!.end, text: `${name}=${written}` }];
  const isSpan = token.type === 'text' && source.text.slice(token.start, token.end) === `\`${written}\``;
  return isSpan ? [{ start: token.start, end: token.end, text: `<Code inline>${written}</Code>` }] : undefined;
}
