import type { PromptError } from '../model/errors/prompt-error.js';
import type { FieldSchema } from '../model/schema/fields-schema.js';
import { readFields } from './fields.js';
import type { ParsedYaml } from './parse-yaml.js';
import type { Source } from './source.js';

/** A file's front matter. */
export interface FrontMatter {
  meta: Record<string, unknown>;
  /** Its `schema` key as JSON Schema. */
  fields: FieldSchema | undefined;
  /** Where the body starts. */
  end: number;
  /** Where the key at a path stands in the file. */
  offsetOf(path: readonly string[]): number;
}

const BLOCK = /---[ \t]*\n((?:[^\n]*\n)*?)---[ \t]*(?:\n|$)/y;
/** The first line with content is a key, or there is none. Anything else is prose between two rules. */
const LOOKS_LIKE_YAML = /^(?:[ \t]*(?:#[^\n]*)?\n)*(?:$|[ \t]*(?:\{|(?:[\w$.-]+|"[^"\n]*"|'[^'\n]*'):\s))/;

/** Reads the YAML at the top of a file. It is only ever data. */
export async function readFrontMatter(source: Source): Promise<FrontMatter> {
  const block = source.match(BLOCK, 0);
  if (!block || !LOOKS_LIKE_YAML.test(block[1]!)) return { meta: {}, fields: undefined, end: 0, offsetOf: () => 0 };
  const start = block[0].indexOf('\n') + 1;
  // The YAML parser takes longer to load than the whole compiler, and many prompts have no front matter.
  const { parseYaml } = await import('./parse-yaml.js');
  let yaml: ParsedYaml;
  try {
    yaml = parseYaml(source, 'front-matter', start, start + block[1]!.length);
  } catch (error) {
    source.report(error as PromptError);
    return { meta: {}, fields: undefined, end: block[0].length, offsetOf: () => 0 };
  }
  const meta = (yaml.value ?? {}) as Record<string, unknown>;
  // As a number, version 1.10 would be 1.1.
  const version = yaml.textOf(['version']);
  if (typeof meta.version === 'number' && version !== String(meta.version)) meta.version = version;
  const fail = (path: readonly string[], problem: string, fix: string): Error =>
    source.error(yaml.offsetOf(path), 'front-matter', problem, fix);
  let fields: FieldSchema | undefined;
  try {
    if (meta.schema != null) fields = readFields(meta.schema, ['schema'], fail);
  } catch (error) {
    source.report(error as PromptError);
  }
  return { meta, fields, end: block[0].length, offsetOf: yaml.offsetOf };
}
