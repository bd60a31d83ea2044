import { carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { disarmTokens } from '../../model/text/imitations.js';
import { isPlainObject } from '../../model/values/value-text.js';

/**
 * A stored message whose text and tool results hold no chat template's token, for `escape: 'all'`.
 * Reasoning, a call's arguments and a provider's own blocks stay as they are, because the provider may have signed them.
 */
export function disarmMessage(message: ModelMessage): ModelMessage {
  const { role, content } = message;
  const disarmPart = (part: MessagePart): MessagePart =>
    part.type === 'tool-result' && role === 'tool' ? { ...part, output: disarmStrings(part.output) } : part;
  return {
    ...message,
    content: typeof content === 'string' ? disarmTokens(content) : disarmTexts<MessagePart>(content, disarmPart),
  } as ModelMessage;
}

/** No token is longer than this. */
const MAX_TOKEN = 64;

/**
 * Breaks the tokens in a list's text parts, and passes its other items through `disarmOther`. A chat template trims the
 * text parts and joins them with nothing between, so a token may start in one part and end in a later part.
 */
function disarmTexts<Item>(items: readonly Item[], disarmOther: (item: Item) => Item): Item[] {
  let before = '';
  return items.map((item) => {
    if (!isPlainObject(item) || item.type !== 'text' || typeof item.text !== 'string') return disarmOther(item);
    const isCarried = carriedBy(item) !== undefined;
    const text = isCarried ? item.text : item.text.replace(/\S.*/s, (rest) => disarmTokens(rest, () => before));
    before = (before + text.trim()).slice(-MAX_TOKEN);
    return isCarried ? item : disarmOther({ ...item, text });
  });
}

function disarmStrings<Value>(value: Value): Value {
  if (typeof value === 'string') return disarmTokens(value) as Value;
  if (Array.isArray(value)) return disarmTexts(value, disarmStrings) as Value;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(disarmStrings)) as Value;
}
