import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import type { Document } from '../../../compile/parse.js';
import type { Span } from '../../../compile/source.js';
import { positionsOf } from '../workspace/positions.js';
import type { Analysis } from '../workspace/workspace.js';

/** A part of a prompt as it is written: an element that starts its line, or a heading with what follows it. */
export interface Section extends Span {
  name: string;
  /** Its `id` or `title`, if it has one. */
  detail: string;
  /** Its opening tag, or its heading's line. */
  head: Span;
  /** For a heading, from 1 to 6. */
  level?: number;
  children: Section[];
}

/** Clients send JSON through parsers that refuse deep nesting. */
const MAX_DEPTH = 40;

/** The sections of a prompt, nested. */
export function sectionsOf({ source, tokens }: Document): Section[] {
  const root: Section = {
    name: '',
    detail: '',
    start: 0,
    end: source.text.length,
    head: { start: 0, end: 0 },
    children: [],
  };
  const open = [root];
  const add = (section: Section): void => {
    const isOver = ({ end, level = 0 }: Section): boolean => end <= section.start || level >= (section.level ?? 7);
    while (isOver(open.at(-1)!)) {
      const ended = open.pop()!;
      if (ended.level)
        ended.end = Math.max(ended.head.end, Math.min(ended.end, source.text.lastIndexOf('\n', section.start)));
    }
    if (open.length > MAX_DEPTH) return;
    const parent = open.at(-1)!;
    section.end = Math.min(section.end, parent.end);
    parent.children.push(section);
    open.push(section);
  };
  const startsLine = (offset: number): boolean =>
    /(^|[\n>])[ \t]*$/.test(source.text.slice(Math.max(0, offset - 200), offset));
  for (const token of tokens) {
    const { start } = token;
    if (token.type === 'tag' && token.name !== '' && startsLine(start)) {
      const isWhole = token.form === 'opening' ? token.partner : token.form === 'self-closing' && token.isComponent;
      const detail =
        token.attributes.find(({ name, text }) => text && /^(id|title|name)$/.test(name ?? ''))?.text ?? '';
      if (isWhole)
        add({ name: token.name, detail, start, end: (token.partner ?? token).end, head: token, children: [] });
    } else if (token.type === 'text' && !token.inert) {
      for (const found of source.text.slice(start, token.end).matchAll(/(?<=^[ \t]*)#{1,6}(?= )/gm)) {
        const at = start + found.index;
        const line = source.match(/.*/y, at)![0].trimEnd();
        const name = line.slice(found[0].length).trim();
        const head = { start: at, end: at + line.length };
        if (name && startsLine(at))
          add({ name, detail: '', start: at, end: Infinity, head, level: found[0].length, children: [] });
      }
    }
  }
  return root.children;
}

/** The sections of a prompt, for an editor's outline. */
export function outline(analysis: Analysis): DocumentSymbol[] {
  const positions = positionsOf(analysis);
  const toSymbol = ({ name, detail, start, end, head, level, children }: Section): DocumentSymbol => ({
    name,
    detail,
    kind: level ? SymbolKind.String : SymbolKind.Struct,
    range: positions.range({ start, end }),
    selectionRange: positions.range({ start, end: Math.min(head.end, end) }),
    children: children.map(toSymbol),
  });
  return sectionsOf(analysis.document).map(toSymbol);
}
