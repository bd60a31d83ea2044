import { nameFromPath } from '../../compile/compile.js';
import { parseYaml } from '../../compile/parse-yaml.js';
import { Source } from '../../compile/source.js';
import { suggest } from '../../model/errors/nearest.js';
import type { FieldSchema } from '../../model/schema/fields-schema.js';
import type { Site } from '../../model/tree/site.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { MAX_YAML_SIZE } from '../../node/files/read-data.js';
import { readText } from '../../node/files/read-text.js';
import { type Path, RecordReader } from '../../node/files/record-reader.js';

const ASSERTIONS = ['contains', 'not_contains', 'matches', 'max_tokens', 'includes_section', 'snapshot'] as const;

/** One thing that must hold of a prompt or of a reply. */
export interface Assertion {
  type: (typeof ASSERTIONS)[number];
  /** As it was typed. Empty for a snapshot. */
  value: string;
  site: Site;
}

/** Which model is asked, and how. */
export interface ModelOptions {
  model?: string | undefined;
  temperature?: number | undefined;
  max_tokens?: number | undefined;
}

/** A model to ask. The name `mock` asks none. */
export interface Provider extends ModelOptions {
  name: string;
  base_url?: string | undefined;
  site?: Site | undefined;
}

/** One set of data, and what must hold with it. */
export interface TestCase {
  name: string;
  /** The prompt's name: the case's own `template`, the file's, or else the test file's name. */
  template: { name: string; site: Site };
  variables: Record<string, unknown>;
  /** Laid over each provider's. */
  options: ModelOptions;
  assertions: Assertion[];
  site: Site;
}

/** A `.ptest` file. */
export interface TestFile {
  path: string;
  providers: Provider[];
  cases: TestCase[];
}

const TEXT: FieldSchema = { type: 'string' };
const LIST: FieldSchema = { type: 'array' };
const FILE = { template: TEXT, description: {}, providers: LIST, test_cases: LIST };
const MAPPING: FieldSchema = { type: 'object' };
const CASE = { name: {}, description: {}, template: TEXT, variables: MAPPING, options: MAPPING, assertions: LIST };
const OPTIONS: Record<string, FieldSchema> = {
  model: TEXT,
  temperature: { type: 'number' },
  max_tokens: { type: 'integer' },
};
const PROVIDER = { name: TEXT, base_url: TEXT, ...OPTIONS };

/** Reads a `.ptest` file. A key that it does not know is an error, since a misspelt assertion would always pass. */
export function readTestFile(path: string): TestFile {
  const source = new Source(path, readText(path, MAX_YAML_SIZE));
  const yaml = parseYaml(source, 'invalid-test');
  const reader = new RecordReader(source, 'invalid-test', yaml.offsetOf);
  const file = reader.read<{ template?: string; providers?: unknown[]; test_cases: unknown[] }>(yaml.value, [], FILE, [
    'test_cases',
  ]);
  if (file.test_cases.length === 0) throw reader.error(['test_cases'], 'There are no test cases.', 'Add one.');
  const template = file.template ?? nameFromPath(path);
  const counts = new Map<string, number>();
  const cases = file.test_cases.map((given, index): TestCase => {
    const at = ['test_cases', index];
    type Given = { name: unknown; template?: string; variables?: object; options?: object; assertions?: unknown[] };
    const own = reader.read<Given>(given, at, CASE, ['name']);
    const name = String(own.name);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return {
      name: count > 1 ? `${name} (${count})` : name,
      template: {
        name: own.template ?? template,
        site: reader.site(own.template ? [...at, 'template'] : ['template']),
      },
      variables: { ...own.variables },
      options: reader.read(own.options ?? {}, [...at, 'options'], OPTIONS),
      assertions: (own.assertions ?? []).flatMap((one, place) =>
        readAssertion(reader, yaml.textOf, one, [...at, 'assertions', place]),
      ),
      site: reader.site(at),
    };
  });
  const providers = (file.providers ?? []).map((given, index): Provider => {
    const at = ['providers', index];
    const provider = reader.read<Provider>(typeof given === 'string' ? { name: given } : given, at, PROVIDER, ['name']);
    return { ...provider, site: reader.site(at) };
  });
  return { path, providers, cases };
}

/** Reads `{ type, value }`, or its short form `{ contains: value }`. A list of values is one assertion for each. */
function readAssertion(
  reader: RecordReader,
  textOf: (path: Path) => string | undefined,
  given: unknown,
  at: Path,
): Assertion[] {
  const keys = isPlainObject(given) ? Object.keys(given) : [];
  const isShort = keys.length === 1 && keys[0] !== 'type';
  type Long = { type: string; value?: unknown };
  const { type, value }: Long =
    typeof given === 'string'
      ? { type: given }
      : isShort
        ? { type: keys[0]!, value: Object.values(given as object)[0] }
        : reader.read<Long>(given, at, { type: TEXT, value: {}, description: {} }, ['type']);
  const known = ASSERTIONS.find((name) => name === type);
  if (!known) throw reader.error(at, `There is no assertion \`${type}\`.`, suggest(type, ASSERTIONS));
  if (known === 'snapshot') return value === false ? [] : [{ type: known, value: '', site: reader.site(at) }];
  const valueAt = [...at, isShort ? type : 'value'];
  const items =
    Array.isArray(value) && value.length ? value.map((item, index) => [item, [...valueAt, index]]) : [[value, valueAt]];
  return (items as [unknown, Path][]).map(([item, path]) => {
    if (item == null || item === '' || typeof item === 'object')
      throw reader.error(path, `\`${type}\` needs a value.`, 'Write it in quotes, as in value: "{a}".');
    // As a number, 1.50 would be looked for as 1.5.
    const text = typeof item === 'string' ? item : (textOf(path) ?? String(item));
    if (known === 'max_tokens' && !/^\d+$/.test(text))
      throw reader.error(path, '`max_tokens` is not a whole number.', 'Write it as in value: 500.');
    try {
      if (known === 'matches') patternOf(text);
    } catch (error) {
      throw reader.error(path, `${(error as Error).message}.`, 'Correct it. In single quotes, YAML leaves `\\` alone.');
    }
    return { type: known, value: text, site: reader.site(path) };
  });
}

/** The pattern of a `matches` assertion: its text, or `/text/flags`. */
export function patternOf(value: string): RegExp {
  const [, source = value, flags] = /^\/(.+)\/([imsu]*)$/s.exec(value) ?? [];
  return new RegExp(source, flags);
}
