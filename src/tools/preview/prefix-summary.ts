import type { Comparison } from './compare.js';

/** One sentence on how much of the second render a provider could cache, for the page and the terminal alike. */
export function prefixSummary({ lines, prefix: { line, column, tokens, of } }: Comparison, estimated: boolean): string {
  const count = (number: number): string => number.toLocaleString('en');
  const about = estimated ? 'about ' : '';
  if (lines.length === 0 && tokens === of)
    return `The two renders are the same: all of ${about}${count(of)} tokens can be cached.`;
  const share = of ? Math.min(100, Math.floor((100 * tokens) / of)) : 0;
  const place = lines.length
    ? `The common prefix ends at line ${count(line)}, column ${count(column)}`
    : 'The two texts are the same';
  return `${place}: ${tokens ? about : ''}${count(tokens)} of ${count(of)} tokens (${share}%) can be cached.`;
}
