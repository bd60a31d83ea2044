// Keeps a value inside the table cell, list item or quote that an author wrote as markdown.

import { contentColumn, markersOf, STARTS_BLOCK, withoutBlankStart, withoutRule } from '../../model/text/markers.js';
import type { Hole, Line } from '../../model/tree/layout.js';
import type { Node } from '../../model/tree/node.js';
import { noteWrapped } from './pieces.js';
import type { Printer } from './printer.js';
import type { PrintedBlock, Writer } from './writer.js';

/** A line break, and whether the line after it is empty. */
const BREAK = /(?:\r\n?|[\n\u2028\u2029])(?=([\r\n\u2028\u2029]|$)|)/g;

/** Text without any of these cannot leave its container. */
const MAY_LEAVE = /[|\r\n\u2028\u2029]|^[-\s#>+*`~_=[]|^\d+[.)]/;

/** No line has markers beyond this length. */
const MAX_HEAD = 200;

/** One line with no pipe or backslash, which starts with no white space and no mark of a rule. */
const PLAIN = /^[^-\s*|\\][^|\\\r\n\u2028\u2029]*$/;

/** Whether a line prints the same with no containment, as most do. Following a line takes longer than this check. */
export function isHarmless({ container, parts }: Line, content: readonly Node[]): boolean {
  // With no outer pipe, the first cell has rules of its own.
  if (container === 'row' && (parts[0] as string)[0] !== '|') return false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    if (typeof part === 'string') continue;
    if (typeof part !== 'number') return false;
    const value = content[part];
    if (typeof value !== 'string' || !PLAIN.test(value)) return false;
  }
  return true;
}

/** Follows what a writer puts on one such line, since the markers and backslashes before a value decide how it prints. */
export class Containment {
  kind: NonNullable<Line['container']>;
  /** How the hole that is printing is contained, if it is. */
  rule: Hole['contained'] = undefined;
  /** Whether no prose directly follows the hole that is printing. */
  mayEndLine = false;
  /** The start of the line, as it has printed so far. */
  private head = '';
  /** The end of the prefix of a value's empty last line, which is written only if more text follows on that line. */
  private owed = '';
  /** What `owed` becomes once the value is written. */
  private owedNext = '';
  /** How many backslashes the line ends with. */
  private backslashes = 0;
  /** Whether a value on this line has had its later lines indented, and so may have ended the item's first paragraph. */
  private hasIndented = false;

  constructor(kind: Containment['kind']) {
    this.kind = kind;
  }

  /** A copy, for counting how some content would print here. */
  copy(): Containment {
    return Object.assign(new Containment(this.kind), this);
  }

  /** Notes that the layout has started a new line. */
  restart(): void {
    this.head = this.owed = '';
    this.backslashes = 0;
    this.hasIndented = false;
  }

  /** Notes the next text on the line, and returns what must be written before it. */
  before(text: string): string {
    let before = this.owed;
    if (this.head.length < MAX_HEAD) this.head += text.slice(0, MAX_HEAD);
    this.owed = this.owedNext;
    this.owedNext = '';
    if (this.kind !== 'row') return before;
    // Parsers disagree on whether a pipe after two backslashes ends a cell, so a space sets the author's pipe apart.
    if (this.backslashes > 0 && text[0] === '|') before += ' ';
    else if (this.backslashes % 2 === 1 && /^\\+\|/.test(text)) before += '\\';
    let end = text.length;
    while (text[end - 1] === '\\') end--;
    this.backslashes = (end === 0 ? this.backslashes : 0) + text.length - end;
    return before;
  }

  /** The function that contains `text` on a line with this indentation. Undefined if the line is no container after all. */
  wrapFor(text: string, indent: string): ((text: string) => string) | undefined {
    const { head, mayEndLine } = this;
    const markers = markersOf(head);
    const isAtStart = markers.length === head.length;
    if (this.kind === 'row') {
      if (this.rule === 'quote') return undefined;
      return isAtStart ? (cell) => asFirstCell(asCell(cell)) : asCell;
    }
    const isQuoteOnly = this.rule === 'quote';
    if (isQuoteOnly ? !markers.includes('>') : this.kind !== 'continued' && markers.trim() === '') return undefined;
    // Released prompts print such a value unindented, and markdown still reads it as part of the item.
    if (this.kind === 'numbered' && !this.hasIndented && continuesParagraph(head, text)) return undefined;
    this.hasIndented ||= /[\r\n\u2028\u2029]/.test(text);
    const marker = isAtStart && !isQuoteOnly ? /[^\s>]+[ \t]+$/.exec(markers)?.[0] : undefined;
    const bodyOf = (content: string): string => {
      const body = marker ? withoutBlankStart(content) : content;
      return mayEndLine || /[\r\n]/.test(body) ? withoutRule(head, body) : body;
    };
    const own = (isQuoteOnly ? markers.replace(/(> ?)[^>]*$/, '$1') : markers).replace(/[^\s>]/g, ' ');
    const prefix = marker ? (indent + own).padEnd(contentColumn(indent + own, bodyOf(text))) : indent + own;
    const bare = prefix.trimEnd();
    if (/[\r\n\u2028\u2029]$/.test(bodyOf(text))) this.owedNext = prefix.slice(bare.length);
    return (content) =>
      bodyOf(content).replace(BREAK, (found, empty: string | undefined, at: number, all: string) => {
        if (isQuoteOnly && all.startsWith(own.trimEnd(), at + found.length)) return found;
        return found + (empty === undefined ? prefix : bare);
      });
  }
}

/**
 * Whether markdown reads every line of `text` as more of a paragraph that starts on the item's first line, even with no
 * indentation. `head` is that line before `text`.
 */
function continuesParagraph(head: string, text: string): boolean {
  const end = text.search(/[\r\n\u2028\u2029]/);
  if (end < 0) return true;
  if (/(?:\r(?!\n)|[\n\u2028\u2029])(?!\p{L})/u.test(text)) return false;
  const line = head + text.slice(0, end);
  const markers = markersOf(line);
  const content = line.slice(markers.length);
  const mayBeHtml = markers.length >= head.length && /^[<\ud800]/u.test(content);
  const mayBeCode = /\t| {5}/.test(markers);
  return content.trim() !== '' && !STARTS_BLOCK.test(content) && !mayBeHtml && !mayBeCode;
}

/** A pipe that has a backslash already stays as it is, so data that its owner escaped is not escaped twice. */
function asCell(text: string): string {
  return text.replace(/(?<!\\)((?:\\\\)*)\|/g, '$1\\|').replace(BREAK, '<br>');
}

/** In a row with no outer pipes, the start of the first cell could start another kind of block. */
function asFirstCell(text: string): string {
  const cell = text.replace(/^(?: {4}| *\t)[ \t]*/, '');
  return STARTS_BLOCK.test(cell) ? cell.replace(/[^\s\d]/, '\\$&') : cell;
}

/**
 * What a value, a block or a tag prints as in the writer's container, or undefined if nothing contains it.
 * `from` is the number of a trace's pieces before the text was printed.
 */
export function contain(text: string, from: number | undefined, writer: Writer, printer: Printer): string | undefined {
  const { containment } = writer;
  if (!containment?.rule || printer.guards.mode === 'none' || !MAY_LEAVE.test(text)) return undefined;
  const wrap = containment.wrapFor(text, writer.indent);
  if (!wrap) return undefined;
  if (from !== undefined) {
    // A trace is aligned with the finished text, where no `<` is undecided.
    const decided = text.replace(/\ud800/gu, '<');
    const wrapped = wrap(decided);
    const plain = /^\s/.test(wrapped) ? decided : withoutBlankStart(decided);
    noteWrapped(printer, from, { plain, text: wrapped, wrap, context: { depth: 0, guard: printer.guards.mode } });
  }
  return wrap(text);
}

/** Writes a tag, which is contained as a whole unless all its line breaks are the layout's. */
export function writeTag(tag: PrintedBlock, from: number | undefined, writer: Writer, printer: Printer): void {
  const mayLeave = writer.containment && (tag.verbatim || !tag.multiline || writer.containment.kind === 'row');
  const text = mayLeave ? contain(tag.text, from, writer, printer) : undefined;
  writer.tag(text === undefined ? tag : { text, multiline: text.includes('\n'), verbatim: false });
}
