import { Source } from '../../compile/source.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { parseJson } from './parse-json.js';
import { decodeText, readText, tooLarge } from './read-text.js';

/** The most bytes of JSON that a data file may hold. */
export const MAX_DATA_SIZE = 128 * 2 ** 20;

/** YAML takes about a hundred times its size in memory to parse. */
export const MAX_YAML_SIZE = 8 * 2 ** 20;

/** Reads a prompt's data from a JSON or YAML file, or from standard input for `-`. */
export async function readData(path: string): Promise<Record<string, unknown>> {
  if (path === '-') return parseData('standard input', decodeText(await readInput(), 'standard input'));
  return parseData(path, readText(path, /\.ya?ml$/i.test(path) ? MAX_YAML_SIZE : MAX_DATA_SIZE));
}

/** Parses data as JSON or YAML: by the name's ending, or else by how the text starts. */
export async function parseData(name: string, text: string): Promise<Record<string, unknown>> {
  const source = new Source(name, text);
  const isJson = /\.json$/i.test(name) || (!/\.ya?ml$/i.test(name) && /^\s*(\{\s*["}]|\[)/.test(source.text));
  if (!isJson && text.length > MAX_YAML_SIZE) throw tooLarge(name, MAX_YAML_SIZE);
  const data = isJson
    ? parseJson(source, 'invalid-data')
    : ((await import('../../compile/parse-yaml.js')).parseYaml(source, 'invalid-data').value ?? {});
  return asRecord(data, source);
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
