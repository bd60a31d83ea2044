// Each value of a stream shares its unchanged parts with the value before it, and no value is ever edited.
import { plainValue, type Written } from './written.js';

/** The plain value of `written`, given the plain value `old` of `before`. It is `old` itself if nothing has changed. */
export function nextValue(written: Written, before: Written | undefined, old: unknown): unknown {
  if (written === before) return old;
  if (written.kind === 'array' && before?.kind === 'array') {
    const oldItems = old as unknown[];
    let items = written.items.length === oldItems.length ? oldItems : oldItems.slice(0, written.items.length);
    // Two states of one open list differ only from the last item of the earlier state on.
    const isSameList = written.settled !== undefined && written.settled === before.settled;
    for (let index = isSameList ? Math.max(0, oldItems.length - 1) : 0; index < written.items.length; index++) {
      const item = nextValue(written.items[index]!, before.items[index], oldItems[index]);
      if (Object.is(item, oldItems[index])) continue;
      if (items === oldItems) items = oldItems.slice();
      items[index] = item;
    }
    return items;
  }
  if (written.kind !== 'object' || before?.kind !== 'object') return plainValue(written);
  const oldFields = old as Record<string, unknown>;
  let isSame = written.entries.length === before.entries.length;
  const fields = written.entries.map(([key, field], index) => {
    const [oldKey, oldField] = before.entries[index] ?? [];
    const value = key === oldKey ? nextValue(field, oldField, oldFields[key]) : plainValue(field);
    isSame &&= key === oldKey && Object.is(value, oldFields[key]);
    return [key, value];
  });
  return isSame ? old : Object.fromEntries(fields);
}

/** A validated value, in which each plain part that equals the same part of `old` is that part. */
export function sharedWith(value: unknown, old: unknown): unknown {
  if (typeof value !== 'object' || typeof old !== 'object' || !value || !old) return value;
  // A transform may have made an instance of a class, or a frozen object.
  if (Object.getPrototypeOf(value) !== Object.getPrototypeOf(old) || !Object.isExtensible(value)) return value;
  const oldEntries = Object.entries(old);
  const entries = Object.entries(value).map(([key, part]): [string, unknown] => [
    key,
    Object.hasOwn(old, key) ? sharedWith(part, Reflect.get(old, key)) : part,
  ]);
  const isSame = entries.every(([key, part], at) => key === oldEntries[at]?.[0] && Object.is(part, oldEntries[at][1]));
  if (isSame && entries.length === oldEntries.length) return old;
  if (entries.every(([key, part]) => Object.is(part, Reflect.get(value, key)))) return value;
  return Array.isArray(value) ? entries.map(([, part]) => part) : { ...value, ...Object.fromEntries(entries) };
}
