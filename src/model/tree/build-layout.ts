import type { Hole, Layout, Line, Part } from './layout.js';

/** What a layout is built from, in source order. */
export type Piece =
  /** Source text, whose line breaks and indentation are the layout. */
  | string
  /** Text that came from an escape or an entity, and is never layout. */
  | { literal: string }
  /** A hole or a tag. With no part it is a comment, which only keeps its line from counting as blank. */
  | { part?: Part; endLine: number };

/**
 * `file` keeps its indentation. `content` and `template` lose their common indentation and their first and last
 * line break; in `content`, a hole that shares its line with the component's tag does not stand alone.
 */
export type LayoutMode = 'file' | 'content' | 'template';

interface Row {
  at: number;
  indent: string;
  parts: Part[];
  blank: boolean;
  /** Whether the enclosing tag is on this line too. */
  shared?: boolean;
  /** Set when its one part is several whole lines of prose. */
  isRun?: boolean;
}

/** Works out the lines of an author's text, and how arrays in its holes are joined. */
export function buildLayout(pieces: readonly Piece[], holes: Hole[], firstLine: number, mode: LayoutMode): Layout {
  const rows = splitRows(pieces, firstLine);
  if (mode !== 'file') dedent(rows, mode === 'content');
  const layout: Layout = { lines: [], holes };
  let gap = '';
  let lastIsProse = false;
  for (const row of rows) {
    if (row.blank) {
      if (mode !== 'file' || layout.lines.length > 0) gap += `${row.indent}\n`;
      continue;
    }
    const isProse = row.parts.length === 1 && typeof row.parts[0] === 'string';
    const previous = layout.lines.at(-1);
    // Runs of prose become one string, which is quicker to print and keeps a fence in one piece.
    if (isProse && lastIsProse && previous) previous.parts[0] += `\n${gap}${row.indent}${row.parts[0]}`;
    else layout.lines.push(toLine(row, gap, holes, mode));
    lastIsProse = isProse;
    gap = '';
  }
  if (gap && mode !== 'file') layout.tail = gap;
  if (layout.lines.length === 1 && holdsOnlyTags(layout.lines[0]!.parts)) layout.block = true;
  return layout;
}

function splitRows(pieces: readonly Piece[], firstLine: number): Row[] {
  let at = firstLine;
  let row: Row = { at, indent: '', parts: [], blank: true };
  const rows = [row];
  const add = (part: Part | undefined): void => {
    row.blank = false;
    const last = row.parts.length - 1;
    if (typeof part === 'string' && typeof row.parts[last] === 'string') row.parts[last] += part;
    else if (part !== undefined) row.parts.push(part);
  };
  for (const piece of pieces) {
    if (typeof piece !== 'string') {
      add('literal' in piece ? piece.literal : piece.part);
      if ('endLine' in piece) at = piece.endLine;
      continue;
    }
    splitLines(piece).forEach((text, index) => {
      if (index > 0) {
        row = { at: ++at, indent: '', parts: [], blank: true };
        rows.push(row);
      }
      for (let next = text.indexOf('\n'); next >= 0; next = text.indexOf('\n', next + 1)) {
        row.isRun = true;
        at++;
      }
      const indent = row.blank ? /^[ \t]*/.exec(text)![0] : '';
      row.indent += indent;
      if (text.length > indent.length) add(text.slice(indent.length));
    });
  }
  return rows;
}

/** A text's lines. Those in its middle can hold nothing but prose, and stay in one piece, which saves a record for each. */
function splitLines(text: string): string[] {
  const [first, last] = [text.indexOf('\n'), text.lastIndexOf('\n')];
  const middle = first < last ? text.slice(first, last) : '';
  if (!/\S/.test(middle)) return text.split('\n');
  const start = text.lastIndexOf('\n', last - middle.trimStart().length);
  const end = text.indexOf('\n', first + middle.trimEnd().length);
  return [...text.slice(0, start).split('\n'), text.slice(start + 1, end), ...text.slice(end + 1).split('\n')];
}

function dedent(rows: Row[], isContent: boolean): void {
  const first = rows[0]!;
  if (rows.at(-1)!.blank) rows.pop();
  else rows.at(-1)!.shared = isContent;
  if (first.blank) rows.shift();
  else {
    // Spaces after the opening tag are text, not indentation.
    if (typeof first.parts[0] === 'string') first.parts[0] = first.indent + first.parts[0];
    else if (first.indent) first.parts.unshift(first.indent);
    first.indent = '';
    first.shared = isContent;
  }
  let common = undefined as string | undefined;
  const narrow = (indent: string): void => {
    common ??= indent;
    while (!indent.startsWith(common)) common = common.slice(0, -1);
  };
  for (const row of rows) {
    if (row === first || row.parts.length === 0) continue;
    narrow(row.indent);
    if (row.isRun) for (const [, indent] of (row.parts[0] as string).matchAll(/\n([ \t]*)[^ \t\n]/g)) narrow(indent!);
  }
  if (!common) return;
  const strip = (text: string): string => text.replaceAll(`\n${common}`, '\n');
  for (const row of rows) {
    row.indent = row.indent.slice(common.length);
    if (row.isRun)
      row.parts[0] = (row.parts[0] as string).replace(new RegExp(`\\n[ \\t]{0,${common.length}}`, 'g'), '\n');
    for (const part of row.parts) {
      if (typeof part !== 'object' || !('open' in part)) continue;
      part.head = part.head.map((piece) =>
        typeof piece === 'string' ? strip(piece) : piece.space ? { ...piece, space: strip(piece.space) } : piece,
      );
    }
  }
}

const isSpace = (part: Part): boolean => typeof part === 'string' && /^[ \t]*$/.test(part);

function toLine({ at, indent, parts, shared }: Row, gap: string, holes: Hole[], mode: LayoutMode): Line {
  const line: Line = { parts, at };
  if (indent) line.indent = indent;
  if (gap) line.gap = gap;
  const filled = parts.filter((part) => !isSpace(part));
  if (filled.every((part) => typeof part === 'number')) line.hollow = true;
  if (line.hollow && filled.length === 1) {
    if (!shared) holes[filled[0] as number]!.separator = '\n';
  } else if (parts.length > 1 && !(line.hollow && mode === 'content' && filled.length === parts.length)) {
    // Components side by side in a component, with not even a space between them, are laid out as JSX children.
    line.glued = true;
    for (const part of filled) if (typeof part === 'number') holes[part]!.separator = '';
  }
  return line;
}

function holdsOnlyTags(parts: readonly Part[]): boolean {
  let depth = 0;
  for (const part of parts) {
    if (typeof part === 'object') depth += 'close' in part ? -1 : part.paired ? 1 : 0;
    else if (depth === 0 && !isSpace(part)) return false;
  }
  return parts.some((part) => typeof part === 'object');
}
