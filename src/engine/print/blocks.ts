import { isEmpty } from '../../model/tree/is-empty.js';
import type { BlockShape, ListNode, Node } from '../../model/tree/node.js';
import { decide } from './guards.js';
import { note, noteWrapped } from './pieces.js';
import { print } from './print.js';
import type { Printer } from './printer.js';
import { indentLines, Writer } from './writer.js';

const BREAKS = { paragraph: 2, line: 1, inline: 0 };

/** Writes a block, set off from its neighbours. */
export function printBlock(shape: BlockShape, content: Node, writer: Writer, printer: Printer): void {
  const breaks = BREAKS[shape.spacing ?? 'paragraph'];
  writer.afterItem = false;
  if (breaks) writer.setOff(breaks);
  if (shape.wrap) printWrapped(shape, shape.wrap, content, writer, printer);
  else print(content, writer, printer);
  if (breaks) writer.setOff(breaks);
}

function printWrapped(
  shape: BlockShape,
  wrap: NonNullable<BlockShape['wrap']>,
  content: Node,
  writer: Writer,
  printer: Printer,
): void {
  const { guard, depth, counter } = printer;
  if (shape.code && guard === 'markdown') printer.guard = 'boundary';
  printer.counter = undefined;
  printer.volatile++;
  const from = printer.pieces?.length;
  const inner = new Writer('');
  const plain = printApart(content, inner, printer);
  const context = { depth, guard: printer.guard };
  const text = wrap(plain, context);
  printer.guard = guard;
  printer.counter = counter;
  if (from !== undefined) noteWrapped(printer, from, { plain, text, wrap, context });
  writer.laid({ text, multiline: text.includes('\n'), verbatim: inner.verbatim && !shape.contains });
}

/** Prints content by itself, to be changed as a whole. */
function printApart(content: Node, inner: Writer, printer: Printer): string {
  const from = printer.undecided.length;
  print(content, inner, printer);
  inner.end();
  return decide(inner.lead + inner.text, printer, from);
}

/** Writes a list. Its items find their numbers on the printer. */
export function printList({ start, content }: ListNode, writer: Writer, printer: Printer): void {
  if (isEmpty(content)) return;
  const { counter } = printer;
  printer.counter = start;
  writer.afterItem = false;
  writer.setOff(breaksBeforeList(writer, start));
  print(content, writer, printer);
  writer.setOff(2);
  printer.counter = counter;
}

/** A list follows its item's text directly, unless its first number would make it read as more of that text. */
function breaksBeforeList(writer: Writer, number: number | undefined): number {
  return writer.inItem && (number ?? 1) === 1 ? 1 : 2;
}

/** Writes a list item, with every line of its content kept inside it. */
export function printItem(checked: boolean | undefined, content: Node, writer: Writer, printer: Printer): void {
  const { counter } = printer;
  const marker = counter === undefined ? '- ' : `${counter}. `;
  const box = checked === undefined ? '' : checked ? '[x] ' : '[ ] ';
  if (counter !== undefined) printer.volatile++;
  note(printer, 'markup', marker + box);
  const inner = new Writer('');
  inner.inItem = true;
  printer.counter = undefined;
  // An item that starts with blank lines ends at them, and one of dashes alone is a horizontal rule.
  let body = box + printApart(content, inner, printer).replace(/^\s*[\r\n]/, '');
  if (counter === undefined && /^[ \t]*(?:-[ \t]*){2,}(?:[\r\n]|$)/.test(body)) body = body.replace('-', '\\-');
  printer.counter = counter === undefined ? undefined : counter + 1;
  const text = marker + indentLines(body, ' '.repeat(contentColumn(marker, body)));
  writer.setOff(writer.afterItem ? 1 : breaksBeforeList(writer, counter));
  writer.laid({ text, multiline: inner.multiline, verbatim: false });
  writer.setOff(2);
  writer.afterItem = true;
}

/** Markdown takes up to three more spaces after a marker as part of it, and later lines must reach past them. */
function contentColumn(marker: string, body: string): number {
  let column = marker.length;
  for (const space of /^[ \t]{0,4}/.exec(body)![0]) column += space === '\t' ? 4 - (column % 4) : 1;
  return column;
}
