import { type CsvError, type Info, parse } from 'csv-parse/sync';
import { Source } from '../../compile/source.js';
import { detailsOf, PromptError } from '../../model/errors/prompt-error.js';
import type { Site } from '../../model/tree/site.js';
import { MAX_DATA_SIZE, parseJsonLine } from './read-data.js';
import { readText } from './read-text.js';

/** One row of a table, by the names of its columns. */
export interface Row {
  values: Record<string, unknown>;
  site: Site;
  /** Set where semicolons part the cells, which spreadsheets do where a comma is the decimal mark. */
  hasSemicolons?: boolean;
}

/** How many lines at the top of a table may be a title and its notes. */
const TITLE_LINES = 5;

/** Reads JSON Lines, if the file's name ends so, or else CSV with a header. Rows with nothing in them are passed over. */
export function readRows(path: string): { rows: Row[]; isText: boolean } {
  const source = new Source(path, readText(path, MAX_DATA_SIZE));
  const isText = !/\.(jsonl|ndjson)$/i.test(path);
  return { rows: isText ? csvRows(source) : jsonRows(source), isText };
}

function jsonRows({ text, file }: Source): Row[] {
  return text.split('\n').flatMap((line, index) => {
    const site = { file, line: index + 1, column: 1 };
    try {
      return line.trim() ? { values: parseJsonLine(file.path, line), site } : [];
    } catch (error) {
      const { code, problem, column = 1 } = error as PromptError;
      throw new PromptError(code, problem, { ...detailsOf(error), site: { ...site, column } });
    }
  });
}

function csvRows(source: Source): Row[] {
  const { separator, records: all } = csvRecords(source);
  const [header, ...records] = all;
  if (!header) return [];
  const filled = ({ cells }: typeof header): number => cells.filter((cell) => cell.trim() !== '').length;
  const wider = records.slice(0, TITLE_LINES).find((record) => filled(record) > 1);
  // pandas writes the number of each row in a first column that has no name.
  const hasRowNumbers = header.cells[0] === '' && records.every(({ cells }) => /^\d+$/.test(cells[0]!));
  if (filled(header) === 1 && wider && !hasRowNumbers) {
    const problem = `Line ${header.site.line} has one cell and line ${wider.site.line} has ${filled(wider)}, so the first line reads as a title.`;
    const fix =
      'Remove every line above the names of the columns. If there is one column, quote each cell that holds the separator.';
    throw invalid(problem, fix, header.site);
  }
  const names = header.cells.map((name) => name.trim());
  const repeated = names.find((name, index) => name !== '' && names.indexOf(name) < index);
  if (repeated) throw invalid(`There are two columns named \`${repeated}\`.`, 'Rename one.', header.site);
  return records.map(({ cells, site }) => {
    const stray = cells.findIndex(
      (cell, index) => !names[index] && cell.trim() !== '' && !(hasRowNumbers && index === 0),
    );
    if (stray >= 0) {
      const fix = `Name every column on line ${header.site.line}, with no title above, and quote a cell that holds the separator.`;
      throw invalid(`Column ${stray + 1} has a value and no name.`, fix, site);
    }
    if (cells.length <= names.findLastIndex(Boolean)) {
      const problem = `The row has ${cells.length} of the header's ${names.findLastIndex(Boolean) + 1} cells.`;
      throw invalid(problem, 'Add a separator for each empty cell, and quote a cell that has a line break.', site);
    }
    const values = Object.fromEntries(names.flatMap((name, index) => (name ? [[name, cells[index]]] : [])));
    return { values, site, hasSemicolons: separator === ';' };
  });
}

function csvRecords({ text, file }: Source): { separator: string; records: { cells: string[]; site: Site }[] } {
  // Excel reads the separator from such a first line, and some programs write one for it.
  const [hint = '', stated] = /^"?sep=(.)"?$/im.exec(text.slice(0, text.indexOf('\n'))) ?? [];
  const body = text.slice(hint.length);
  const separator = stated ?? separatorOf(body);
  let parsed: { record: string[]; info: Info }[];
  try {
    // A header such as `name, city` shows that the space after a separator is no part of a cell.
    const [header = ''] = firstLines(body);
    const ltrim = header.includes(`${separator} `);
    const rtrim = ltrim && header.includes(` ${separator}`);
    const options = { record_delimiter: '\n', relax_column_count: true, info: true, ltrim, rtrim };
    parsed = parse(body, { ...options, delimiter: separator }) as never;
  } catch (error) {
    const { message, lines } = error as CsvError;
    const fix = 'Put a cell that holds a quote in quotes, and double each quote inside it.';
    throw invalid(`The CSV cannot be read: ${message.split(':')[0]}.`, fix, { file, line: Number(lines), column: 1 });
  }
  const records = parsed.flatMap(({ record: cells }, index) => {
    const line = (parsed[index - 1]?.info.lines ?? 0) + 1;
    return cells.some((cell) => cell.trim() !== '') ? { cells, site: { file, line, column: 1 } } : [];
  });
  return { separator, records };
}

/** The separator that the header has most of. Where a comma is the decimal mark, spreadsheets write semicolons. */
function separatorOf(text: string): string {
  const [first = '', ...later] = firstLines(text);
  const count = (line: string, mark: string): number => line.split(mark).length - 1;
  const most = [',', ';', '\t', '|'].reduce((best, mark) => (count(first, mark) > count(first, best) ? mark : best));
  if (count(first, most) > 0 || later.length < 2) return most;
  // The first line is a title, and not the name of the only column, if the rows below it have equally many cells.
  const [one, other] = later.slice(-2) as [string, string];
  const parts = (mark: string): boolean => count(one, mark) > 0 && count(one, mark) === count(other, mark);
  return (!/; |;$/.test(one) && [';', '\t'].find(parts)) || most;
}

/** The first lines that are not blank, with a letter in place of each quoted cell. */
function firstLines(text: string): string[] {
  return (
    text
      .slice(0, 100_000)
      .replace(/"[^"]*"/g, 'x')
      .match(/\S.*/g) ?? []
  ).slice(0, TITLE_LINES + 1);
}

function invalid(problem: string, fix: string, site: Site): PromptError {
  return new PromptError('invalid-data', problem, { fix, site });
}
