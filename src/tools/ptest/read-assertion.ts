import { suggest } from '../../model/errors/nearest.js';
import type { Site } from '../../model/tree/site.js';
import { isPlainObject } from '../../model/values/value-text.js';
import type { Path, RecordReader } from '../../node/files/record-reader.js';
import { ASSERTION_KEYS, ASSERTIONS } from './keys.js';

/** One thing that must hold of a prompt or of a reply. */
export interface Assertion {
  type: (typeof ASSERTIONS)[number];
  /** As it was typed; a list or a mapping as JSON. Empty for `snapshot` and `stable_prefix`. */
  value: string;
  /** The path of the field of the parsed reply that it is about. */
  field?: string | undefined;
  site: Site;
}

/** An assertion that takes its value from each row of a case's table. */
export interface ColumnAssertion extends Omit<Assertion, 'value'> {
  column: string;
}

/** Makes the error for a value that an assertion cannot use. */
export type Refuse = (problem: string, fix: string) => Error;

interface LongForm {
  type: string;
  value?: unknown;
  field?: unknown;
  column?: string;
}

/** Reads `{ type, value }`, or its short form `{ contains: value }`. A list is one assertion for each item, except in `equals`. */
export function readAssertion(
  reader: RecordReader,
  textOf: (path: Path) => string | undefined,
  given: unknown,
  at: Path,
): (Assertion | ColumnAssertion)[] {
  const keys = isPlainObject(given) && !('type' in given) ? Object.keys(given) : [];
  const [kind, ...others] = keys.filter((key) => ASSERTIONS.some((known) => known === key));
  if (others.length || (kind && keys.includes('value')))
    throw reader.error(at, 'This is more than one assertion.', 'Start each with its own `-`.');
  const short = kind ?? keys.find((key) => !Object.hasOwn(ASSERTION_KEYS, key));
  const { [short ?? 'value']: value, ...rest } = isPlainObject(given) ? given : {};
  const long = typeof given === 'string' ? { type: given } : short ? { ...rest, type: short } : given;
  const { type: name, field, column } = reader.read<LongForm>(long, at, ASSERTION_KEYS, ['type']);
  const type = ASSERTIONS.find((known) => known === name);
  if (!type) throw reader.error(at, `There is no assertion \`${name}\`.`, suggest(name, ASSERTIONS));
  const takesNoValue = type === 'snapshot' || type === 'stable_prefix';
  if (field !== undefined && (typeof field === 'object' || takesNoValue || type === 'includes_section'))
    throw reader.error(
      [...at, 'field'],
      `\`${type}\` cannot take this \`field\`.`,
      "Give an assertion about the reply a path, as in field: 'items[0].name'.",
    );
  if (type === 'stable_prefix' && (column !== undefined || typeof (value ?? true) !== 'boolean'))
    throw reader.error(at, '`stable_prefix` takes no value.', 'Write it alone, as in: - stable_prefix');
  if (takesNoValue) return value === false ? [] : [{ type, value: '', site: reader.site(at) }];
  const common = { type, field: field === undefined ? undefined : String(field) };
  if (column !== undefined) {
    if (value != null) throw reader.error(at, 'This has both a value and a `column`.', 'Remove one.');
    return [{ ...common, column, site: reader.site([...at, 'column']) }];
  }
  const valueAt = [...at, short ?? 'value'];
  const items = itemsOf(type, value);
  return items.map((item, index) => {
    const path = items === value ? [...valueAt, index] : valueAt;
    const refuse: Refuse = (problem, fix) => reader.error(path, problem, fix);
    // As a number, 1.50 would be looked for as 1.5.
    return { ...common, value: valueText(type, item, textOf(path), refuse), site: reader.site(path) };
  });
}

/** The values that an assertion is made with, one at a time. */
export function itemsOf(type: Assertion['type'], value: unknown): unknown[] {
  return type !== 'equals' && Array.isArray(value) && value.length ? value : [value];
}

/** An assertion's value as text, if it is one that the assertion can use. */
export function valueText(type: Assertion['type'], item: unknown, typed: string | undefined, refuse: Refuse): string {
  const isMissing = item === undefined || (item === null && typed === '');
  if (isMissing || (type !== 'equals' && (item === '' || typeof item === 'object')))
    throw refuse(`\`${type}\` needs a value.`, 'Write it in quotes, as in value: "{a}".');
  const text =
    typeof item === 'string' ? item : typeof item === 'object' ? JSON.stringify(item) : (typed ?? String(item));
  if (type === 'max_tokens' && !/^\d+$/.test(text))
    throw refuse('`max_tokens` is not a whole number.', 'Write it as in value: 500.');
  try {
    if (type === 'matches') patternOf(text);
  } catch (error) {
    throw refuse(`${(error as Error).message}.`, 'Correct it. In single quotes, YAML leaves `\\` alone.');
  }
  return text;
}

/** The pattern of a `matches` assertion: its text, or `/text/flags`. */
export function patternOf(value: string): RegExp {
  const [, source = value, flags] = /^\/(.+)\/([imsu]*)$/s.exec(value) ?? [];
  return new RegExp(source, flags);
}
