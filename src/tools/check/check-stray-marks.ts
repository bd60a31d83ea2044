import type { TagToken } from '../../compile/tokens.js';
import type { ProseView } from './prose-view.js';

/** Finds a mark that was typed twice, and so prints beside its component or its hole: `<</Purpose>`, `{data.x}}`. */
export function checkStrayMarks(view: ProseView): void {
  const { source, document, text } = view;
  // After a fault, any mark may be the rest of what could not be read.
  if (document.faulty.length > 0) return;
  const warn = (start: number, beside: string): void =>
    source.warn({
      code: 'stray-mark',
      start,
      end: start + 1,
      problem: `This \`${text[start]}\` is no part of the ${beside} beside it, so it prints.`,
      fix: `Remove it, or write \\${text[start]} if it should print.`,
      edits: [{ start, end: start + 1, text: '' }],
    });
  const count = (pattern: RegExp, within: string): number => within.match(pattern)?.length ?? 0;
  const prose = document.tokens
    .flatMap((token) => (/^(?:text|literal)$/.test(token.type) ? source.text.slice(token.start, token.end) : []))
    .join('');
  const hasSpareBrace = count(/\}/g, prose) > count(/\{|&#123;|&lbrace;/g, prose);
  for (const token of document.tokens) {
    if (token.type === 'hole' && text[token.end] === '}' && hasSpareBrace) warn(token.end, 'hole');
    if (token.type !== 'tag' || !token.isComponent || !(token.partner || token.form === 'self-closing')) continue;
    const { start, end, form } = token;
    const [first, last]: [TagToken, TagToken] =
      form === 'closing' ? [token.partner!, token] : [token, token.partner ?? token];
    // In `<<Bold>a</Bold>>` the two marks are a pair of their own.
    if (text[first.start - 1] === '<' && text[last.end] === '>') continue;
    if (text[start - 1] === '<') warn(start - 1, 'tag');
    // `> ` starts a quote, and `>5` is a comparison.
    if (text[end] === '>' && !/^>+[ =]? *[\p{N}]|^>+ \S/u.test(view.lineAfter(end))) warn(end, 'tag');
  }
}
