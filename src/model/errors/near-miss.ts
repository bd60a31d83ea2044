/**
 * The candidate that `word` is almost surely a slip for: they differ in letter case, in `-` and `_`, or by one keystroke.
 * It is stricter than `nearest`, which only makes an offer once something is known to be wrong.
 */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  let plainWord: string | undefined;
  for (const candidate of candidates) {
    if (candidate === word || !mayBeNear(word, candidate)) continue;
    plainWord ??= plain(word);
    const other = plain(candidate);
    // Most words are one keystroke from a name of two letters, so there only a doubled letter counts.
    const isNear =
      other.length > 2 ? isOneKeystrokeApart(plainWord, other) : plainWord.replace(/(\D)\1/, '$1') === other;
    if (other === plainWord || isNear) return candidate;
  }
  return undefined;
}

/** A quick test, since every optional prop that is missing comes here: one slip leaves the start or the end of a word alone. */
function mayBeNear(a: string, b: string): boolean {
  const isSame = (inA: number, inB: number): boolean => (a.charCodeAt(inA) | 32) === (b.charCodeAt(inB) | 32);
  if (Math.abs(a.length - b.length) > 2) return false;
  const isShort = a.length < 5 || b.length < 5;
  const startsAlike = isSame(0, 0) && (isShort || isSame(1, 1));
  return startsAlike || (isSame(a.length - 1, b.length - 1) && (isShort || isSame(a.length - 2, b.length - 2)));
}

function plain(name: string): string {
  const lower = name.toLowerCase();
  return lower.includes('_') || lower.includes('-') ? lower.replace(/(?!^)[-_]/g, '') : lower;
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
