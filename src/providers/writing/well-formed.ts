import { isPlainObject } from '../../model/values/value-text.js';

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
