import { carriedBy } from '../../model/messages/carried.js';
import { type ApiRules, type PreparedMessage, refuseFor, setOptions, storedFields } from '../writing/api-rules.js';
import { storedMark } from '../writing/cache-marks.js';
import { leaveOut } from '../writing/drop-unsupported.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import { isBlank } from './write-block.js';

/** Whether a system message has no content, and only changes a setting. Such a one may stand anywhere. */
export function isSetting(message: PreparedMessage): boolean {
  if (message.role !== 'system') return false;
  return (
    carriedBy(message.parts[0]!)?.place === 'message' ||
    (message.parts.every(isBlank) && !!storedFields(message, 'anthropic'))
  );
}

/**
 * Puts the system messages of mid-conversation where Anthropic takes them. By its errors, one "must follow a 'user'
 * message or an 'assistant' message ending in a server tool result", and "must precede an 'assistant' message or end
 * the array". One that stands before the user's message moves after it, so the model still reads it before it replies.
 */
export function placeSystemMessages(
  messages: readonly PreparedMessage[],
  api: ApiRules,
  options: RequestOptions,
): PreparedMessage[] {
  const placed: PreparedMessage[] = [];
  let waiting: PreparedMessage[] = [];
  let previous: PreparedMessage | undefined;
  const placeWaiting = (): void => {
    for (const message of waiting) {
      if (previous!.role === 'assistant' && previous!.parts.at(-1)!.type !== 'tool-result') {
        const refusal = refuseFor(
          api,
          message.index,
          true,
        )(
          "it is a system message in the middle of the conversation, with no user's message beside it",
          'Put it directly after a <User> message, or before every other message.',
        );
        leaveOut({}, refusal, options);
        continue;
      }
      placed.push(message);
      if (previous!.index < message.index) continue;
      const hadMark = leaveMarksBehind(message, placed, api);
      warn(
        options,
        `Anthropic takes no system message before a user's in mid-conversation, so \`messages[${message.index}]\` is moved after it.${hadMark ? ' Its cache mark moves to the message that was before it.' : ''}`,
        'Put the <System> after the <User>.',
      );
    }
    waiting = [];
  };
  for (const message of messages) {
    if (message.role === 'system' && previous && !isSetting(message)) {
      waiting.push(message);
      continue;
    }
    if (message.role === 'assistant') placeWaiting();
    placed.push(message);
    if (message.role !== 'system') previous = message;
  }
  placeWaiting();
  return placed;
}

/**
 * A mark that moved with its system message would put the user's new message in the cached prefix, and each request
 * would miss. So the mark goes to the last part before the message's old place. Returns whether there was a mark.
 */
function leaveMarksBehind(moved: PreparedMessage, placed: readonly PreparedMessage[], api: ApiRules): boolean {
  const marked = moved.parts.filter((part) => part.cached || storedMark(part));
  if (marked.length === 0) return false;
  const carrier = placed
    // Other system messages may have moved too.
    .slice(
      0,
      placed.findIndex(({ index }) => index >= moved.index),
    )
    .flatMap(({ parts, role }) => parts.filter((part) => !carriedBy(part) && api.takesCacheMark!(part, role)))
    .at(-1);
  if (!carrier) return false;
  for (const part of marked) {
    const isLong = part.cached === '1h' || storedMark(part)?.ttl === '1h';
    carrier.cached = isLong ? '1h' : (carrier.cached ?? part.cached ?? true);
    delete part.cached;
    setOptions(part, 'anthropic', { cacheControl: undefined, cache_control: undefined });
  }
  return true;
}
