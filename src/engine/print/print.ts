import { type Guard, guardOf } from '../../model/options/options.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, ProseNode, TagNode, TracedNode, VariantNode } from '../../model/tree/node.js';
import { printBlock, printItem, printList } from './blocks.js';
import { contain, writeTag } from './containment.js';
import { printFlow } from './flow.js';
import { printJoined } from './joined.js';
import { PART } from './marks.js';
import { note, noteValue, type Place } from './pieces.js';
import { markedHere, type Printer, switchOptions } from './printer.js';
import { printSection } from './section.js';
import { printTag } from './tag.js';
import { Writer } from './writer.js';

/** Prints content that nothing will follow: a whole tree, one message, or what a `wrap` is given. */
export function printRoot(node: Node, printer: Printer, writer = new Writer('')): string {
  const from = printer.guards.undecidedCount;
  print(node, writer, printer);
  const { lead, text } = writer.end();
  return printer.guards.decide(lead + text, from);
}

/** Writes a node. */
export function print(node: Node, writer: Writer, printer: Printer): void {
  if (node === null) return;
  if (typeof node === 'string') {
    if (node !== '') printValue(node, writer, printer);
    return;
  }
  if (Array.isArray(node)) {
    // An iterator would double this function's frame, and 500 levels of nesting must fit on the stack.
    for (let index = 0; index < node.length; index++) print(node[index]!, writer, printer);
    return;
  }
  switch (node.kind) {
    case 'section':
      printSection(node, writer, printer);
      break;
    case 'tag':
      printTagNode(node, writer, printer);
      break;
    case 'flow':
      printFlow(node, writer, printer);
      break;
    case 'joined':
      printJoined(node, writer, printer);
      break;
    case 'prose':
      printProse(node, writer, printer);
      break;
    case 'block':
      if (!isEmpty(node)) printBlock(node.shape, node.content, writer, printer);
      break;
    case 'list':
      printList(node, writer, printer);
      break;
    case 'item':
      if (!isEmpty(node)) printItem(node.checked, node.content, writer, printer);
      break;
    case 'raw':
      printUnder('none', node.content, writer, printer);
      break;
    case 'variant':
      printVariant(node, writer, printer);
      break;
    case 'part':
      if (printer.marked?.push(markedHere(node, printer))) writer.split(PART);
      else print(node.content, writer, printer);
      break;
    case 'locator':
      node.found(printerHere(writer, printer));
      print(node.content, writer, printer);
      break;
    case 'lazy':
      print(node.make(), writer, printer);
      break;
    case 'scope':
    case 'cut':
    case 'deferred':
      print(node.content, writer, printer);
      break;
    case 'traced':
      printTraced(node, writer, printer);
      break;
  }
}

function printValue(value: string, writer: Writer, printer: Printer): void {
  const from = printer.pieces?.length;
  noteValue(printer, value);
  const text = printer.guards.value(value, writer);
  const contained = writer.containment && contain(text, from, writer, printer);
  if (contained === undefined) writer.value(text);
  else writer.contained(contained);
}

function printTagNode({ name, attributes, selfClosing, content }: TagNode, writer: Writer, printer: Printer): void {
  const from = printer.pieces?.length;
  writeTag(
    printTag(name, attributes, selfClosing ? undefined : content, writer.indent, printer),
    from,
    writer,
    printer,
  );
}

function printTraced(node: TracedNode, writer: Writer, printer: Printer): void {
  const { site, proseSite } = printer;
  printer.site = node.site;
  if ('prose' in node.site) printer.proseSite = node.site as Place;
  print(node.content, writer, printer);
  printer.site = site;
  printer.proseSite = proseSite;
}

function printUnder(guard: Guard, content: Node, writer: Writer, printer: Printer): void {
  const { guards } = printer;
  const { mode } = guards;
  guards.mode = guard;
  print(content, writer, printer);
  guards.mode = mode;
}

function printVariant({ options, content }: VariantNode, writer: Writer, printer: Printer): void {
  const { options: outer, guards } = printer;
  const { escapesAll } = guards;
  guards.escapesAll = options.escape === 'all';
  switchOptions(printer, options);
  // Where the variant does not change the guard, that of a `Raw` or a fence around it still holds.
  printUnder(guardOf(options) === guardOf(outer) ? guards.mode : guardOf(options), content, writer, printer);
  switchOptions(printer, outer);
  guards.escapesAll = escapesAll;
}

/** Writes the prose that an author wrote at a `site`, or else a component's markup. */
export function printProse({ text: given, site, guarded }: ProseNode, writer: Writer, printer: Printer): void {
  if (given === '') return;
  const text = given.toWellFormed();
  note(printer, site ? 'prose' : 'markup', text, site);
  const { guards } = printer;
  writer.prose(guarded ? guards.fromProp(text) : guards.prose(guards.afterValue(text, writer)));
}

/** A function that prints a node as it would print at this point. It can be called after the pass has moved on. */
function printerHere(writer: Writer, printer: Printer): (node: Node) => string {
  const here = { ...printer, marked: undefined, caches: undefined, pieces: undefined };
  const [indent, line, containment, guards] = [
    writer.indent,
    writer.lineSoFar(),
    writer.containment?.copy(),
    printer.guards.copy(),
  ];
  return (node) => {
    const inner = new Writer(indent);
    inner.containment = containment?.copy();
    inner.textBefore = () => line;
    return printRoot(node, { ...here, guards: guards.copy() }, inner);
  };
}
