import { locate } from '../../model/errors/prompt-error.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { JoinedNode, LimitedNode, Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { printBlock, printItem, printList } from './blocks.js';
import { printFlow } from './flow.js';
import { decide, guardValue } from './guards.js';
import { PART } from './marks.js';
import { note } from './pieces.js';
import type { Printer } from './printer.js';
import { printSection } from './section.js';
import { layOutTag } from './tag.js';
import { Writer } from './writer.js';

/** Prints a whole tree, or the content of one message. */
export function printRoot(node: Node, printer: Printer, indent = ''): string {
  const writer = new Writer(indent);
  print(node, writer, printer);
  writer.end();
  return decide(writer.lead + writer.text, printer, 0);
}

/** Writes a node. */
export function print(node: Node, writer: Writer, printer: Printer): void {
  if (node === null) return;
  if (typeof node === 'string') {
    if (node === '') return;
    note(printer, 'value', node);
    writer.value(guardValue(node, printer));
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
      writer.tag(
        layOutTag(node.name, node.attributes, node.selfClosing ? undefined : node.content, writer.indent, printer),
      );
      break;
    case 'flow':
      printFlow(node, writer, printer);
      break;
    case 'joined':
      printJoined(node, writer, printer);
      break;
    case 'prose':
      printOwnText(node.text.toWellFormed(), node.site, writer, printer);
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
    case 'raw': {
      const { guard } = printer;
      printer.guard = 'none';
      print(node.content, writer, printer);
      printer.guard = guard;
      break;
    }
    case 'part':
      printer.volatile++;
      if (printer.marked?.push(node)) writer.split(PART);
      else print(node.content, writer, printer);
      break;
    case 'limited':
      print(applyLimit(node, writer.indent, printer), writer, printer);
      break;
    case 'traced': {
      const { site } = printer;
      printer.site = node.site;
      print(node.content, writer, printer);
      printer.site = site;
      break;
    }
  }
}

/** Writes the prose that an author wrote at `site`, or else a component's markup. */
function printOwnText(text: string, site: Site | undefined, writer: Writer, printer: Printer): void {
  if (text === '') return;
  note(printer, site ? 'prose' : 'markup', text, site);
  writer.prose(text);
}

function printJoined({ separator, content }: JoinedNode, writer: Writer, printer: Printer): void {
  let first = true;
  for (const item of content) {
    if (isEmpty(item)) continue;
    if (!first) printSeparator(separator, writer, printer);
    first = false;
    print(item, writer, printer);
  }
}

function printSeparator(separator: string, writer: Writer, printer: Printer): void {
  if (separator === '\n') {
    writer.lineBreak(separator);
    return;
  }
  const [, before, middle, after] = /^(\n*)([\s\S]*?)(\n*)$/.exec(separator.toWellFormed())!;
  const join = (breaks: string): void => (breaks ? writer.lineBreak(breaks) : writer.glue());
  join(before!);
  if (!middle) return;
  printOwnText(middle, undefined, writer, printer);
  join(after!);
}

function applyLimit(node: LimitedNode, indent: string, printer: Printer): Node {
  printer.volatile++;
  if (node.limited?.of !== node.content || node.limited.indent !== indent) {
    const count = (content: Node): number => {
      const trial = {
        ...printer,
        enclosing: [...printer.enclosing],
        undecided: [],
        marked: undefined,
        pieces: undefined,
      };
      return printer.tokenizer(printRoot(content, trial, indent));
    };
    try {
      node.limited = { of: node.content, indent, node: node.limit(node.content, count) };
    } catch (error) {
      throw locate(error, node.site);
    }
  }
  return node.limited.node;
}
