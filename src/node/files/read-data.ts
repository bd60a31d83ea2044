import { Source } from '../../compile/source.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isIgnoredAt } from '../../model/errors/slip.js';
import { warningText } from '../../model/errors/warning.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { parseJson } from './parse-json.js';
import { decodeText, readText, tooLarge } from './read-text.js';

/** The most bytes of JSON that a data file may hold. */
export const MAX_DATA_SIZE = 128 * 2 ** 20;

/** YAML takes tens of times its size in memory to parse. */
export const MAX_YAML_SIZE = 8 * 2 ** 20;

/** A file that a program wrote may have the same slip on every line. */
const MAX_WARNINGS = 20;

type Warn = (warning: string) => void;

/** For the command line: reads a prompt's data from a JSON or YAML file, or from standard input for `-`. */
export async function readData(path: string): Promise<Record<string, unknown>> {
  const warn: Warn = (warning) => process.stderr.write(`warning: ${warning}\n`);
  if (path === '-') return parseData('standard input', decodeText(await readInput(), 'standard input'), warn);
  return parseData(path, readText(path, /\.ya?ml$/i.test(path) ? MAX_YAML_SIZE : MAX_DATA_SIZE), warn);
}

/** Gives `warn` each of a source's warnings as one line, unless a `promptree-ignore` comment covers it. */
export function reportWarnings(source: Source, warn: Warn): void {
  let given = 0;
  for (const { code, start, problem, fix } of source.warnings) {
    const site = source.site(start);
    if (isIgnoredAt(site, code)) continue;
    if (given++ === MAX_WARNINGS) {
      warn(`${source.file.path}: There are more such warnings, from line ${site.line} on.`);
      return;
    }
    warn(warningText(problem, fix, site));
  }
}

/** Parses data as JSON or YAML: by the name's ending, or else by how the text starts. */
export async function parseData(name: string, text: string, warn?: Warn): Promise<Record<string, unknown>> {
  if (/\.(csv|tsv)$/i.test(name)) throw isTable(name);
  const source = new Source(name, text);
  const isJson = /\.json$/i.test(name) || (!/\.ya?ml$/i.test(name) && /^\s*(\{\s*["}]|\[)/.test(source.text));
  if (!isJson && text.length > MAX_YAML_SIZE) throw tooLarge(name, MAX_YAML_SIZE);
  if (isJson) return asRecord(parseJson(source, 'invalid-data'), source);
  const { value, warnings } =
    (await import('../../compile/read-yaml-quickly.js')).readYamlQuickly(source) ??
    (await import('../../compile/parse-yaml.js')).parseYaml(source, 'invalid-data');
  // YAML reads the lines of a table as one string.
  if (typeof value === 'string' && /^.*[,;\t].*\n.*[,;\t]/.test(source.text)) throw isTable(name);
  for (const warning of warnings) source.warn(warning);
  if (warn) reportWarnings(source, warn);
  return asRecord(value ?? {}, source);
}

function isTable(path: string): PromptError {
  return new PromptError('invalid-data', 'The data is a table, such as CSV, and one render takes JSON or YAML.', {
    fix: 'To render each row, save the rows as JSON Lines and add --jsonl, or name the table under `cases` in a .ptest file.',
    site: { file: { path }, line: 1, column: 1 },
  });
}

/** Parses one line of JSON Lines as a prompt's data. */
export function parseJsonLine(name: string, text: string): Record<string, unknown> {
  const source = new Source(name, text);
  return asRecord(parseJson(source, 'invalid-data'), source);
}

function asRecord(data: unknown, source: Source): Record<string, unknown> {
  if (isPlainObject(data)) return data;
  throw source.error(0, 'invalid-data', 'The data is not an object.', 'Put it under a key, as in {"items": […]}.');
}

async function readInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > MAX_DATA_SIZE) throw tooLarge('standard input', MAX_DATA_SIZE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
