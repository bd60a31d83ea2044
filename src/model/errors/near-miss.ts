/**
 * The candidate that `word` is almost surely a slip for: they differ in letter case, in `-` and `_`, or by one keystroke.
 * It is stricter than `nearest`, which only makes an offer once something is known to be wrong.
 */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  let plainWord: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > 2) continue;
    plainWord ??= plain(word);
    const other = plain(candidate);
    if (other === plainWord || (other.length > 2 && isOneKeystrokeApart(plainWord, other))) return candidate;
  }
  return undefined;
}

function plain(name: string): string {
  return name.toLowerCase().replace(/(?!^)[-_]/g, '');
}

function isOneKeystrokeApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  // `step1` and `step2` are two names, and so are `text` and `next`.
  if (/\d/.test(`${a[at]}${b[at]}`)) return false;
  const isRestEqual = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && isRestEqual(2, 2);
  return isSwap || isRestEqual(1, 0) || isRestEqual(0, 1) || (at > 0 && isRestEqual(1, 1));
}
