import type { CacheMark, ToolOutputItem } from '../../model/messages/messages.js';
import { type ApiRules, type PreparedMessage, type PreparedPart, refuseFor } from './api-rules.js';

/** Anthropic refuses a request with more marks, and OpenAI writes no more than this many to its cache. */
const MAX_MARKS = 4;

/** Sets `cached` on the parts where marks fall, and splits a text that has a mark inside it. */
export function placeMarks(
  messages: readonly PreparedMessage[],
  marks: readonly CacheMark[],
  { takesCacheMark }: ApiRules,
): void {
  if (!takesCacheMark) return;
  // From the last, so that a split does not move the places of the marks still to come.
  for (const { message: messageIndex, part: partIndex, offset } of marks.toReversed()) {
    const message = messages[messageIndex];
    const part = message?.parts[partIndex];
    if (!message || !part) continue;
    if (offset !== undefined && part.type === 'text' && takesCacheMark(part, message.role)) {
      const head = { type: 'text', text: part.text.slice(0, offset), cached: true } as const;
      const rest = part.text.slice(offset);
      // Two marks with only white space between them are one, because a blank block is refused.
      if (/\S/.test(rest)) message.parts.splice(partIndex, 1, head, { ...part, text: rest });
      continue;
    }
    // Where a mark cannot stand, the longest prefix that can be cached ends a little earlier.
    for (let index = messageIndex; index >= 0; index--) {
      const { role, parts } = messages[index]!;
      const carrier = parts.findLast(
        (other, place) => (index < messageIndex || place <= partIndex) && takesCacheMark(other, role),
      );
      if (!carrier) continue;
      carrier.cached = true;
      break;
    }
  }
}

/** Refuses too many marks, counting those that stored messages bring in the named field of their `providerOptions`. */
export function checkMarkCount(
  messages: readonly PreparedMessage[],
  api: ApiRules,
  stored?: [provider: string, name: string],
): void {
  const isMarked = (part: PreparedPart | PreparedPart<ToolOutputItem>): boolean =>
    Boolean(part.cached || (stored && part.providerOptions?.[stored[0]]?.[stored[1]]));
  const count = messages
    .flatMap(({ parts }) => parts)
    .flatMap((part): (PreparedPart | ToolOutputItem)[] =>
      part.type === 'tool-result' && part.output.type === 'content' ? [part, ...part.output.value] : [part],
    )
    .filter(isMarked).length;
  if (count <= MAX_MARKS) return;
  throw refuseFor(api)(
    `it has ${count} cache marks, and the most is ${MAX_MARKS}`,
    'A mark caches all that is before it, so remove `cache` from earlier sections, or old marks from stored messages.',
  );
}
