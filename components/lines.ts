import type { BlockContext } from 'promptree/primitives';

/** A line break. Markdown does not count U+2028 and U+2029, but other readers do. */
export const LINE_BREAK: RegExp = /(\r\n?|[\n\u2028\u2029])/g;

/** Puts a prefix before every line. An empty line gets it without its trailing space. */
export function prefixLines(text: string, prefix: string): string {
  const bare = prefix.trimEnd();
  const parts = text.split(LINE_BREAK);
  return parts.map((part, index) => (index % 2 ? part : part ? prefix + part : bare)).join('');
}

/** Joins the lines of a text with spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]+/g, ' ');
}

/** Writes the first character of each `marker` in a text as an entity, in any letter case, so that it marks nothing. */
export function disarm(text: string, marker: string): string {
  const pattern = new RegExp(`(?=${literally(marker)}).`, 'gisu');
  return text.replace(pattern, (first) => (first === '<' ? '&lt;' : `&#${first.codePointAt(0)};`));
}

/** Whether a block's values were guarded under `escape: 'all'`. */
export function escapesAll(guard: BlockContext['guard']): boolean {
  return guard === 'xml' || guard === 'markdown';
}

/** A pattern that matches just this text. */
export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/**
 * Puts a backslash before each of markdown's marks, and doubles those before it so that they do not cancel it.
 * Under the markdown guard, a mark that has its backslash already is left.
 * `marks` is global, and captures a whole run of backslashes and then the mark.
 */
export function escapeMarks(text: string, marks: RegExp, guard: BlockContext['guard']): string {
  return text.replace(marks, (found, slashes: string, mark: string) => {
    if (guard !== 'markdown') return slashes + slashes + (mark && '\\') + mark;
    return mark && slashes.length % 2 === 0 ? `${slashes}\\${mark}` : found;
  });
}
