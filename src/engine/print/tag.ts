import type { Attributes, Node } from '../../model/tree/node.js';
import { guardValue, printAttributes } from './guards.js';
import { note, noteOpeningTag } from './pieces.js';
import { print } from './print.js';
import type { Printer } from './printer.js';
import { type Laid, Writer } from './writer.js';

interface Spelling {
  start: string;
  bare: string;
  close: string;
}

const MAX_SPELLINGS = 500;

/** Joining short strings copies them, which costs more than looking them up. */
const spellings = /* @__PURE__ */ new Map<string, Spelling>();

function spell(name: string): Spelling {
  const spelling = { start: `<${name}`, bare: `<${name}>`, close: `</${name}>` };
  if (spellings.size === MAX_SPELLINGS) spellings.clear();
  if (name.length < 100) spellings.set(name, spelling);
  return spelling;
}

/** Lays out a tag that stands at `indent`. With undefined content it closes itself. */
export function layOutTag(
  name: string,
  attributes: Attributes | undefined,
  content: Node | undefined,
  indent: string,
  printer: Printer,
): Laid {
  const { start, bare, close } = spellings.get(name) ?? spell(name);
  const end = content === undefined ? ' />' : '>';
  const open = attributes ? start + printAttributes(attributes, printer) + end : end === '>' ? bare : start + end;
  if (printer.pieces) noteOpeningTag(printer, name, attributes, end);
  if (content === undefined) return { text: open, multiline: false, verbatim: false };
  // A value with no `<` needs no guard against closing tags, and most have none.
  if (typeof content === 'string' && printer.guard === 'boundary' && !printer.pieces && !content.includes('<'))
    return around(open, content.toWellFormed(), close, indent);
  printer.enclosing.push(name);
  if (typeof content === 'string') note(printer, 'value', content);
  const laid =
    typeof content === 'string'
      ? around(open, guardValue(content, printer), close, indent)
      : lay(open, content, close, indent, printer);
  printer.enclosing.pop();
  note(printer, 'markup', close);
  return laid;
}

/** The commonest tag holds one value, and needs no writer of its own. */
function around(open: string, text: string, close: string, indent: string): Laid {
  const multiline = text.includes('\n');
  return {
    text: multiline ? `${open}\n${text}\n${indent}${close}` : open + text + close,
    multiline,
    verbatim: multiline,
  };
}

function lay(open: string, content: Node, close: string, indent: string, printer: Printer): Laid {
  const writer = new Writer(indent + printer.unit);
  print(content, writer, printer);
  writer.end();
  const { text, verbatim, leadingGap, gap } = writer;
  if (!writer.started || !(writer.multiline || writer.block || leadingGap || gap)) {
    return { text: open + text + close, multiline: false, verbatim };
  }
  return {
    text: `${open}\n${leadingGap}${writer.lead}${text}${gap || '\n'}${indent}${close}`,
    multiline: true,
    verbatim,
  };
}
