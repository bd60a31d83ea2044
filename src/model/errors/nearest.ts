/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(word.length / 2.5)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance || candidate.length > 100) continue;
    const found = distance(word.toLowerCase(), candidate.toLowerCase());
    if (found < bestDistance) [best, bestDistance] = [candidate, found];
  }
  return best;
}

/** A sentence that offers the nearest candidate, or lists some of them when none is near. */
export function suggest(word: string, candidates: Iterable<string>, show = (name: string): string => name): string {
  const all = [...candidates];
  const match = nearest(word, all);
  if (match !== undefined) return `Did you mean \`${show(match)}\`?`;
  return all.length ? `There is: ${all.slice(0, 12).join(', ')}${all.length > 12 ? ', …' : '.'}` : '';
}

/** Edits between two words, where swapping neighbouring letters is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2]! + 1 : Infinity;
      row[j] = Math.min(previous[j]! + 1, row[j - 1]! + 1, previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1), swapped);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}
