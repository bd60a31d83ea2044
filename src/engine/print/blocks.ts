import { isEmpty } from '../../model/tree/is-empty.js';
import type { BlockShape, ListNode, Node } from '../../model/tree/node.js';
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
  const { mode } = guards;
  if (shape.code && mode === 'markdown') guards.mode = 'boundary';
  printer.counter = undefined;
  const from = printer.pieces?.length;
  const inner = new Writer('');
  const plain = printRoot(content, printer, inner);
  const context = { depth, guard: guards.mode };
  const text = wrap(plain, context);
  guards.mode = mode;
  printer.counter = counter;
  if (from !== undefined) noteWrapped(printer, from, { plain, text, wrap, context });
  const verbatim = inner.content.verbatim && !shape.contains;
  writer.block({ text: guards.wrapped(text, plain), multiline: text.includes('\n'), verbatim });
}

/** Writes a list. Its items find their numbers on the printer. */
export function printList({ start, content }: ListNode, writer: Writer, printer: Printer): void {
  if (isEmpty(content)) return;
  const { counter } = printer;
  printer.counter = start;
  writer.open(breaksBeforeList(writer, start));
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
  const inner = new Writer('', true);
  printer.counter = undefined;
  print(content, inner, printer);
  const printed = inner.end();
  // An item that starts with blank lines ends at them, and one of dashes alone is a horizontal rule.
  let body = box + (printed.lead + printed.text).replace(/^\s*[\r\n]/, '');
  if (counter === undefined && /^[ \t]*(?:-[ \t]*){2,}(?:[\r\n]|$)/.test(body)) body = body.replace('-', '\\-');
  printer.counter = counter === undefined ? undefined : counter + 1;
  const text = marker + indentLines(body, ' '.repeat(contentColumn(marker, body)));
  writer.item({ text, multiline: printed.multiline, verbatim: false }, breaksBeforeList(writer, counter));
}

/** Markdown takes up to three more spaces after a marker as part of it, and later lines must reach past them. */
function contentColumn(marker: string, body: string): number {
  let column = marker.length;
  for (const space of /^[ \t]{0,4}/.exec(body)![0]) column += space === '\t' ? 4 - (column % 4) : 1;
  return column;
}
