import { disarmNewTokens } from '../../model/text/imitations.js';
import { contentColumn, withoutBlankStart, withoutRule } from '../../model/text/markers.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { BlockShape, ListNode, Node } from '../../model/tree/node.js';
import { PROBE, tryWrap } from './align.js';
import { contain } from './containment.js';
import { wrapAroundMarks } from './marks.js';
import { note, noteWrapped } from './pieces.js';
import { print, printRoot } from './print.js';
import type { Printer } from './printer.js';
import { indentLines, Writer } from './writer.js';

const BREAKS = { paragraph: 2, line: 1, inline: 0 };

/** Writes a block, set off from its neighbours. */
export function printBlock(shape: BlockShape, content: Node, writer: Writer, printer: Printer): void {
  const breaks = BREAKS[shape.spacing ?? 'paragraph'];
  writer.open(breaks);
  if (shape.wrap) printWrapped(shape, shape.wrap, content, writer, printer);
  else print(content, writer, printer);
  writer.setOff(breaks);
}

function printWrapped(
  shape: BlockShape,
  wrap: NonNullable<BlockShape['wrap']>,
  content: Node,
  writer: Writer,
  printer: Printer,
): void {
  const { guards, depth, counter } = printer;
  const { mode, lines } = guards;
  if (shape.code && mode === 'markdown') guards.mode = 'boundary';
  const context = { depth, guard: guards.mode };
  const inner = new Writer('');
  if (shape.code) guards.lines = 'fenced';
  if (guards.escapesAll && (shape.code || shape.spacing || shape.contains)) {
    // A `wrap` is any function, so a trial tells what it puts before its content.
    const opening = (): string => tryWrap(wrap, PROBE, context)[0] ?? '';
    inner.textBefore = () => /.*$/.exec((shape.spacing === 'inline' ? writer.lineSoFar() : '') + opening())![0];
    if (shape.code && !shape.contains && !/^[`~$]/.test(opening())) guards.lines = lines ?? 'bare';
    if (shape.contains && tryWrap(wrap, `${PROBE}\n${PROBE}`, context)[1]?.includes('\n') === false)
      guards.lines = 'joined';
  }
  printer.counter = undefined;
  const from = printer.pieces?.length;
  const plain = printRoot(content, printer, inner);
  const mayMakeToken = guards.escapesAll && mode !== 'none' && shape.spacing === 'inline';
  const text = wrapAroundMarks(plain, (unmarked) => {
    const wrapped = wrap(unmarked, context);
    return mayMakeToken ? disarmNewTokens(wrapped, unmarked) : wrapped;
  });
  guards.mode = mode;
  guards.lines = lines;
  printer.counter = counter;
  if (from !== undefined) noteWrapped(printer, from, { plain, text, wrap, context });
  const guarded = guards.wrapped(text, plain);
  const verbatim = inner.content.verbatim && !shape.contains;
  // A block that is set off from a row is no part of a cell.
  const mayLeave =
    writer.containment && (shape.spacing === 'inline' || (verbatim && writer.containment.kind !== 'row'));
  const contained = mayLeave ? contain(guarded, from, writer, printer) : undefined;
  if (contained === undefined) writer.block({ text: guarded, multiline: text.includes('\n'), verbatim });
  else writer.contained(contained);
}

/** Writes a list. Its items find their numbers on the printer. */
export function printList({ start, tight, content }: ListNode, writer: Writer, printer: Printer): void {
  if (isEmpty(content)) return;
  const { counter } = printer;
  printer.counter = start;
  // Markdown reads a line that starts with any other number than 1 as more of the text before it.
  if (tight && (start ?? 1) === 1) writer.openTightList();
  else writer.open(breaksBeforeList(writer, start));
  print(content, writer, printer);
  writer.setOff(2);
  printer.counter = counter;
}

/** A list follows its item's text directly, unless its first number would make it read as more of that text. */
function breaksBeforeList(writer: Writer, number: number | undefined): number {
  return writer.isItem && (number ?? 1) === 1 ? 1 : 2;
}

/** Writes a list item, with every line of its content kept inside it. */
export function printItem(checked: boolean | undefined, content: Node, writer: Writer, printer: Printer): void {
  const { counter } = printer;
  const marker = counter === undefined ? '- ' : `${counter}. `;
  const box = checked === undefined ? '' : checked ? '[x] ' : '[ ] ';
  note(printer, 'markup', marker + box);
  const from = printer.pieces?.length ?? 0;
  const inner = new Writer('', true);
  if (printer.guards.escapesAll) inner.textBefore = () => marker + box;
  printer.counter = undefined;
  print(content, inner, printer);
  const printed = inner.end();
  // Directly under a line of text, a dash alone would make a heading of that line.
  const isBlank = printer.guards.escapesAll && /^\s+$/.test(printed.text);
  if (isBlank && printer.pieces) {
    printer.pieces.length = from;
    note(printer, 'markup', '&#32;');
  }
  const body = withoutRule(marker, box + (isBlank ? '&#32;' : withoutBlankStart(printed.lead + printed.text)));
  printer.counter = counter === undefined ? undefined : counter + 1;
  const indent = ' '.repeat(contentColumn(marker, body));
  const text = marker + indentLines(body, indent).replace(/[\u2028\u2029]/g, `$&${indent}`);
  writer.item({ text, multiline: printed.multiline, verbatim: false }, breaksBeforeList(writer, counter));
}
