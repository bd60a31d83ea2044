/** A line of a text, or one stretch of a line that is too long to draw at once. */
export interface Row {
  text: string;
  /** Its offset in the text. */
  start: number;
  /** The line's number, on its first row only. */
  number: number | undefined;
  /** Whether a line break follows it. */
  breaks: boolean;
}

const MAX_ROW_LENGTH = 4000;

/** Splits a text into rows. */
export function toRows(text: string): Row[] {
  const rows: Row[] = [];
  let start = 0;
  for (const [index, line] of text.split('\n').entries()) {
    let at = 0;
    do {
      let end = Math.min(at + MAX_ROW_LENGTH, line.length);
      if (line.codePointAt(end - 1)! > 0xffff) end++;
      const breaks = end === line.length && start + end < text.length;
      rows.push({ text: line.slice(at, end), start: start + at, number: at ? undefined : index + 1, breaks });
      at = end;
    } while (at < line.length);
    start += line.length + 1;
  }
  return rows;
}

/** The index of the first item that passes a test which all later items pass too; the length if none does. */
export function firstWhere<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
