import { isPlainObject } from './value-text.js';

/** A copy of the arrays and plain objects in a value. Bytes, URLs and other instances are the caller's, and stay. */
export function copyOf<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (!isPlainObject(value)) return value;
  // Spreading makes even `__proto__` a field of its own, so that assigning to it below sets no prototype.
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyOf(copy[key]);
  return copy as Value;
}
