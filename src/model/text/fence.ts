import { disarmTokens } from './imitations.js';

/** The length of the longest run of backticks, or of tildes, in a text. */
export function longestRun(text: string, mark = '`'): number {
  let longest = 0;
  for (const [run] of text.matchAll(mark === '`' ? /`+/g : /~+/g)) longest = Math.max(longest, run.length);
  return longest;
}

/** Puts text in a code fence that nothing in it can close. */
export function fence(content: string, language = ''): string {
  const ticks = '`'.repeat(Math.max(3, longestRun(content) + 1));
  // With a line break or a backtick in it, the opening line would not open a fence. Nor may it close a tag,
  // or hold a chat template's token.
  const info = language
    .toWellFormed()
    .replace(/[\s`]+/g, ' ')
    .replaceAll('<', '&lt;')
    .trim();
  return `${ticks}${disarmTokens(info)}\n${content}${content && '\n'}${ticks}`;
}

/** Puts text in a code span that nothing in it can close. A span cannot hold line breaks, so they become spaces. */
export function codeSpan(content: string): string {
  const text = content.replace(/\r\n?|[\n\u2028\u2029]/g, ' ');
  const ticks = '`'.repeat(longestRun(text) + 1);
  const isPadded = text.startsWith(' ') && text.endsWith(' ') && /[^ ]/.test(text);
  const space = isPadded || text.startsWith('`') || text.endsWith('`') ? ' ' : '';
  return ticks + space + text + space + ticks;
}
