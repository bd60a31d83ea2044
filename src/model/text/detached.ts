/**
 * An equal string that shares no memory with `text`. A slice keeps the whole string that it was cut from alive, so
 * whatever outlives a render holds this copy in its place.
 */
export function detached(text: string): string {
  return JSON.parse(JSON.stringify(text));
}
