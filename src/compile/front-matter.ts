import type { PromptError } from '../model/errors/prompt-error.js';
import type { FieldSchema } from '../model/schema/fields-schema.js';
import { isPlainObject } from '../model/values/value-text.js';
import { readFields } from './fields.js';
import type { ParsedYaml } from './parse-yaml.js';
import type { Source } from './source.js';
import { spellingsIn } from './yaml-scalars.js';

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

const OPENING = /((?:[ \t]*\n)*)---[ \t]*\n/y;
const CLOSING = /(?<=\n)---[ \t]*(?:\n|$)/g;
/** The first line with content is a plain key, or there is none. */
const PLAINLY_YAML = /^(?:[ \t]*(?:#[^\n]*)?\n)*(?:$|[ \t]*(?:\{|(?:[\w$.-]+|"[^"\n]*"|'[^'\n]*'):\s))/;
/** The first line with content is a key of one word, or a known one that has lost its colon. */
const STARTS_WITH_KEY = /^(?:[ \t]*(?:#[^\n]*)?\n)*(?:[^\s:#*-][^\s:]*:(?!\n\n)|(?:name|description|schema)\b)/;
/** A line with a key that only front matter would have. */
export const KNOWN_KEY = /^(?:name|group|version|description|schema|model|globs):(?:\s|$)/m;

/** Reads the YAML at the top of a file. It is only ever data. Other text between two rules is prose. */
export async function readFrontMatter(source: Source): Promise<FrontMatter> {
  const none: FrontMatter = { meta: {}, fields: undefined, end: 0, offsetOf: () => 0 };
  const opening = source.match(OPENING, 0);
  const closing = opening && source.match(CLOSING, opening[0].length);
  if (!closing) return none;
  const start = opening[0].length;
  const end = closing.index + closing[0].length;
  const text = source.text.slice(start, closing.index);
  const isCertain = (!opening[1] && PLAINLY_YAML.test(text)) || (STARTS_WITH_KEY.test(text) && KNOWN_KEY.test(text));
  if (!isCertain && !text.includes(':')) return none;
  // The YAML parser takes longer to load than the whole compiler, and many prompts have no front matter.
  const { parseYaml } = await import('./parse-yaml.js');
  let yaml: ParsedYaml;
  try {
    yaml = parseYaml(source, 'front-matter', start, closing.index);
  } catch (error) {
    if (!isCertain) return none;
    source.report(error as PromptError);
    return { ...none, end };
  }
  if (isCertain && typeof yaml.value !== 'string') return withSchema(source, yaml, end);
  if (!isPlainObject(yaml.value)) return none;
  const entries = Object.entries(yaml.value);
  if (!isPhrase(entries[0]?.[0] ?? '') && !entries.every(isSentence)) return withSchema(source, yaml, end);
  source.warn({
    code: 'front-matter-prints',
    start: opening[1]!.length,
    end: start - 1,
    problem: 'The text between these rules reads as sentences, so it prints and is not front matter.',
    fix: 'If it is front matter, start the file with it, and put its first key in quotes.',
  });
  return none;
}

/** Whether a key is too long for one, or holds markdown. */
function isPhrase(key: string): boolean {
  return key.split(' ').length > 3 || /\*\*|`/.test(key);
}

/** Whether a key and its value are prose that happens to be YAML, as in `Important rule: never guess.` */
function isSentence([key, value]: [string, unknown]): boolean {
  return !/^\p{Ll}/u.test(key) && typeof value === 'string' && /[.!?。！？]$/.test(value);
}

function withSchema(source: Source, yaml: ParsedYaml, end: number): FrontMatter {
  const meta = (yaml.value ?? {}) as Record<string, unknown>;
  for (const warning of yaml.warnings) source.warn(warning);
  source.typedNumber = (path) => {
    const holder = path.slice(0, -1).reduce<unknown>((outer, key) => Object(outer)[key], meta);
    return spellingsIn(Object(holder))?.get(path.at(-1)!);
  };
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
  return { meta, fields, end, offsetOf: yaml.offsetOf };
}
