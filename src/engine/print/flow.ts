import { isEmpty } from '../../model/tree/is-empty.js';
import type { Line, OpeningTag } from '../../model/tree/layout.js';
import type { AttributesNode, FlowNode, Node } from '../../model/tree/node.js';
import { guardAttribute, printAttributes } from './guards.js';
import { note, noteAttributes } from './pieces.js';
import { print } from './print.js';
import type { Printer } from './printer.js';
import type { Writer } from './writer.js';

/** Writes an author's layout, with its holes filled and its empty lines gone. */
export function printFlow(node: FlowNode, writer: Writer, printer: Printer): void {
  const { layout, content } = node;
  const base = writer.indent;
  const { site } = printer;
  let first = true;
  let vanished = false;
  let blanks = '';
  for (let index = 0; index < layout.lines.length; index++) {
    const line = layout.lines[index]!;
    // Where a line has gone from between two blank lines, one of those goes too.
    if (line.gap) blanks += vanished && blanks ? line.gap.slice(line.gap.indexOf('\n') + 1) : line.gap;
    if (line.hollow && printsNothing(line, content)) {
      vanished = true;
      continue;
    }
    if (!first) writer.lineBreak(blanks ? `\n${blanks}` : '\n');
    else if (blanks && !vanished) writer.lineBreak(`\n${blanks}`);
    if (printer.pieces && layout.file) printer.site = { file: layout.file, line: line.at, column: 1, runsOn: true };
    writer.indent = line.indent ? base + line.indent : base;
    printLine(line, node, base, writer, printer);
    first = vanished = false;
    blanks = '';
  }
  if (layout.tail && !first && !vanished) writer.lineBreak(`\n${layout.tail}`);
  if (layout.block) writer.block = true;
  writer.indent = base;
  printer.site = site;
}

function printsNothing(line: Line, content: Node[]): boolean {
  for (const part of line.parts) if (typeof part === 'number' && !isEmpty(content[part]!)) return false;
  return true;
}

function printLine(
  { parts, glued, hollow }: Line,
  node: FlowNode,
  base: string,
  writer: Writer,
  printer: Printer,
): void {
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    if (glued && (index > 0 || typeof part === 'number')) writer.glue();
    if (typeof part === 'number') print(node.content[part]!, writer, printer);
    else if (typeof part === 'string') {
      if (!(hollow && !glued && index > 0 && writer.endsLine)) printProse(part, writer, printer, base);
    } else if ('open' in part) {
      printHead(part, node, base, writer, printer);
      if (part.paired) printer.enclosing.push(part.open);
    } else {
      // An author's tags may overlap, so this need not be the innermost.
      printer.enclosing.splice(printer.enclosing.lastIndexOf(part.close), 1);
      printProse(part.text, writer, printer, base);
    }
  }
}

function printHead(
  { head }: OpeningTag,
  { layout, content }: FlowNode,
  base: string,
  writer: Writer,
  printer: Printer,
): void {
  for (const piece of head) {
    if (typeof piece === 'string') {
      printProse(piece, writer, printer, base);
      continue;
    }
    const { attributes } = content[piece.hole] as AttributesNode;
    if (attributes.length === 0) continue;
    const text = piece.quote
      ? guardAttribute(attributes[0]![1], printer, piece.quote)
      : (piece.space ?? ' ') + printAttributes(attributes, printer).slice(1);
    if (printer.pieces) noteAttributes(printer, attributes, piece, layout.holes[piece.hole]);
    if (text) writer.prose(text, base);
  }
}

function printProse(text: string, writer: Writer, printer: Printer, indent: string): void {
  if (text === '') return;
  note(printer, 'prose', text);
  writer.prose(text, indent);
}
