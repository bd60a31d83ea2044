import { markersOf } from '../text/markers.js';
import { holesIn, type Layout, type Line, type Part } from './layout.js';

/** A hole reads as a digit, so that `{index + 1}. {step}` may be an item. The printer checks the real marker. */
const HOLE = '0';

const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const DELIMITER_ROW = /^(?=.*\|)\|?[ \t]*:?-+:?[ \t]*(?:\|[ \t]*:?-+:?[ \t]*)*(?:\|[ \t]*)?$/;

/** What the lines so far have left open. */
interface Open {
  /** The column where the content of each list item starts, outermost first. */
  items: number[];
  /** The run that opened a fence. */
  fence: string | undefined;
  /** How many columns the table has. */
  columns: number | undefined;
  /** The previous line, which is a table's header if a delimiter row follows. */
  previous: { line: Line; cells: number } | undefined;
}

/** A line with holes that belongs to a table. */
export interface TableLine {
  line: Line;
  /** Whether the author wrote two or more cells, one for each column, so that no hole can be meant to add any. */
  isComplete: boolean;
}

/**
 * Sets `container` on each line with holes that is a table row, a list item or a quote, and returns the lines that
 * belong to a table. With `isInTable`, the layout stands below a table's header, as the content of an `Each` may.
 */
export function findContainers({ lines, holes }: Layout, isInTable = false): TableLine[] {
  const inTable: TableLine[] = [];
  if (holes.length === 0) return inTable;
  const open: Open = { items: [], fence: undefined, columns: isInTable ? 0 : undefined, previous: undefined };
  for (const line of lines) {
    const text = (line.gap ?? '') + (line.indent ?? '') + line.parts.map(textOf).join('');
    for (const row of text.split('\n')) readRow(row, line, open, inTable);
  }
  return inTable;
}

function textOf(part: Part): string {
  if (typeof part !== 'object') return typeof part === 'number' ? HOLE : part;
  if (!part.code) return '<>';
  return 'open' in part ? part.open : part.text;
}

/** Reads one line of the source. A `Line` of prose alone may hold many. */
function readRow(row: string, line: Line, open: Open, inTable: TableLine[]): void {
  const markers = markersOf(row);
  const content = row.slice(markers.length).trimEnd();
  const { previous, fence } = open;
  open.previous = undefined;
  if (fence) {
    if (content.startsWith(fence) && /^[`~]+$/.test(content)) open.fence = undefined;
    return;
  }
  open.fence = FENCE.exec(content)?.[0];
  if (content === '' || open.fence) open.columns = undefined;
  const indent = row.search(/[^ \t]/);
  if (indent < 0) return;
  open.items = open.items.filter((column) => column <= widthOf(row.slice(0, indent)));
  const isContinued = open.items.length > 0;
  const item = /^[ \t]*[^ \t>]+[ \t]+/.exec(markers);
  if (item) open.items.push(widthOf(item[0]));
  const hasPipe = /(?<!\\)\|/.test(content);
  const cells = hasPipe ? content.replace(/^\||\|$/g, '').split(/(?<!\\)\|/).length : 0;
  const addToTable = (member: Line, count: number): void => {
    if (count > 0) member.container = 'row';
    inTable.push({ line: member, isComplete: count > 1 && count === open.columns });
  };
  if (hasPipe && DELIMITER_ROW.test(content)) {
    open.columns = cells;
    if (previous) addToTable(previous.line, previous.cells);
  }
  if (open.fence || !line.parts.some((part) => typeof part !== 'string') || holesIn(line).length === 0) return;
  // The gap before a line holds only blank rows, so this row is the line itself.
  open.previous = { line, cells };
  if (markers.trim() !== '') line.container ??= typeof line.parts[0] === 'number' ? 'numbered' : 'marked';
  else if (isContinued) line.container ??= 'continued';
  if (open.columns !== undefined) addToTable(line, cells);
  else if (/^\|.*\|/.test(content)) line.container = 'row';
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += character === '\t' ? 4 - (width % 4) : 1;
  return width;
}
