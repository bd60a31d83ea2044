/** A tag or a block, laid out and ready to be placed among its neighbours. */
export interface Laid {
  text: string;
  multiline: boolean;
  /** It holds a multi-line value, so its lines must not be indented any further. */
  verbatim: boolean;
}

/** Text after a tag keeps it in the sentence if it starts like this. Marks that open markdown or JSON do not count. */
const CONTINUES_SENTENCE = /^(?:[ \t]|(?![#*_@&\\[{]|-(?:[ -]|$))\p{P})/u;

/**
 * Collects the content of one container, and is the only place that decides line breaks.
 * Breaks are asked for, and written only once more text follows, so none is left at either end.
 */
export class Writer {
  /** The text so far, without the first line's indentation. */
  text = '';
  /** The first line's indentation, and the author's blank lines before it. */
  lead = '';
  leadingGap = '';
  started = false;
  multiline = false;
  verbatim = false;
  /** Whether something in the content needs a line of its own. */
  block = false;
  /** The indentation of the current line. */
  indent: string;
  /** The line breaks that the author wrote since the last text. */
  gap = '';
  /** Whether this is the content of a list item, and whether the last thing written was an item. */
  inItem = false;
  afterItem = false;
  /** How many line breaks the layout needs before the next text. */
  private wanted = 0;
  /** How the last text ended: with a space (-1), or with this many line breaks. */
  private ending = 0;
  /** The next thing stays where it stands. */
  private glued = false;
  /** The line was begun by a value of line breaks alone, and is not indented yet. */
  private bare = false;
  /** A message's part was just marked, and the text after it starts afresh. */
  private fresh = false;
  /** A tag that waits to see what follows it. */
  private held: string | undefined = undefined;
  private heldIndent = '';
  private heldGlued = false;

  constructor(indent: string) {
    this.indent = indent;
  }

  /** Writes a value. One of several lines that begins a line begins at column 0. */
  value(text: string): void {
    const multiline = text.includes('\n');
    this.run(text, multiline);
    if (!multiline) return;
    this.multiline = this.verbatim = true;
    this.bare = /^(?:\r?\n)+$/.test(text);
  }

  /** Writes the author's text. Its later lines are indented by `indent`. */
  prose(text: string, indent = this.indent): void {
    const multiline = text.includes('\n');
    this.run(multiline ? indentLines(text, indent) : text, false);
    if (multiline) this.multiline = true;
  }

  /** Whether the last thing written ends its line, so that spaces after it would be stray. */
  get endsLine(): boolean {
    return this.held !== undefined || this.wanted > 0;
  }

  /** Writes a tag: on a line of its own, unless it stands in a sentence. */
  tag({ text, multiline, verbatim }: Laid): void {
    this.release(true);
    if (multiline) this.multiline = true;
    if (verbatim) this.verbatim = true;
    if (this.ending < 0 && this.gap === '' && this.wanted === 0) this.put(text, this.indent, 0);
    else {
      this.held = text;
      this.heldIndent = this.indent;
      this.heldGlued = this.glued;
    }
  }

  /** Writes text that was laid out with no indentation. */
  laid({ text, multiline, verbatim }: Laid): void {
    if (text === '') return;
    this.run(multiline && !verbatim ? indentLines(text, this.indent) : text, verbatim);
    if (multiline) this.multiline = true;
    if (verbatim) this.verbatim = true;
  }

  /** Asks for a line break (1) or a blank line (2) between the text so far and the next. */
  setOff(breaks: number): void {
    this.release(true);
    this.block = true;
    this.wanted = this.afterItem && breaks === 1 ? 1 : Math.max(this.wanted, breaks);
  }

  /** Writes the author's own line breaks before the next text. Where two meet, the longer stands. */
  lineBreak(gap: string): void {
    this.release(true);
    this.glued = false;
    if (gap.length > this.gap.length) this.gap = gap;
  }

  /** Keeps what comes next on the same line as what came last. */
  glue(): void {
    this.release(false);
    this.glued = true;
  }

  /** Writes a mark that splits a message. The layout's line breaks on both sides of it go. */
  split(mark: string): void {
    this.release(true);
    this.gap = '';
    this.wanted = 0;
    this.put(mark, '', 0);
    this.fresh = true;
  }

  /** Adds a mark of no width to whatever was written last. */
  mark(mark: string): void {
    if (this.held === undefined) this.text += mark;
    else this.held += mark;
  }

  /** Ends the content. */
  end(): void {
    this.release(true);
  }

  private run(text: string, flush: boolean): void {
    if (this.held !== undefined) {
      if (CONTINUES_SENTENCE.test(text)) this.heldGlued = true;
      this.release(!CONTINUES_SENTENCE.test(text));
    }
    const first = text.charCodeAt(0);
    const leading = first === 10 || first === 13 ? (/^\r?\n\r?\n/.test(text) ? 2 : 1) : 0;
    this.put(text, flush ? '' : this.indent, leading);
    const last = text.charCodeAt(text.length - 1);
    if (last === 32 || last === 9) this.ending = -1;
    else if (last === 10) this.ending = text.endsWith('\n\n') || text.endsWith('\n\r\n') ? 2 : 1;
  }

  private release(breakAfter: boolean): void {
    const { held } = this;
    if (held === undefined) return;
    this.held = undefined;
    if (!this.heldGlued && this.wanted === 0) this.wanted = 1;
    this.put(held, this.heldIndent, 0);
    if (!breakAfter) return;
    this.wanted = 1;
    if (!this.heldGlued) this.block = true;
  }

  private put(text: string, indent: string, leading: number): void {
    if (!this.started) {
      this.started = true;
      this.lead = indent;
      if (this.gap.length > 1) this.leadingGap = this.gap.slice(1);
      this.text += text;
    } else if (this.fresh) this.text += text;
    else if (this.gap === '' && this.wanted === 0) this.text += this.bare ? indent + text : text;
    else {
      // Line breaks at the edge of a value count towards those that the layout wants, not the author's.
      const missing = this.wanted - Math.max(this.ending, 0) - leading;
      const breaks = this.gap.length >= missing ? this.gap : missing === 1 ? '\n' : '\n\n';
      this.text += breaks + indent + text;
      this.multiline = true;
    }
    this.gap = '';
    this.wanted = this.ending = 0;
    this.glued = this.bare = this.fresh = this.afterItem = false;
  }
}

/** Indents every line but the first. Blank lines are never indented. */
export function indentLines(text: string, indent: string): string {
  return indent === '' ? text : text.replace(/(\r\n?|\n)(?![ \t]*(?:[\r\n]|$))/g, `$1${indent}`);
}
