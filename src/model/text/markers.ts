/** The markers of quotes and list items at the start of a line, as in `> 1. `, with the white space around them. */
const MARKERS = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])(?=[ \t])))*[ \t]*/;

/** The start of a line, up to the content of its quotes and list items. */
export function markersOf(line: string): string {
  return MARKERS.exec(line)![0];
}

/**
 * Matches a line that starts a markdown block: a heading, an item, a quote, a fence, a table's row, a rule, the line
 * under a heading or a table's header, or a footnote. More text may follow the line, so its end counts as a space.
 */
export const STARTS_BLOCK: RegExp =
  /^[ \t]*(?:(?:#{1,6}|[-+*]|\d{1,9}[.)])(?:[ \t]|$)|[>|]|```|~~~|\[\^[^\]]*\]:|[-=_*:`~][-=_*:`~| \t]*$)/;

/** Markdown takes up to three more spaces after an item's marker as part of it, and later lines must reach past them. */
export function contentColumn(marker: string, body: string): number {
  let column = marker.length;
  for (const space of /^[ \t]{0,4}/.exec(body)![0]) column += space === '\t' ? 4 - (column % 4) : 1;
  return column;
}

/** Drops the blank lines at the start of an item's text, since the item would end at them. */
export function withoutBlankStart(text: string): string {
  return text.replace(/^\s*[\r\n]/, '');
}

/** Escapes a dash or a star that would make a horizontal rule of a list item. `head` is the item's line before `text`. */
export function withoutRule(head: string, text: string): string {
  const isRule = /^[\s>]*([-*])(?:[ \t]*\1){2,}[ \t]*(?:[\r\n]|$)/.test(head + text);
  return isRule ? text.replace(/^([ \t]*)([-*])/, '$1\\$2') : text;
}
