import type { Containment } from './containment.js';

/** A tag or a block, printed and ready to be placed among its neighbours. */
export interface PrintedBlock {
  text: string;
  multiline: boolean;
  /** It holds a value of several lines, so its lines must not be indented any further. */
  verbatim: boolean;
}

/** All that a writer was given. */
export interface PrintedContent extends PrintedBlock {
  /** What goes before `text` if that starts a line: the author's blank lines, then the indentation. */
  blankLines: string;
  lead: string;
  /** Whether something in it needs a line of its own. */
  needsLine: boolean;
}

/**
 * The writer's state is how its text ends:
 * - `nothing`: it is empty, so line breaks that are asked for are not written;
 * - `split`: with the mark of a message or a part, after which text starts as afresh;
 * - `word`, `space`: inside a line. After a space, a tag stays in the sentence;
 * - `break`, `blank`: with one line break or two of a value's own, which count towards those that the layout needs;
 * - `bare-break`, `bare-blank`: the same, from a value of line breaks alone, so that the line is yet to be indented.
 */
type Ending = 'nothing' | 'split' | 'word' | 'space' | 'break' | 'blank' | 'bare-break' | 'bare-blank';

/** A tag that is not written yet, because what follows it decides whether it gets a line of its own. */
interface HeldTag {
  text: string;
  indent: string;
  isInSentence: boolean;
}

/** No marker or token is longer than this. */
const MAX_TAIL = 200;

/** Whether text after a tag keeps that tag in the sentence. Marks that open markdown or JSON do not count. */
function continuesSentence(text: string): boolean {
  // Making the pattern for Unicode's punctuation takes a millisecond, so ASCII has a pattern of its own.
  return text.charCodeAt(0) < 0x80 ? /^(?:[ \t!"%'(),./:;?\]}]|-(?![ -]|$))/.test(text) : /^\p{P}/u.test(text);
}

/**
 * Collects the content of one container, and is the only place that decides line breaks. They are asked for, and
 * written only once more text follows, so none is left at either end. Every method either asks for something of the next
 * join, or writes text; and `join` alone turns the ending and what was asked for into white space.
 */
export class Writer {
  readonly content: PrintedContent = {
    text: '',
    multiline: false,
    verbatim: false,
    blankLines: '',
    lead: '',
    needsLine: false,
  };
  /** Whether the container is a list item. */
  readonly isItem: boolean;
  /** The indentation of the current line. */
  indent: string;
  /** Present while the current line is a table row, a list item or a quote that the author wrote. */
  containment: Containment | undefined = undefined;
  /** Gives the text that will stand before the content on its first line, where that is known. */
  textBefore: (() => string) | undefined = undefined;
  private ending: Ending = 'nothing';
  /** The end of the text, kept once `lineSoFar` has been called, since reading `content.text` copies all of it. */
  private tail: string | undefined = undefined;
  private held: HeldTag | undefined = undefined;

  // What is asked of the next join.
  /** The line breaks that the author wrote. */
  authorsBreaks = '';
  /** How many the layout needs. */
  private neededBreaks = 0;
  /** Whether a tag stays on the line. */
  private glue = false;
  /** Whether a list's next item may follow with no blank line. */
  private afterItem = false;

  constructor(indent: string, isItem = false) {
    this.indent = indent;
    this.isItem = isItem;
  }

  /** Whether the last thing written ends its line, so that spaces after it would be stray. */
  get endsLine(): boolean {
    return this.held !== undefined || this.neededBreaks > 0;
  }

  /** Whether the next thing written is the first on its line, whatever it is. */
  get startsLine(): boolean {
    return this.held === undefined && (this.ending === 'nothing' || this.authorsBreaks !== '');
  }

  /** Whether the next text goes directly after the text so far. */
  get continuesLine(): boolean {
    return !this.startsLine && !this.endsLine && this.ending !== 'split';
  }

  /** The text before the next value on its line, or the end of that text if it is long. */
  lineSoFar(): string {
    if (this.ending === 'nothing' && this.held === undefined) return this.textBefore?.() ?? '';
    if (!this.continuesLine) return '';
    this.tail ??= this.content.text.slice(-MAX_TAIL);
    const end = this.tail.replace(/\ud802/gu, '').replace(/\ud800/gu, '<');
    const start = end.search(/(?<!.).*$/);
    return start === 0 && !this.content.multiline ? (this.textBefore?.() ?? '') + end : end.slice(start);
  }

  /** Writes text whose later lines have their indentation already. */
  contained(text: string): void {
    if (text === '') return;
    this.write(text, this.indent);
    if (text.includes('\n')) this.content.multiline = true;
  }

  /** Writes a value. One of several lines that begins a line begins at column 0. */
  value(text: string): void {
    const multiline = text.includes('\n');
    this.write(text, multiline ? '' : this.indent);
    if (!multiline) return;
    this.content.multiline = this.content.verbatim = true;
    if (/^(?:\r?\n)+$/.test(text)) this.ending = this.ending === 'blank' ? 'bare-blank' : 'bare-break';
  }

  /** Writes the author's text. Its later lines are indented by `indent`. */
  prose(text: string, indent = this.indent): void {
    const multiline = text.includes('\n');
    this.write(multiline ? indentLines(text, indent) : text, this.indent);
    if (multiline) this.content.multiline = true;
  }

  /** Writes a tag: on a line of its own, unless it stands in a sentence. */
  tag(tag: PrintedBlock): void {
    this.release(true);
    this.inherit(tag);
    if (this.ending === 'space' && this.authorsBreaks === '' && this.neededBreaks === 0)
      this.join(tag.text, this.indent, 0);
    else this.held = { text: tag.text, indent: this.indent, isInSentence: this.glue };
  }

  /** Writes a block that was printed with no indentation. */
  block(block: PrintedBlock): void {
    const { text, multiline, verbatim } = block;
    if (text === '') return;
    this.write(multiline && !verbatim ? indentLines(text, this.indent) : text, verbatim ? '' : this.indent);
    this.inherit(block);
  }

  /** Writes a list item. It follows another on the next line, and anything else after `breaks`. */
  item(item: PrintedBlock, breaks: number): void {
    this.setOff(this.afterItem ? 1 : breaks);
    this.block(item);
    this.setOff(2);
    this.afterItem = true;
  }

  /** Starts a block or a list, after this many line breaks. It is no part of a list before it. */
  open(breaks: number): void {
    this.afterItem = false;
    this.setOff(breaks);
  }

  /** Starts a list on the next line, as if the text before it were one of its items. */
  openTightList(): void {
    this.afterItem = true;
    this.setOff(1);
  }

  /** Asks for a line break (1) or a blank line (2) between the text so far and the next. 0 asks for nothing. */
  setOff(breaks: number): void {
    if (breaks === 0) return;
    this.release(true);
    this.containment?.restart();
    this.content.needsLine = true;
    this.neededBreaks = this.afterItem && breaks === 1 ? 1 : Math.max(this.neededBreaks, breaks);
  }

  /** Asks for the author's own line breaks before the next text. Where two meet, the longer stands. */
  lineBreak(breaks: string): void {
    this.release(true);
    this.containment?.restart();
    this.glue = false;
    if (breaks.length > this.authorsBreaks.length) this.authorsBreaks = breaks;
  }

  /** Keeps what comes next on the same line as what came last. */
  stayOnLine(): void {
    this.release(false);
    this.glue = true;
  }

  /** Writes a mark that splits a message. The layout's line breaks on both sides of it go. */
  split(mark: string): void {
    this.release(true);
    this.authorsBreaks = '';
    this.neededBreaks = 0;
    this.join(mark, '', 0);
    this.ending = 'split';
  }

  /** Adds a mark of no width to whatever was written last. */
  mark(mark: string): void {
    (this.held ?? this.content).text += mark;
  }

  /** Ends the content. */
  end(): PrintedContent {
    this.release(true);
    return this.content;
  }

  private inherit({ multiline, verbatim }: PrintedBlock): void {
    if (multiline) this.content.multiline = true;
    if (verbatim) this.content.verbatim = true;
  }

  private write(text: string, indent: string): void {
    if (this.held) {
      const continues = continuesSentence(text);
      if (continues) this.held.isInSentence = true;
      this.release(!continues);
    }
    const first = text.charCodeAt(0);
    this.join(text, indent, first === 10 || first === 13 ? (/^\r?\n\r?\n/.test(text) ? 2 : 1) : 0);
    const last = text.charCodeAt(text.length - 1);
    if (last === 32 || last === 9) this.ending = 'space';
    else if (last === 10) this.ending = text.endsWith('\n\n') || text.endsWith('\n\r\n') ? 'blank' : 'break';
  }

  /** Writes the held tag, if there is one. */
  private release(endsLine: boolean): void {
    const { held } = this;
    if (held === undefined) return;
    this.held = undefined;
    if (!held.isInSentence && this.neededBreaks === 0) this.neededBreaks = 1;
    this.join(held.text, held.indent, 0);
    if (!endsLine) return;
    this.neededBreaks = 1;
    if (!held.isInSentence) this.content.needsLine = true;
  }

  /** Adds text that starts with `ownBreaks` line breaks, after the white space that was asked for. */
  private join(text: string, indent: string, ownBreaks: number): void {
    const { content, ending, authorsBreaks, neededBreaks } = this;
    if (ending === 'nothing') {
      content.lead = indent;
      content.blankLines = authorsBreaks.slice(1);
    } else if (ending === 'split') {
      // The message or the part stands between the two texts.
    } else if (authorsBreaks !== '' || neededBreaks > 0) {
      // A value's own line breaks count towards those that the layout needs, but not towards the author's.
      const missing = neededBreaks - breaksAtEnd(ending) - ownBreaks;
      content.text += (authorsBreaks.length >= missing ? authorsBreaks : missing === 1 ? '\n' : '\n\n') + indent;
      content.multiline = true;
      if (this.tail !== undefined) this.tail = `\n${indent}`;
    } else if (ending === 'bare-break' || ending === 'bare-blank') content.text += indent;
    content.text += this.containment ? this.containment.before(text) + text : text;
    if (this.tail !== undefined) this.tail = (this.tail + text.slice(-MAX_TAIL)).slice(-MAX_TAIL);
    this.ending = 'word';
    this.authorsBreaks = '';
    this.neededBreaks = 0;
    this.glue = this.afterItem = false;
  }
}

function breaksAtEnd(ending: Ending): number {
  return ending === 'break' || ending === 'bare-break' ? 1 : ending === 'blank' || ending === 'bare-blank' ? 2 : 0;
}

/** Indents every line but the first. Blank lines are never indented. */
export function indentLines(text: string, indent: string): string {
  return indent === '' ? text : text.replace(/(\r\n?|\n)(?![ \t]*(?:[\r\n]|$))/g, `$1${indent}`);
}
