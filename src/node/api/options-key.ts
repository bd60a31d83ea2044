import { isPlainObject } from '../../model/values/value-text.js';

const ids = new WeakMap<object, number>();
let count = 0;

/**
 * Text that is the same for two sets of options that are written alike, as those of one call are each time that it runs.
 * Functions and instances count by identity.
 */
export function optionsKey(value: unknown, outer: readonly object[] = []): string {
  if (Object(value) !== value || value instanceof RegExp) return `${typeof value}${JSON.stringify(String(value))}`;
  const object = value as object;
  if ((Array.isArray(value) || isPlainObject(value)) && !outer.includes(object)) {
    const entries = Object.entries(object).map(
      ([key, item]) => `${JSON.stringify(key)}:${optionsKey(item, [...outer, object])}`,
    );
    return Array.isArray(value) ? `[${entries}]` : `{${entries}}`;
  }
  if (!ids.has(object)) ids.set(object, count++);
  return `#${ids.get(object)}`;
}
