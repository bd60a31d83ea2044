import type { Attributes, Node } from '../../model/tree/node.js';
import { childrenOf } from '../../model/tree/walk.js';
import { note, noteOpeningTag, noteValue } from './pieces.js';
import { print } from './print.js';
import type { Printer } from './printer.js';
import { spellingOf } from './spellings.js';
import { type PrintedBlock, Writer } from './writer.js';

/** Prints a tag that stands at `indent`. With undefined content it closes itself. */
export function printTag(
  name: string,
  attributes: Attributes | undefined,
  content: Node | undefined,
  indent: string,
  printer: Printer,
): PrintedBlock {
  const { start, bare, close } = spellingOf(name);
  const { guards } = printer;
  const end = content === undefined ? ' />' : '>';
  const open = attributes ? start + guards.attributes(attributes) + end : end === '>' ? bare : start + end;
  if (printer.pieces) noteOpeningTag(printer, name, attributes, end);
  if (content === undefined) return { text: open, multiline: false, verbatim: false };
  let printed: PrintedBlock;
  if (typeof content === 'string') {
    noteValue(printer, content);
    printed = aroundValue(open, guards.valueIn(name, content), close, indent);
  } else {
    guards.enclosing.push(name);
    printed = aroundContent(open, content, close, indent, printer);
    guards.enclosing.pop();
  }
  note(printer, 'markup', close);
  return printed;
}

/** The commonest tag holds one value, and needs no writer of its own. */
function aroundValue(open: string, text: string, close: string, indent: string): PrintedBlock {
  const multiline = text.includes('\n');
  return {
    text: multiline ? `${open}\n${text}\n${indent}${close}` : open + text + close,
    multiline,
    verbatim: multiline,
  };
}

function aroundContent(open: string, content: Node, close: string, indent: string, printer: Printer): PrintedBlock {
  const writer = new Writer(indent + printer.unit);
  if (printer.guards.escapesAll) writer.textBefore = () => (isOneLine(content) ? open : '');
  print(content, writer, printer);
  const { text, multiline, verbatim, needsLine, blankLines, lead } = writer.end();
  const { authorsBreaks } = writer;
  if (text === '' || !(multiline || needsLine || blankLines || authorsBreaks))
    return { text: open + text + close, multiline: false, verbatim };
  return {
    text: `${open}\n${blankLines}${lead}${text}${authorsBreaks || '\n'}${indent}${close}`,
    multiline: true,
    verbatim,
  };
}

/** Whether content is sure to stay on its tag's line. A value then prints alike with and without a trace or a promise. */
function isOneLine(node: Node): boolean {
  if (node === null || typeof node === 'string') return !node?.includes('\n');
  return (
    (Array.isArray(node) || node.kind === 'traced' || node.kind === 'deferred') && childrenOf(node).every(isOneLine)
  );
}
