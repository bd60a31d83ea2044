import { locate } from '../../model/errors/prompt-error.js';
import type { Format } from '../../model/options/formats.js';
import { fence } from '../../model/text/fence.js';
import { disarmTokens } from '../../model/text/imitations.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import { isName, titleCase } from '../../model/tree/names.js';
import type { Attributes, BlockShape, Node, SectionNode } from '../../model/tree/node.js';
import { holdsMessage } from '../../model/tree/walk.js';
import { invalidName } from '../../model/values/value-text.js';
import { keepPrinted, recallPrinted } from '../constants/constants.js';
import { printBlock, printItem } from './blocks.js';
import { writeTag } from './containment.js';
import { CACHE, PART } from './marks.js';
import { print } from './print.js';
import { markedHere, type Printer } from './printer.js';
import { printTag } from './tag.js';
import type { PrintedBlock, Writer } from './writer.js';

const FENCED: BlockShape = { code: true, keepEmpty: true, wrap: (content) => fence(content) };

const LABELLED: Format = { section: ({ title }, content) => `${title}:${content && '\n'}${content}` };

/** Writes a section in the printer's format, or marks its place if it is a message and messages are wanted. */
export function printSection(node: SectionNode, writer: Writer, printer: Printer): void {
  const { shape } = node;
  if (printer.marked && shape.role !== undefined) {
    printer.marked.push(markedHere(node, printer));
    writer.split(PART);
    return;
  }
  if (isEmpty(node)) return;
  const { section } = printer;
  printer.section = node.id ?? section;
  // A tag cannot open in one message and close in another, so a section around messages only groups them.
  if (shape.name === undefined || (printer.marked && holdsMessage(node.content))) print(node.content, writer, printer);
  else if (printer.format) printPlain(node, shape.name, writer, printer);
  else {
    const from = printer.pieces?.length;
    const tag = (node.constant ? printConstant : printAsTag)(node, shape.name, writer.indent, printer);
    writeTag(tag, from, writer, printer);
  }
  printer.section = section;
  if (node.cache && printer.caches?.push(node.cache)) writer.mark(CACHE);
}

function printConstant(node: SectionNode, name: string, indent: string, printer: Printer): PrintedBlock {
  const { unit, depth, guards } = printer;
  const surroundings = [indent, unit, depth, guards.mode, guards.escapesAll, guards.lines, ...guards.enclosing];
  const recalled = recallPrinted(node, surroundings) as PrintedBlock | undefined;
  if (recalled) return recalled;
  const from = guards.undecidedCount;
  const printed = printAsTag(node, name, indent, printer);
  // Trimming changes nothing in a tag, but makes one flat string of its pieces, which later renders copy quicker.
  printed.text = guards.decide(printed.text, from).trim();
  keepPrinted(node, surroundings, printed);
  return printed;
}

function printAsTag(
  { shape, attributes, content, site }: SectionNode,
  name: string,
  indent: string,
  printer: Printer,
): PrintedBlock {
  if (!isName(name)) throw locate(invalidName(name, 'a tag'), site);
  const all: Attributes | undefined = shape.caption
    ? [['title', String(shape.caption)], ...(attributes ?? [])]
    : attributes;
  printer.depth++;
  const printed = printTag(name, all, content, indent, printer);
  printer.depth--;
  return printed;
}

function printPlain({ shape, attributes, content }: SectionNode, name: string, writer: Writer, printer: Printer): void {
  let body: Node = shape.plain === 'fenced' ? { kind: 'block', shape: FENCED, content } : content;
  if (attributes) {
    const fields = attributes.map(([key, value]): Node => [{ kind: 'prose', text: `${key}: ` }, oneLine(value)]);
    body = { kind: 'joined', separator: '\n', content: [...fields, body] };
  }
  if (shape.plain === 'item') {
    printItem(undefined, body, writer, printer);
    return;
  }
  const { format, depth, guards } = printer;
  const { hasLabels } = guards;
  const title = oneLine(String(shape.title ?? titleCase(name))).toWellFormed();
  const info = { id: name, title: guards.escapesAll && guards.mode !== 'none' ? disarmTokens(title) : title, depth };
  printer.depth++;
  // A section that can have attributes counts even when it has none, as a document with no source does.
  guards.hasLabels ||= 'attributes' in shape || shape.plain === 'labelled';
  const used = format?.section ? format : shape.plain === 'labelled' ? LABELLED : undefined;
  printBlock(used ? { wrap: (text) => used.section!(info, text) } : {}, body, writer, printer);
  guards.hasLabels = hasLabels;
  printer.depth--;
}

function oneLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]+/g, ' ');
}
