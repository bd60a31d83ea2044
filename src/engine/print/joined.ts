import { isEmpty } from '../../model/tree/is-empty.js';
import { isName } from '../../model/tree/names.js';
import type { JoinedNode, Node, TagNode } from '../../model/tree/node.js';
import { is } from '../../model/tree/walk.js';
import { print, printProse } from './print.js';
import type { Printer } from './printer.js';
import { spellingOf } from './spellings.js';
import type { Writer } from './writer.js';

/** Writes the items that print something, with the separator between them. */
export function printJoined(node: JoinedNode, writer: Writer, printer: Printer): void {
  const { content } = node;
  let first = true;
  for (let index = 0; index < content.length; index++) {
    const item = content[index]!;
    if (isEmpty(item)) continue;
    if (!first) printSeparator(node, writer, printer);
    const name =
      node.separator === '\n' && !printer.pieces && !writer.containment ? oneLineTagName(item, printer) : undefined;
    // The first may stand in a sentence, which only the writer can tell, unless a line has just ended.
    if (name === undefined || (first && !writer.startsLine)) print(item, writer, printer);
    else index = printRun(content, index, name, writer, printer);
    first = false;
  }
}

/**
 * Writes the tags of one name and one line each that start at `from`, and returns the index of the last. Most long lists
 * are of such tags, and it is a third quicker to give them to the writer as one.
 */
function printRun(items: readonly Node[], from: number, name: string, writer: Writer, printer: Printer): number {
  const { guards } = printer;
  const { start, close } = spellingOf(name);
  // Trimming makes one flat string of the pieces, which is then copied quicker for each item.
  const between = `${close}\n${writer.indent}${start}`.trim();
  let text = '';
  let index = from;
  do {
    const { attributes, content } = items[index] as TagNode;
    text += index === from ? start : between;
    if (attributes) text += guards.attributes(attributes);
    text += `>${guards.valueIn(name, content as string)}`;
  } while (++index < items.length && oneLineTagName(items[index]!, printer) === name);
  writer.tag({ text: text + close, multiline: index > from + 1, verbatim: false });
  return index - 1;
}

/** The name of a node that prints as a tag around one line of a value. */
function oneLineTagName(node: Node, printer: Printer): string | undefined {
  if (!is(node, 'tag') && !is(node, 'section')) return undefined;
  const { content } = node;
  if (typeof content !== 'string' || content === '' || content.includes('\n')) return undefined;
  if (node.kind === 'tag') return node.name;
  const { name, role, caption, silent } = node.shape;
  const isPlain = !printer.format && !node.cache && role === undefined && !caption && !silent;
  return isPlain && name !== undefined && isName(name) ? name : undefined;
}

function printSeparator({ separator, guarded = false }: JoinedNode, writer: Writer, printer: Printer): void {
  if (separator === '\n') {
    writer.lineBreak(separator);
    return;
  }
  const [, before, text, after] = /^(\n*)([\s\S]*?)(\n*)$/.exec(separator)!;
  const join = (breaks: string): void => (breaks ? writer.lineBreak(breaks) : writer.stayOnLine());
  join(before!);
  if (!text) return;
  printProse({ kind: 'prose', text, guarded }, writer, printer);
  join(after!);
}
