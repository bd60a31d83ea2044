import { toEntity } from '../../model/text/escape.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { ClosingTag, Line, OpeningTag } from '../../model/tree/layout.js';
import type { AttributesNode, FlowNode, Node } from '../../model/tree/node.js';
import { Containment, isHarmless } from './containment.js';
import { type Guards, runAround } from './guards.js';
import { note, noteAttributes, type Piece } from './pieces.js';
import { print } from './print.js';
import type { Printer } from './printer.js';
import type { Writer } from './writer.js';

/** A fence or a code span of a `text` template that is not closed yet: where its content starts, and its piece of a trace. */
interface OpenCode {
  start: number;
  run: string;
  piece: Piece | undefined;
  outer: Guards['lines'];
}

/** Writes an author's layout, with its holes filled and its empty lines gone. */
export function printFlow(node: FlowNode, writer: Writer, printer: Printer): void {
  const { layout, content } = node;
  const base = writer.indent;
  const { site } = printer;
  let first = true;
  let vanished = false;
  let blanks = '';
  const code: OpenCode[] = [];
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
    if (line.container && !isHarmless(line, content) && printer.guards.isMarkdown)
      printContainer(line, node, base, code, writer, printer);
    else printLine(line, node, base, code, writer, printer);
    first = vanished = false;
    blanks = '';
  }
  if (layout.tail && !first && !vanished) writer.lineBreak(`\n${layout.tail}`);
  if (layout.block) writer.content.needsLine = true;
  writer.indent = base;
  printer.site = site;
}

function printsNothing(line: Line, content: Node[]): boolean {
  for (const part of line.parts) if (typeof part === 'number' && !isEmpty(content[part]!)) return false;
  return true;
}

/** Writes a line that is a table row, a list item or a quote. It may itself stand on such a line, as in an `Each`. */
function printContainer(...args: Parameters<typeof printLine>): void {
  const [{ container }, , , , writer] = args;
  const outer = writer.containment;
  const containment = outer ?? new Containment(container!);
  const { kind, rule } = containment;
  if (container === 'row' || !rule) containment.kind = container!;
  writer.containment = containment;
  printLine(...args);
  containment.kind = kind;
  containment.rule = rule;
  writer.containment = outer;
}

function printLine(line: Line, node: FlowNode, base: string, code: OpenCode[], writer: Writer, printer: Printer): void {
  const { parts, glued, hollow: hasOnlyHoles } = line;
  const { guards } = printer;
  const containment = line.container && writer.containment;
  const outerRule = containment?.rule;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    if (glued && (index > 0 || typeof part === 'number')) writer.stayOnLine();
    if (typeof part === 'number') {
      if (containment) {
        containment.rule = guards.escapesAll ? 'fully' : (node.layout.holes[part]!.contained ?? outerRule);
        containment.mayEndLine = typeof parts[index + 1] !== 'string';
      }
      print(node.content[part]!, writer, printer);
      if (containment) containment.rule = outerRule;
    } else if (typeof part === 'string') {
      if (part === '' || (hasOnlyHoles && !glued && index > 0 && writer.endsLine)) continue;
      note(printer, 'prose', part);
      const text = guards.afterValue(part, writer);
      writer.prose(line.guarded ? guards.fromProp(text) : guards.prose(text), base);
    } else if ('open' in part) {
      printHead(part, node, base, writer, printer);
      if (part.code) {
        const start = writer.content.text.length;
        code.push({ start, run: part.open, piece: printer.pieces?.at(-1), outer: guards.lines });
        if (part.code === 'fence') guards.lines = 'fenced';
      } else if (part.paired) guards.enclosing.push(part.open);
    } else if (part.code) closeCode(part, code.pop()!, writer, printer);
    else {
      // An author's tags may overlap, so this need not be the innermost.
      if (guards.enclosing.at(-1) === part.close) guards.enclosing.pop();
      else guards.enclosing.splice(guards.enclosing.lastIndexOf(part.close), 1);
      printMarkup(part.text, writer, printer, base);
    }
  }
}

/** Closes a fence or a span. Only now is all of its content printed, and the length of its two runs known. */
function closeCode({ text, code: kind }: ClosingTag, open: OpenCode, writer: Writer, printer: Printer): void {
  printer.guards.lines = open.outer;
  printMarkup(text, writer, printer, '');
  const { content } = writer;
  let code = content.text.slice(open.start, -text.length);
  const run = runAround(code, open.run);
  // A span loses a space at each end, which keeps a backtick there apart from its own.
  if (kind === 'span' && /^`|`$/.test(code)) code = ` ${code} `;
  else if (run === open.run && !(kind === 'fence' && /^.*`/.test(code))) return;
  // With a backtick on it, the opening line would open no fence.
  if (kind === 'fence' && run[0] === '`') code = code.replace(/^.*/, (info) => info.replaceAll('`', ' '));
  content.text = content.text.slice(0, open.start - open.run.length) + run + code + run;
  if (open.piece) open.piece.text = printer.pieces!.at(-1)!.text = run;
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
      printMarkup(piece, writer, printer, base);
      continue;
    }
    const { attributes } = content[piece.hole] as AttributesNode;
    if (attributes.length === 0) continue;
    const text = piece.quote
      ? printer.guards.attribute(attributes[0]![1], piece.quote)
      : (piece.space ?? ' ') + printer.guards.attributes(attributes).slice(1);
    if (printer.pieces) noteAttributes(printer, attributes, piece, layout.holes[piece.hole]);
    const isInRow = writer.containment?.kind === 'row' && printer.guards.mode !== 'none';
    if (text) writer.prose(isInRow ? text.replaceAll('|', toEntity) : text, base);
  }
}

/** Writes a piece of a tag that the author wrote. */
function printMarkup(text: string, writer: Writer, printer: Printer, indent: string): void {
  if (text === '') return;
  note(printer, 'prose', text);
  writer.prose(text, indent);
}
