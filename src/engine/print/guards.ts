// The one place that decides what changes in a value. All text passes through here on its way to the writer, the
// author's too, because a closing tag can be made of both: `<{data.email}>`.

import type { Guard } from '../../model/options/options.js';
import { escapeMarkdown, escapeXml, toEntity } from '../../model/text/escape.js';
import { longestRun } from '../../model/text/fence.js';
import { disarmBlocks, disarmLabels, disarmTokenEnd, disarmTokens } from '../../model/text/imitations.js';
import type { Attributes } from '../../model/tree/node.js';
import { closes, mayClose } from './closing-tags.js';
import { UNDECIDED } from './marks.js';
import { spellingOf } from './spellings.js';
import type { Writer } from './writer.js';

/** A `<` at the end of a piece of text, which may start a closing tag together with what follows. */
interface Undecided {
  /** The tags that it must not close. */
  enclosing: readonly string[];
  /** What it is if it closes none. */
  otherwise: string;
}

/** The start of a closing tag that the text ends in. */
const UNFINISHED = /<\s*(?:\/\s*([^\s<>]*))?$/y;

/** The guards of one pass over a tree. */
export class Guards {
  mode: Guard;
  /** Whether `escape` is `'all'`. In code, `mode` does not show that. */
  escapesAll: boolean;
  /**
   * Set where lines are not markdown: in `fenced` code, in `bare` code that a reader could still take for markdown, and
   * in a block such as a table's cell, whose lines are `joined`.
   */
  lines: 'fenced' | 'bare' | 'joined' | undefined = undefined;
  /** Set inside a section whose `name: value` lines a value could imitate. */
  hasLabels = false;
  /** Whether the last value has started a line, on which it left at most spaces and digits. */
  private hasOpenLine = false;
  /** Whether a value has printed under `escape: 'all'` since the author's last text. */
  private followsValue = false;
  /** The names of the tags around the current node, outermost first. */
  readonly enclosing: string[];
  /** One for each `UNDECIDED` in the text so far. */
  private readonly undecided: Undecided[] = [];
  /** The last of them, while it is the author's and no guarded value has followed it. */
  private authors: Undecided | undefined;

  constructor(mode: Guard, enclosing: string[] = []) {
    this.mode = mode;
    this.escapesAll = mode === 'xml' || mode === 'markdown';
    this.enclosing = enclosing;
  }

  /** Guards for a trial of how some content would print here. */
  copy(): Guards {
    const { escapesAll, lines, hasLabels } = this;
    return Object.assign(new Guards(this.mode, [...this.enclosing]), { escapesAll, lines, hasLabels });
  }

  /** Whether the author's prose is markdown here, and not code. */
  get isMarkdown(): boolean {
    return !this.lines && !this.enclosing.includes('code') && !this.enclosing.includes('pre');
  }

  /** A value, as it may be printed next on the `writer`'s line. Without a writer, it is all that a tag holds. */
  value(value: string, writer?: Writer): string {
    const text = value.toWellFormed();
    if (!this.escapesAll || this.mode === 'none') return this.fromProp(text);
    this.authors = undefined;
    this.followsValue = true;
    const mayStartBlock = this.lines === undefined || this.lines === 'bare';
    const staysOpen = this.hasOpenLine && writer?.continuesLine === true && /^[ \t\d]*$/.test(text);
    this.hasOpenLine = mayStartBlock && (staysOpen || /[\r\n][ \t\d]*$/.test(text));
    // In a tag, a value of several lines starts a line.
    const before = (): string => writer?.lineSoFar() ?? (text.includes('\n') ? '' : '<tag>');
    if (this.mode === 'markdown') {
      const escaped = disarmBlocks(escapeMarkdown(text), before);
      // The backslash before a `<` is put back if that turns out to close nothing.
      return this.fromProp((this.hasLabels ? disarmLabels(escaped, before) : escaped).replaceAll('\\<', '<'), '\\<');
    }
    const escaped = disarmTokens(this.mode === 'xml' ? escapeXml(text) : text, before);
    if (!mayStartBlock) return this.fromProp(escaped);
    const blockless = disarmBlocks(escaped, before);
    // Code has no markdown backslashes, which would otherwise stop a line that imitates a banner.
    return this.fromProp(this.mode === 'xml' ? blockless : blockless.replace(/^=(?==== )/gm, '\\='));
  }

  /**
   * The author's text after a value. The value must not turn it into a marker, as a line break would in `{a} - b`, or
   * into the end of a chat template's token, as `INST` would in `[{a}]`.
   */
  afterValue(text: string, writer: Writer): string {
    if (!this.followsValue) return text;
    const { hasOpenLine } = this;
    this.followsValue = this.hasOpenLine = false;
    if (!writer.continuesLine) return text;
    const before = (): string => writer.lineSoFar();
    const tokenless = disarmTokenEnd(text, before);
    return hasOpenLine ? tokenless.replace(/^.+/, (line) => disarmBlocks(line, before)) : tokenless;
  }

  /** A value that is all that a tag holds. */
  valueIn(name: string, value: string): string {
    // Most have no `<`, and are spared the rest.
    if (this.mode === 'boundary' && !this.escapesAll && !value.includes('<')) return value.toWellFormed();
    this.enclosing.push(name);
    const text = this.value(value);
    this.enclosing.pop();
    return text;
  }

  /** Markup that holds a prop's text, such as a separator. Nothing in it is escaped, but it may close no tag. */
  fromProp(text: string, bracket = '<'): string {
    if (this.mode === 'none') {
      // The author has asked for this text as it is, also where it ends a closing tag that their prose began.
      if (this.authors) this.authors.enclosing = [];
      return text;
    }
    this.authors = undefined;
    if (!text.includes('<')) return text;
    const tail = this.unfinishedAt(text, false);
    let head = tail < 0 ? text : text.slice(0, tail);
    if (mayClose(head, this.enclosing))
      head = head.replace(/<(?=\s*\/\s*([^\s<>]*))/g, (_, word: string) =>
        closes(word, this.enclosing) ? '&lt;' : '<',
      );
    if (bracket !== '<') head = head.replaceAll('<', bracket);
    return tail < 0 ? head : head + this.leaveUndecided(bracket) + text.slice(tail + 1);
  }

  /** The author's prose. It changes only where it begins a closing tag that a value then ends. */
  prose(text: string): string {
    const tail = this.mode === 'none' ? -1 : this.unfinishedAt(text, true);
    if (tail < 0) return text;
    const marked = text.slice(0, tail) + this.leaveUndecided('<') + text.slice(tail + 1);
    this.authors = this.undecided.at(-1);
    return marked;
  }

  /** What a block's `wrap` made of guarded content. It may hold a prop's text, so it may close no more tags than before. */
  wrapped(text: string, content: string): string {
    if (!mayClose(text, this.enclosing)) return this.prose(text);
    const count = (within: string): number =>
      [...within.matchAll(/<\s*\/\s*([^\s<>]*)/g)].filter(([, word]) => closes(word, this.enclosing)).length;
    return count(text) > count(content) ? this.fromProp(text) : this.prose(text);
  }

  /** An attribute's value, safe between quotation marks whatever the mode. */
  attribute(value: string, quote = '"'): string {
    if (!this.escapesAll && isPlain(value)) return value;
    let text = value.toWellFormed();
    if (this.mode === 'xml') text = text.replace(/[&>]/g, toEntity);
    text = text.replace(/["<\n\r\v\f\x85\u2028\u2029]/g, toEntity);
    if (this.escapesAll && this.mode !== 'none') text = disarmTokens(text);
    return quote === '"' ? text : text.replaceAll(quote, toEntity);
  }

  /** Attributes as they stand in a tag, each after a space. */
  attributes(attributes: Attributes): string {
    let text = '';
    for (let index = 0; index < attributes.length; index++) {
      const attribute = attributes[index]!;
      text += `${spellingOf(attribute[0]).asAttribute}${this.attribute(attribute[1])}"`;
    }
    return text;
  }

  /** How many `<` are undecided so far. */
  get undecidedCount(): number {
    return this.undecided.length;
  }

  /** Decides each `<` in a text that nothing will follow. `from` is `undecidedCount` before the text was printed. */
  decide(text: string, from: number): string {
    if (this.undecided.length === from) return text;
    const open = this.undecided.splice(from);
    let index = 0;
    // A cache mark has no width, so it may stand anywhere in the closing tag.
    return text.replace(/\ud800(?=[\s\ud802]*\/[\s\ud802]*([^\s<>\ud800]*)|)/gu, (_, word: string | undefined) => {
      const { enclosing = [], otherwise = '<' } = open[index++] ?? {};
      return closes(word?.replace(/\ud802/gu, ''), enclosing) ? '&lt;' : otherwise;
    });
  }

  /** Where the text's last `<` is, if what follows the text decides whether it closes a tag. Otherwise -1. */
  private unfinishedAt(text: string, isAuthors: boolean): number {
    const at = this.enclosing.length === 0 || !text.includes('<') ? -1 : text.lastIndexOf('<');
    if (at < 0 || text.includes('>', at)) return -1;
    UNFINISHED.lastIndex = at;
    const tail = UNFINISHED.exec(text);
    return !tail || (isAuthors && closes(tail[1], this.enclosing)) ? -1 : at;
  }

  private leaveUndecided(otherwise: string): string {
    this.undecided.push({ enclosing: [...this.enclosing], otherwise });
    return UNDECIDED;
  }
}

/** The author's run of backticks or tildes, made longer than any in the code that it encloses. */
export function runAround(code: string, run: string): string {
  return run[0]!.repeat(Math.max(run.length, longestRun(code, run[0]) + 1));
}

/** Whether a value is ASCII that no guard changes. Attributes are short, and for them a loop beats a pattern. */
function isPlain(value: string): boolean {
  for (let index = 0; index < value.length; index++) {
    const code = value.charCodeAt(index);
    if (code > 126 || (code < 40 && code !== 32) || code === 60 || code === 62) return false;
  }
  return true;
}
