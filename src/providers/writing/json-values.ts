import type { JsonValue } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';

/** Fields that hold an application's own data, whose names no API decides. */
const FREE_FIELDS = /^(env|attributes|tools)$/;

/** A copy of a provider's data with some fields renamed, at any depth. */
export function renamed(value: unknown, names: ReadonlyMap<string, string>): JsonValue {
  if (Array.isArray(value)) return value.map((item) => renamed(item, names));
  if (!isPlainObject(value)) return value as JsonValue;
  const entries = Object.entries(value).map(([name, inner]) => [
    names.get(name) ?? name,
    FREE_FIELDS.test(name) ? inner : renamed(inner, names),
  ]);
  return Object.fromEntries(entries);
}

/** What a text holds if it is JSON, and otherwise the value itself. */
export function parsedIfJson(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}
