import { parse } from 'csv-parse/sync';
import { Table } from 'promptree/core';
import { createElement } from 'react';
import { decode } from './decode.js';
import { group } from './group.js';
import { passagesOf } from './text.js';
import { UnreadableFile } from './unreadable-file.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LENIENT = { relax_column_count: true, relax_quotes: true, skip_records_with_empty_values: true };

/** The passages of a CSV file: tables of a few rows, each with the header. Cells stay as they were written. */
export function readCsv(bytes, { encoding }) {
  const records = recordsOf(decode(bytes, encoding));
  // A spreadsheet often has a title above its header.
  const widths = records.map(({ record }) => record.findLastIndex((cell) => cell.trim()) + 1);
  const start = Math.max(
    0,
    widths.findIndex((width) => width > 1),
  );
  const above = passagesOf(
    records
      .slice(0, start)
      .map(({ record }) => record[0])
      .join('\n'),
  );
  if (records.length - start < 2) throw new UnreadableFile('It needs a header and at least one row.');
  const header = records[start].record;
  const rows = records.slice(start + 1).map(({ record, info }, index) => {
    if (widths[start + 1 + index] <= header.length) return header.map((_, column) => record[column] ?? '');
    const problem = `Line ${info.lines} has ${record.length} cells, and the header has ${header.length}.`;
    throw new UnreadableFile(`${problem} Quote a cell that holds the separator, or remove what is above the header.`);
  });
  let done = 0;
  const tables = group(rows, (row) => row.join(' | ').length).map((some) => {
    const metadata = { rows: `${done + 1}-${done + some.length}` };
    done += some.length;
    const table = [header, ...some];
    return { content: createElement(Table, { rows: table }), searchText: table.flat().join(' '), metadata };
  });
  return [...above, ...tables];
}

function recordsOf(text) {
  // Excel reads, and some programs write, a first line that names the separator.
  const stated = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  try {
    return parse(text, { ...LENIENT, delimiter: stated ?? delimiterOf(text), from_line: stated ? 2 : 1, info: true });
  } catch (cause) {
    throw new UnreadableFile(`It is not valid CSV. ${cause.message}.`, { cause });
  }
}

/** The separator that splits most of the first lines into the same number of cells, and of equals into the most. */
function delimiterOf(text) {
  const tries = DELIMITERS.map((delimiter) => {
    const sample = parse(text, { ...LENIENT, delimiter, to: 50, skip_records_with_error: true });
    const widths = sample.map((record) => record.length).filter((width) => width > 1);
    return { delimiter, width: widths[0] ?? 0, lines: widths.filter((width) => width === widths[0]).length };
  });
  return tries.sort((a, b) => b.lines - a.lines || b.width - a.width)[0].delimiter;
}
