import type { Attributes } from '../../model/tree/node.js';
import { UNDECIDED } from './marks.js';
import type { Printer } from './printer.js';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const toEntity = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;

/** A value as it may be printed here. */
export function guardValue(value: string, printer: Printer): string {
  const text = value.toWellFormed();
  switch (printer.guard) {
    case 'boundary':
      return guardClosingTags(text, printer);
    case 'xml':
      return text.replace(/[&<>]/g, toEntity);
    case 'markdown':
      return guardClosingTags(escapeMarkdown(text), printer).replaceAll('<', '\\<').replaceAll('>', '\\>');
    default:
      return text;
  }
}

function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]|~]|&(?=#?\w+;)/g, '\\$&').replace(/^([ \t]*)(?:([#+=-])|(\d+)([.)]))/gm, '$1$3\\$2$4');
}

function guardClosingTags(text: string, printer: Printer): string {
  if (!text.includes('<')) return text;
  printer.volatile++;
  const { enclosing } = printer;
  if (enclosing.length === 0) return text;
  return text.replace(/<(?=(\s*(?:\/\s*([^\s<>]*)|$)))/g, (_, after: string, word: string | undefined, at: number) => {
    if (at + 1 + after.length < text.length) return closes(word, enclosing) ? '&lt;' : '<';
    printer.undecided.push([...enclosing]);
    return UNDECIDED;
  });
}

/** Decides each `<` that was left open since there were `from` of them, now that the text after it is known. */
export function decide(text: string, printer: Printer, from: number): string {
  if (printer.undecided.length === from) return text;
  const open = printer.undecided.splice(from);
  let index = 0;
  return text.replace(/\ud800(?=\ud802*\s*\/\s*([^\s<>\ud800]*)|)/gu, (_, word: string | undefined) =>
    closes(word?.replace(/\ud802/gu, ''), open[index++] ?? []) ? '&lt;' : '<',
  );
}

/** Whether the word after `</` names one of these tags. */
function closes(word: string | undefined, names: readonly string[]): boolean {
  if (!word) return false;
  const lower = word.toLowerCase();
  return names.some((name) => {
    const wanted = name.toLowerCase();
    return lower.startsWith(wanted) && !/^(?:[_-]|[.:]*[\p{L}\p{N}])/u.test(lower.slice(wanted.length));
  });
}

/** An attribute's value, safe between quotation marks whatever the `escape` option. */
export function guardAttribute(value: string, printer: Printer, quote = '"'): string {
  if (isPlain(value)) return value;
  let text = value.toWellFormed();
  if (printer.guard === 'xml') text = text.replace(/[&>]/g, toEntity);
  text = text.replace(/["<\n\r\v\f\x85\u2028\u2029]/g, toEntity);
  return quote === '"' ? text : text.replaceAll(quote, toEntity);
}

/** Whether a value is ASCII that no guard changes. Attributes are short, and for them a loop beats a pattern. */
function isPlain(value: string): boolean {
  for (let index = 0; index < value.length; index++) {
    const code = value.charCodeAt(index);
    if (code > 126 || (code < 40 && code !== 32) || code === 60 || code === 62) return false;
  }
  return true;
}

/** Attributes as they stand in a tag, each after a space. */
export function printAttributes(attributes: Attributes, printer: Printer): string {
  let text = '';
  for (const attribute of attributes) text += ` ${attribute[0]}="${guardAttribute(attribute[1], printer)}"`;
  return text;
}
