import type { TextEdit } from '../../../compile/source.js';

/** Something written in place of a stretch of the original. */
export interface Change extends TextEdit {
  /** An escape prints what it replaces. A hole or a component prints data. */
  kind: 'escape' | 'hole' | 'component';
}

/** The change that makes the character at an offset print as itself. */
export function escapeAt(text: string, start: number): Change {
  const mark = text[start]!;
  const escaped = /[<>{}`]/.test(mark) ? `\\${mark}` : mark === '&' ? '&amp;' : `&#${mark.charCodeAt(0)};`;
  return { kind: 'escape', start, end: start + 1, text: escaped };
}

/** A text with changes made to it. */
export class Draft {
  readonly text: string;
  /** The changes in order, each with its offset in `text`. */
  readonly changes: (Change & { at: number })[] = [];

  constructor(original: string, changes: Iterable<Change>) {
    let text = '';
    let from = 0;
    for (const change of [...changes].sort((a, b) => a.start - b.start)) {
      text += original.slice(from, change.start);
      this.changes.push({ ...change, at: text.length });
      text += change.text;
      from = change.end;
    }
    this.text = text + original.slice(from);
  }

  /** The offset in the original of one in the draft. Nothing, if a change wrote what is there. */
  originOf(offset: number): number | undefined {
    let [low, high] = [0, this.changes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.changes[middle]!.at <= offset) low = middle + 1;
      else high = middle;
    }
    const change = this.changes[low - 1];
    if (!change) return offset;
    const beyond = offset - change.at - change.text.length;
    return beyond < 0 ? undefined : change.end + beyond;
  }
}
