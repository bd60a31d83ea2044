import type { Tokenizer } from '../../model/options/options.js';

/** Stands where the middle of a result or a message was. */
export const CUT_MARKER = '\n[… cut to save space …]\n';

/** Both ends of a text around the marker, in at most `limit` tokens; or the marker alone if nothing more fits. */
export function cutMiddle(text: string, limit: number, count: Tokenizer, marker = CUT_MARKER): string {
  const tokens = count(text);
  if (tokens <= limit) return text;
  const keeping = (size: number): string =>
    text.slice(0, edgeNear(text, Math.ceil(size / 2), -1, size / 20)) +
    marker +
    text.slice(edgeNear(text, text.length - Math.floor(size / 2), 1, size / 20));
  // Each guess lies where the line between the last two would meet the limit. A hundredth short of it is near enough.
  let within = { size: 0, tokens: count(marker) };
  let over = { size: text.length, tokens };
  for (let guesses = 0; guesses < 12 && over.size - within.size > 1 && within.tokens < 0.99 * limit; guesses++) {
    const share = guesses % 3 === 2 ? 0.5 : (0.995 * limit - within.tokens) / (over.tokens - within.tokens);
    const size = within.size + Math.max(1, Math.floor(share * (over.size - within.size)));
    const guess = { size, tokens: count(keeping(size)) };
    if (guess.tokens <= limit) within = guess;
    else over = guess;
  }
  return keeping(within.size);
}

/** The nearest edge of a line, or else of a word, within `reach` of an offset. It is never inside a surrogate pair. */
function edgeNear(text: string, at: number, direction: -1 | 1, reach: number): number {
  for (const edge of ['\n', ' ']) {
    for (let moved = 0; moved < Math.min(reach, 200); moved++) {
      const place = at + moved * direction;
      if (text[direction < 0 ? place : place - 1] === edge) return place;
    }
  }
  return text.codePointAt(at - 1)! > 0xffff ? at + direction : at;
}
