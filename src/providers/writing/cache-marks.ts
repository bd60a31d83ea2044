import { carriedBy } from '../../model/messages/carried.js';
import type { CacheMark } from '../../model/messages/messages.js';
import {
  type ApiRules,
  type OptionsHolder,
  type PreparedMessage,
  type PreparedPart,
  refuseFor,
  setOptions,
  storedFields,
} from './api-rules.js';

/** "A maximum of 4 blocks with cache_control may be provided", answers Anthropic. By its SDK, OpenAI uses the latest of any number. */
const MAX_MARKS = 4;

/** A message, a part, a tool's output or an item of one. */
type Holder = Pick<PreparedPart, 'cached'> & OptionsHolder;

/** Sets `cached` on the parts where marks fall, and splits a text that has a mark inside it. */
export function placeMarks(
  messages: readonly PreparedMessage[],
  given: readonly CacheMark[],
  api: ApiRules,
  marksOnTools: number,
): void {
  if (!api.takesCacheMark || given.length === 0) return;
  const takesMark = (part: PreparedPart, { role }: PreparedMessage): boolean =>
    // Not every kind of block has a place for a mark, and of an unknown kind nothing is known.
    !part.isLeftOut && (carriedBy(part)?.isText ?? !carriedBy(part)) && api.takesCacheMark!(part, role);
  let excess = api.limitsMarks ? markedHolders(messages).length + marksOnTools + given.length - MAX_MARKS : 0;
  const marks = given.filter((mark) => !mark.optional || excess-- <= 0);
  // From the last, so that a split does not move the places of the marks still to come.
  for (const { message: messageIndex, part: partIndex, offset, ttl } of marks.toReversed()) {
    const message = messages[messageIndex];
    const part = message?.parts[partIndex];
    if (!message || !part) continue;
    const mark = (carrier: PreparedPart): void => {
      if (carrier.cached !== '1h') carrier.cached = ttl ?? carrier.cached ?? true;
    };
    if (offset !== undefined && part.type === 'text' && takesMark(part, message)) {
      const rest = part.text.slice(offset);
      // Two marks with only white space between them are one, because a blank block is refused.
      if (/\S/.test(rest))
        message.parts.splice(partIndex, 1, { type: 'text', text: part.text.slice(0, offset) }, { ...part, text: rest });
      mark(message.parts[partIndex]!);
      continue;
    }
    // Where a mark cannot stand, the longest prefix that can be cached ends a little earlier.
    for (let index = messageIndex; index >= 0; index--) {
      const earlier = messages[index]!;
      const carrier = earlier.parts.findLast(
        (other, place) => (index < messageIndex || place <= partIndex) && takesMark(other, earlier),
      );
      if (!carrier) continue;
      mark(carrier);
      break;
    }
  }
}

/** Anthropic's mark as it was stored. The AI SDK reads it under either name. */
export function storedMark(holder: Holder): Record<string, unknown> | undefined {
  return storedFields(holder, 'anthropic', 'cacheControl') ?? storedFields(holder, 'anthropic', 'cache_control');
}

/**
 * Makes every mark Anthropic's `cacheControl`, and refuses too many. Anthropic answers that "a ttl='1h' cache_control
 * block must not come after a ttl='5m'" one, so those before an hour's mark get an hour too. That mark caches their
 * text for an hour anyway.
 */
export function settleMarks(
  messages: readonly PreparedMessage[],
  api: ApiRules,
  toolMarks: readonly { ttl?: string }[] = [],
): void {
  const holders = markedHolders(messages);
  const count = holders.length + toolMarks.length;
  if (count > MAX_MARKS) {
    throw refuseFor(api)(
      `it has ${count} cache marks, and the most is ${MAX_MARKS}`,
      'A mark caches all that is before it, so remove `cache` from earlier sections, or old marks from stored messages.',
    );
  }
  let isLong = false;
  for (const holder of holders.toReversed()) {
    const stored = storedMark(holder);
    isLong ||= holder.cached === '1h' || stored?.ttl === '1h';
    const ttl = isLong ? '1h' : holder.cached === '5m' && '5m';
    setOptions(holder, 'anthropic', {
      cacheControl: { type: 'ephemeral', ...stored, ...(ttl && { ttl }) },
      cache_control: undefined,
    });
  }
  // Tools come before the messages in the cached prefix.
  for (const mark of toolMarks.toReversed()) {
    isLong ||= mark.ttl === '1h';
    if (isLong) mark.ttl = '1h';
  }
}

/** The AI SDK lets a message carry the mark of its last block, and a tool's output that of the result. */
export function moveMarksToParts(message: PreparedMessage, api: ApiRules): void {
  for (const part of message.parts) if (part.type === 'tool-result') moveMark(part.output as OptionsHolder, part);
  if (!storedMark(message)) return;
  const last = message.parts.findLast((part) => api.takesCacheMark!(part, message.role));
  moveMark(message, last);
}

function moveMark(from: OptionsHolder, to: PreparedPart | undefined): void {
  const cacheControl = storedMark(from);
  if (!cacheControl) return;
  if (to && !storedMark(to)) setOptions(to, 'anthropic', { cacheControl });
  setOptions(from, 'anthropic', { cacheControl: undefined, cache_control: undefined });
}

/** All that has a mark, in the order of the request. A message's mark is its last part's, so the two count once. */
function markedHolders(messages: readonly PreparedMessage[]): Holder[] {
  const marked: Holder[] = [];
  const add = (holder: Holder): void => {
    if (holder.cached || storedMark(holder)) marked.push(holder);
  };
  for (const message of messages) {
    for (const part of message.parts) {
      if (part.type === 'tool-result' && part.output.type === 'content') part.output.value.forEach(add);
      else if (part.type === 'tool-result' && !part.cached && !storedMark(part)) add(part.output as Holder);
      add(part);
    }
    if (marked.at(-1) !== message.parts.at(-1)) add(message);
  }
  return marked;
}
