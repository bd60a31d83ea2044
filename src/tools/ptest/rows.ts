import { shapeOf } from '../../engine/schema/shape.js';
import { suggest } from '../../model/errors/nearest.js';
import { locate, PromptError } from '../../model/errors/prompt-error.js';
import { warningText } from '../../model/errors/warning.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import type { StandardSchema } from '../../model/schema/standard-schema.js';
import type { Site } from '../../model/tree/site.js';
import { misspeltColumn, usualSpelling } from '../../node/files/cell-types.js';
import { numbersAsTyped } from '../../node/files/numbers-as-typed.js';
import { type Row, readRows } from '../../node/files/read-rows.js';
import { conformerFor } from '../../providers/reply/conform.js';
import { plainValue, writtenFrom } from '../../providers/reply/written.js';
import { type Assertion, type ColumnAssertion, itemsOf, type Refuse, valueText } from './read-assertion.js';

/** The row of a table that a case was made from. */
export interface CaseRow extends Row {
  /** Whether its values are cells of CSV, which have no types. */
  isText: boolean;
  /** The columns that assertions take their values from. */
  asserted: string[];
}

/** A case for each row of the table at a path, with the assertions that the row fills in. With no table, one case. */
export function rowsOfCase(
  path: string | undefined,
  given: (Assertion | ColumnAssertion)[],
  site: Site,
): { row?: CaseRow; assertions: Assertion[] }[] {
  const fromColumns = given.filter((one) => 'column' in one);
  if (path === undefined) {
    if (!fromColumns[0]) return [{ assertions: given as Assertion[] }];
    throw refuseAt(fromColumns[0].site)('`column` needs a table.', 'Give the case one, as in cases: tickets.csv.');
  }
  const { rows, isText } = readTable(path, site);
  const columns = new Set(rows.flatMap(({ values }) => Object.keys(values)));
  for (const { column, site: at } of fromColumns)
    if (!columns.has(column)) throw refuseAt(at)(`The table has no column \`${column}\`.`, suggest(column, columns));
  const asserted = fromColumns.map(({ column }) => column);
  return rows.map((row) => ({
    row: { ...row, isText, asserted },
    assertions: given.flatMap((one) => ('column' in one ? filledIn(one, row, isText) : one)),
  }));
}

/** A case's data: its row laid over its variables. A cell of CSV takes the type that the prompt's schema gives its column. */
export function dataOf(
  { variables: given, row }: { variables: Record<string, unknown>; row?: CaseRow },
  schema: StandardSchema | undefined,
): Record<string, unknown> {
  const variables = numbersAsTyped(given, schema);
  if (!row) return variables;
  const shape = shapeOf(schema);
  const fields = (shape?.properties ?? {}) as Record<string, JsonSchema>;
  const required = (shape?.required ?? []) as string[];
  const entries = Object.entries(row.values).filter(([name, cell]) => {
    if (shape && row.asserted.includes(name) && !Object.hasOwn(fields, name)) return false;
    if (!row.isText || cell !== '') return true;
    // An empty cell is a missing value, unless the prompt needs a text there and nothing else gives one.
    return !Object.hasOwn(variables, name) && (!shape || (required.includes(name) && fields[name]?.type === 'string'));
  });
  const values = Object.fromEntries(
    entries.map(([name, cell]) => [name, row.isText ? usualSpelling(name, String(cell), fields, row) : cell]),
  );
  const typed = row.isText && shape ? plainValue(conformerFor(shape, false)(writtenFrom(values)).value) : values;
  return { ...variables, ...(typed as object) };
}

/** The warning for a column that the prompt would ignore, though its name is almost that of a field. */
export function columnWarning(row: CaseRow, schema: StandardSchema | undefined): string | undefined {
  const columns = Object.keys(row.values).filter((name) => !row.asserted.includes(name));
  const fields = Object.keys(shapeOf(schema)?.properties ?? {}).filter((name) => !row.asserted.includes(name));
  const [column, field] = misspeltColumn(columns, fields) ?? [];
  if (column === undefined) return undefined;
  const problem = `The prompt's schema has no field \`${column}\`, and the table has no column \`${field}\`.`;
  return warningText(problem, `Rename the column to \`${field}\`.`, { file: row.site.file, line: 1, column: 1 });
}

function readTable(path: string, site: Site): ReturnType<typeof readRows> {
  if (!/\.(csv|tsv|txt|jsonl|ndjson)$/i.test(path))
    throw refuseAt(site)('`cases` does not name a CSV or JSON Lines file.', 'Save the table as .csv, .tsv or .jsonl.');
  try {
    const table = readRows(path);
    if (table.rows.length) return table;
  } catch (error) {
    if ((error as PromptError).code !== 'file') throw locate(error, site);
    const fix = 'Give its path from the folder of this file.';
    throw new PromptError('file', (error as PromptError).problem, { fix, site });
  }
  throw refuseAt(site)('The table has no rows.', 'Add one. The first line of CSV names the columns.');
}

/** An empty cell asks nothing of its row. */
function filledIn({ column, ...rest }: ColumnAssertion, { values, site }: Row, isText: boolean): Assertion[] {
  const given = Object.hasOwn(values, column) ? values[column] : undefined;
  const cell = isText ? (given as string).trim() || undefined : given;
  if (cell === undefined) return [];
  return itemsOf(rest.type, cell).map((item) => ({
    ...rest,
    value: valueText(rest.type, item, undefined, refuseAt(site)),
    site,
  }));
}

function refuseAt(site: Site): Refuse {
  return (problem, fix) => new PromptError('invalid-test', problem, { fix, site });
}
