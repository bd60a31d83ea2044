// Lone surrogates never survive in a value or in prose, so no text can forge these marks.

/** Stands for a `<` at the end of a piece of text until the text after it is known. */
export const UNDECIDED = '\ud800';

/** Stands for a message, or for a part of one that is not text. */
export const PART = '\ud801';

/** Stands at the end of a section that asks to be cached. */
export const CACHE = '\ud802';

const MARKS = /[\ud801\ud802]/gu;

/**
 * Calls a block's `wrap` on content that may hold `PART` and `CACHE`. A `wrap` or a format is any function, and may
 * encode, repeat or drop its content, so it never sees a mark. The result holds each mark once, in order.
 */
export function wrapAroundMarks(content: string, wrap: (content: string) => string): string {
  if (content.isWellFormed()) return wrap(content).toWellFormed();
  const marks: string[] = content.match(MARKS) ?? [];
  const stretches = content.split(MARKS);
  const standIn = unusedCharacter(content);
  const wrapped = wrap(stretches.join(standIn)).toWellFormed().split(standIn);
  const isKept = wrapped.length === stretches.length;
  // A part is content, so a `wrap` may set it off. A cache mark must change nothing in the text.
  if (isKept && marks.includes(PART)) return withMarks(wrapped, marks);
  const text = wrap(stretches.join('')).toWellFormed();
  if (isKept && wrapped.join('') === text) return withMarks(wrapped, marks);
  // Each mark goes where the text first changes when a character is added at the mark's place.
  let start = 0;
  const pieces = marks.map((_, index) => {
    const trial = wrap(stretches.toSpliced(index + 1, 0, standIn).join(''));
    const from = start;
    // If that shows no place, the mark goes at the end, where a cache mark covers all the text.
    start = Math.max(start, placeOfChange(text, trial) || (stretches.slice(0, index + 1).join('') ? text.length : 0));
    return text.slice(from, start);
  });
  return withMarks([...pieces, text.slice(start)], marks);
}

function withMarks(stretches: readonly string[], marks: readonly string[]): string {
  return stretches.map((stretch, index) => stretch + (marks[index] ?? '')).join('');
}

/** A character, from the private use area on, that a text does not hold. */
function unusedCharacter(text: string): string {
  const used = new Set(text.match(/[\ue000-\u{10ffff}]/gu));
  let code = 0xe000;
  while (used.has(String.fromCodePoint(code))) code++;
  return String.fromCodePoint(code);
}

/** The earliest offset in `text` at which an insertion could have made `changed`, or else their first difference. */
function placeOfChange(text: string, changed: string): number {
  const [before, after] = [[...text], [...changed]];
  let start = 0;
  let end = 0;
  while (end < before.length && before.at(-1 - end) === after.at(-1 - end)) end++;
  while (start < before.length - end && before[start] === after[start]) start++;
  return before.slice(0, start).join('').length;
}
