import { describeValue, isPlainObject } from 'promptree/primitives';
import { invalidProp, itemsOf } from '../items-of.js';
import { label } from './datum.js';

/** A column: a row's key, which is also its title, or the two apart. For rows that are arrays, a string is the title. */
export type Column = string | { key: string | number; title?: string | undefined };

/** A table's titles, and its rows with one value for each title. */
export interface Grid {
  titles: string[];
  rows: unknown[][];
}

/** Brings rows of objects or of arrays into one shape. Without `columns`, the first row of arrays holds the titles. */
export function toGrid(given: readonly unknown[], columns: Iterable<Column> | undefined): Grid {
  const areArrays = Array.isArray(given[0]);
  given.forEach((row, index) => {
    if (typeof row === 'object' && row !== null && Array.isArray(row) === areArrays) return;
    throw invalidProp(`rows[${index}]`, `is ${describeValue(row)}`, 'Make every row an object, or every row an array.');
  });
  const rows = given.map((row) => (row instanceof Map ? Object.fromEntries(row) : row)) as Record<
    PropertyKey,
    unknown
  >[];
  const chosen = columns && itemsOf(columns, 'columns');
  chosen?.forEach((column, index) => {
    if (column == null || (typeof column === 'object' && column.key == null))
      throw invalidProp(`columns[${index}]`, 'has no `key`', 'Write each as a string, or as { key, title }.');
  });
  const keys = chosen?.map((column, index) => (typeof column === 'object' ? column.key : areArrays ? index : column));
  const pick = (from: typeof rows, by: readonly (string | number)[]): unknown[][] =>
    from.map((row) => by.map((key) => (row[key] === Reflect.get(Object.prototype, key, row) ? undefined : row[key])));
  const width = areArrays ? (given as unknown[][]).reduce((most, row) => Math.max(most, row.length), 0) : 0;
  if (chosen && keys) {
    if (width > keys.length && chosen.every((column) => typeof column !== 'object'))
      throw invalidProp('columns', `has ${keys.length} titles for rows of ${width} cells`, 'Give each cell a title.');
    const titles = chosen.map((column) => label(typeof column === 'object' ? (column.title ?? column.key) : column));
    return { titles, rows: pick(rows, keys) };
  }
  if (areArrays) {
    const places = Array.from({ length: width }, (_, index) => index);
    return { titles: places.map((place) => label(rows[0]![place] ?? '')), rows: pick(rows.slice(1), places) };
  }
  const titles = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  if (titles.length === 0 && rows.some((row) => !isPlainObject(row)))
    throw invalidProp('rows', 'are objects with no fields of their own', 'Name their getters in `columns`.');
  return { titles, rows: pick(rows, titles) };
}
