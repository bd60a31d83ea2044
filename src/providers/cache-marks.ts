import type { CacheMark, ToolOutputItem } from '../model/messages/messages.js';
import { type Api, type Marked, refusing, type Speech } from './api.js';

/** Anthropic refuses more, and OpenAI writes no more. */
const MAX_MARKS = 4;

/** Sets `cached` on the parts where marks fall, and splits a text that has a mark inside it. */
export function placeMarks(speeches: readonly Speech[], marks: readonly CacheMark[], { takesMark }: Api): void {
  if (!takesMark) return;
  // From the last, so that a split does not move the places of the marks still to come.
  for (const { message, part: at, offset } of marks.toReversed()) {
    const speech = speeches[message];
    const part = speech?.parts[at];
    if (!speech || !part) continue;
    if (offset !== undefined && part.type === 'text' && takesMark(part, speech.role)) {
      const head = { type: 'text', text: part.text.slice(0, offset), cached: true } as const;
      const rest = part.text.slice(offset);
      // Two marks with only white space between them are one, because a blank block is refused.
      if (/\S/.test(rest)) speech.parts.splice(at, 1, head, { ...part, text: rest });
      continue;
    }
    // Where a mark cannot stand, the longest prefix that can be cached ends a little earlier.
    for (let index = message; index >= 0; index--) {
      const { role, parts } = speeches[index]!;
      const carrier = parts.findLast((other, place) => (index < message || place <= at) && takesMark(other, role));
      if (!carrier) continue;
      carrier.cached = true;
      break;
    }
  }
}

/** Refuses too many marks, counting those that stored messages bring in the given opaque field. */
export function checkMarkCount(speeches: readonly Speech[], api: Api, stored?: [provider: string, name: string]): void {
  const isMarked = (part: Marked | Marked<ToolOutputItem>): boolean =>
    Boolean(part.cached || (stored && part.providerOptions?.[stored[0]]?.[stored[1]]));
  const count = speeches
    .flatMap(({ parts }) => parts)
    .flatMap((part): (Marked | ToolOutputItem)[] =>
      part.type === 'tool-result' && part.output.type === 'content' ? [part, ...part.output.value] : [part],
    )
    .filter(isMarked).length;
  if (count <= MAX_MARKS) return;
  throw refusing(api)(
    `it has ${count} cache marks, and the most is ${MAX_MARKS}`,
    'A mark caches all that is before it, so remove `cache` from earlier sections, or old marks from stored messages.',
  );
}
