import { typesOf } from '../../engine/schema/shape.js';
import { nearest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { folded } from '../../providers/reply/named-value.js';
import type { Row } from './read-rows.js';

/** The boolean that a word in a table stands for, if any. */
function booleanOf(text: string): boolean | undefined {
  if (/^(true|yes|1)$/i.test(text)) return true;
  return /^(false|no|0)$/i.test(text) ? false : undefined;
}

/** A cell of CSV in the spelling of JSON, where its field takes a boolean or a number and people spell those otherwise. */
export function usualSpelling(name: string, cell: string, fields: Record<string, JsonSchema>, row: Row): string {
  const field = Object.hasOwn(fields, name) ? name : Object.keys(fields).find((one) => folded(one) === folded(name));
  const types = field === undefined ? [] : typesOf(fields[field]);
  const text = cell.trim();
  if (types.includes('string')) return cell;
  if (!types.includes('number') && !types.includes('integer'))
    return types.includes('boolean') ? String(booleanOf(text) ?? cell) : cell;
  if (/^-?\d+$/.test(text)) {
    if (Number.isSafeInteger(Number(text))) return String(Number(text));
    const problem = `\`${name}\` is ${text}, which has more digits than a number can hold.`;
    throw new PromptError('invalid-test', problem, { fix: 'Make the field a string in the schema.', site: row.site });
  }
  if (!row.hasSemicolons) return cell;
  // Where a comma may be the decimal mark, `1.200` and `1,200` may each be more than a thousand, or little more than one.
  if (/^-?[1-9]\d{0,2}(?:(?:\.\d{3})+|,\d{3})$/.test(text)) {
    const problem = `\`${name}\` is ${text}, which is not the same number in every country.`;
    const fix = 'Write it with a decimal point and no mark for thousands, as in 1200 or 1.2.';
    throw new PromptError('invalid-test', problem, { fix, site: row.site });
  }
  return /^-?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+),\d+$/.test(text) ? text.replaceAll('.', '').replace(',', '.') : cell;
}

/** The first column that no field has and that is spelt almost as a field with no column is, together with that field. */
export function misspeltColumn(columns: readonly string[], fields: readonly string[]): [string, string] | undefined {
  // A column is matched to its field without regard to case, spaces and dashes.
  const [given, declared] = [new Set(columns.map(folded)), new Set(fields.map(folded))];
  const unfilled = fields.filter((field) => !given.has(folded(field)));
  for (const column of columns) {
    const meant = declared.has(folded(column)) ? undefined : nearest(column, unfilled);
    if (meant !== undefined) return [column, meant];
  }
  return undefined;
}
