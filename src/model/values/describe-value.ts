/** A value's kind in words, such as "an array" or "null", for an error message. It never quotes the value. */
export function describeValue(value: unknown): string {
  if (value == null) return String(value);
  return Array.isArray(value) ? 'an array' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
