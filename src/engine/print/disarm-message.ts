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
  const disarmPart = (part: MessagePart): MessagePart => {
    if (part.type === 'text' && !carriedBy(part)) return { ...part, text: disarmTokens(part.text) };
    return part.type === 'tool-result' && role === 'tool' ? { ...part, output: disarmStrings(part.output) } : part;
  };
  return {
    ...message,
    content: typeof content === 'string' ? disarmTokens(content) : content.map(disarmPart),
  } as ModelMessage;
}

function disarmStrings<Value>(value: Value): Value {
  if (typeof value === 'string') return disarmTokens(value) as Value;
  if (Array.isArray(value)) return value.map(disarmStrings) as Value;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(disarmStrings)) as Value;
}
