import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';

/**
 * `wellFormed` for a message. An agent pays for this on its whole history at each step, so the usual parts are checked
 * by their known fields, which is several times quicker than a walk through every key.
 */
export function wellFormedMessage(message: ModelMessage): ModelMessage {
  const { content, providerOptions } = message;
  const isWhole = typeof content === 'string' ? content.isWellFormed() : content.every(isKnownToBeWhole);
  return isWhole && isWellFormed(providerOptions) ? message : wellFormed(message);
}

function isKnownToBeWhole(part: MessagePart): boolean {
  if (!isWellFormed(part.providerOptions)) return false;
  if (part.type === 'text' || part.type === 'reasoning') return isWellFormed(part.text);
  if (part.type !== 'tool-call' && part.type !== 'tool-result') return false;
  if (!isWellFormed(part.toolCallId) || !isWellFormed(part.toolName)) return false;
  if (part.type === 'tool-call') return isWellFormed(part.input);
  const { output } = part;
  return isWellFormed(output.type === 'text' && !('providerOptions' in output) ? output.value : output);
}

function isWellFormed(value: unknown): boolean {
  return typeof value === 'string' ? value.isWellFormed() : value === undefined || wellFormed(value) === value;
}

/**
 * Data with U+FFFD for each lone surrogate, such as half an emoji, which Anthropic refuses as invalid JSON.
 * Only the objects and arrays that hold a lone surrogate are copied.
 */
export function wellFormed<Value>(value: Value, within: object[] = []): Value {
  if (typeof value === 'string') return value.isWellFormed() ? value : (value.toWellFormed() as Value);
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  // Circular data goes on to the JSON writer, which reports it.
  if (within.includes(value)) return value;
  within.push(value);
  let mended: unknown = value;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) {
      const item: unknown = wellFormed(value[at], within);
      if (Object.is(item, value[at])) continue;
      if (mended === value) mended = [...value];
      (mended as unknown[])[at] = item;
    }
  } else {
    for (const key in value) {
      const item = wellFormed(value[key], within);
      if (Object.is(item, value[key]) && key.isWellFormed()) continue;
      const entries = Object.entries(mended as object);
      mended = Object.fromEntries(entries.map((entry) => (entry[0] === key ? [key.toWellFormed(), item] : entry)));
    }
  }
  within.pop();
  return mended as Value;
}
