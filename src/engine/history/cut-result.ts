import type { ToolOutputItem, ToolResultPart } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { jsonOf } from '../fit/remember.js';

/** Stands where the middle of a result was. */
export const CUT_MARKER = '\n[… cut to save space …]\n';

/** A result with a text in place of its output. A failure stays one. */
export function withText(part: ToolResultPart, value: string): ToolResultPart {
  const { type, toolCallId, toolName, output, providerOptions } = part;
  const result: ToolResultPart = {
    type,
    toolCallId,
    toolName,
    output: { type: output.type.startsWith('error') ? 'error-text' : 'text', value },
  };
  if (providerOptions) result.providerOptions = providerOptions;
  return result;
}

/** A result with its middle cut out, so that its output takes at most `limit` tokens. `sizeOf` counts an output of items. */
export function cutResult(
  part: ToolResultPart,
  limit: number,
  count: Tokenizer,
  sizeOf: (items: ToolOutputItem[]) => number,
): ToolResultPart {
  const { output } = part;
  if (output.type === 'execution-denied') return part;
  if (output.type !== 'content') {
    const text = typeof output.value === 'string' ? output.value : jsonOf(output.value);
    return withText(part, cutText(text, limit, count));
  }
  // Images and files cannot be cut. They stay, in order, while they leave the text half of the room or all that it needs.
  const text = output.value.flatMap((item) => (item.type === 'text' ? item.text : [])).join('\n');
  const media: ToolOutputItem[] = [];
  const others = output.value.filter(({ type }) => type !== 'text');
  const room = limit - Math.min(limit / 2, count(text)) - count(CUT_MARKER);
  for (const item of others) if (sizeOf([...media, item]) <= room) media.push(item);
  const kept = cutText(media.length < others.length ? text + CUT_MARKER : text, limit - sizeOf(media), count);
  if (media.length === 0) return withText(part, kept);
  return { ...part, output: { type: 'content', value: kept ? [{ type: 'text', text: kept }, ...media] : media } };
}

/** Both ends of a text around the marker, in at most `limit` tokens; or the marker alone if nothing more fits. */
function cutText(text: string, limit: number, count: Tokenizer): string {
  const tokens = count(text);
  if (tokens <= limit) return text;
  const keeping = (size: number): string =>
    text.slice(0, edgeNear(text, Math.ceil(size / 2), -1, size / 20)) +
    CUT_MARKER +
    text.slice(edgeNear(text, text.length - Math.floor(size / 2), 1, size / 20));
  // Each guess lies where the line between the last two would meet the limit. A hundredth short of it is near enough.
  let within = { size: 0, tokens: count(CUT_MARKER) };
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
