import { isMap, parseDocument, stringify } from 'yaml';
import { parse } from '../../../compile/parse.js';
import type { Source, SourceSite } from '../../../compile/source.js';
import { detailsOf, type PromptError } from '../../../model/errors/prompt-error.js';
import { escapedPairs } from '../../check/escaped-pairs.js';
import type { Change } from './draft.js';
import { escapeText } from './escape.js';
import { findPlaceholders } from './placeholders.js';
import { noteOn } from './styles.js';

/** How to convert a text. */
export interface ConvertOptions {
  /** The names of the components that the prompt can use without importing them. */
  components: ReadonlySet<string>;
  /** Whether `{x}`, `{{x}}` and `${x}` become holes. */
  placeholders: boolean;
}

/** A text as an `.mdx` file. */
export interface Converted {
  text: string;
  /** The names of the fields that its placeholders became. */
  fields: string[];
  /** What the user should look over. */
  notes: string[];
}

/** Turns a text into an `.mdx` file that prints what the text prints as an `.md` file. `path` names it in errors. */
export async function convertText(path: string, text: string, options: ConvertOptions): Promise<Converted> {
  const { source, bodyStart } = await readAsMarkdown(path, text);
  const { changes, paths, notes, ...read } = options.placeholders
    ? await findPlaceholders(source.text, bodyStart)
    : { text: source.text, changes: [], paths: [], notes: [] };
  const plainTags = tagsAround(read.text, bodyStart, changes);
  const escaped = await escapeText({
    path: `${path}.mdx`,
    text: read.text,
    bodyStart,
    placeholders: changes,
    components: options.components,
    plainTags,
  });
  if (paths.length === 0) return { text: escaped, fields: [], notes };
  const schema = schemaOf(paths);
  const converted = withKeys(escaped.slice(0, bodyStart), schema, plainTags) + escaped.slice(bodyStart);
  const unguarded = escapedPairs(await parse(`${path}.mdx`, converted, [])).map(({ name }) => `<${name}>`);
  return {
    text: converted,
    notes: [
      ...notes,
      ...noteOn('These tags had to be escaped, so a value could close them', unguarded),
      ...noteOnMalformedPairs(read.text, changes),
    ],
    fields: Object.keys(schema),
  };
}

/** The capitalised tags that are opened before a placeholder and closed after it. Escaped, they would guard nothing. */
export function tagsAround(text: string, bodyStart: number, changes: readonly Change[]): string[] {
  const holes = changes.filter(({ kind }) => kind !== 'escape');
  const opened = new Map<string, number>();
  const names = new Set<string>();
  let passed = 0;
  for (const { 1: slash, 2: name = '', index } of text.slice(bodyStart).matchAll(/<(\/?)([A-Z]\w*)(?=[\s>])/g)) {
    while ((holes[passed]?.start ?? Infinity) < bodyStart + index) passed++;
    if (!slash) opened.set(name, opened.get(name) ?? passed);
    else if ((opened.get(name) ?? passed) < passed) names.add(name);
  }
  // A placeholder in code may have become this component.
  if (holes.some(({ kind }) => kind === 'component')) names.delete('Code');
  return [...names];
}

/** A note on pairs such as `<Source text>…</Source text>` around a placeholder. With its space, that is no closing tag. */
export function noteOnMalformedPairs(text: string, changes: readonly Change[]): string[] {
  const holes = changes.filter(({ kind }) => kind !== 'escape');
  const opened = new Map<string, number>();
  const pairs: string[] = [];
  let passed = 0;
  for (const { 1: slash, 2: words = '', index } of text.matchAll(
    /<(\/?)(\p{L}[\p{L}\p{N}_-]*(?: [\p{L}\p{N}_-]+)+)>/gu,
  )) {
    while ((holes[passed]?.start ?? Infinity) < index) passed++;
    if (!slash) opened.set(words, passed);
    else if ((opened.get(words) ?? passed) < passed) pairs.push(`<${words}>`);
  }
  return noteOn("A tag's name cannot hold a space, so a value could close these. Join the words with _", pairs);
}

/** How many values of one front matter may be given the quotes that they lack. */
const MAX_REPAIRS = 50;

/** Other tools read `globs: *.ts`, which is not YAML. Such a value gets its quotes, and any other fault is thrown. */
async function readAsMarkdown(path: string, original: string): Promise<{ source: Source; bodyStart: number }> {
  for (let text = original, repairs = 0; ; repairs++) {
    const faults: PromptError[] = [];
    const { source, frontMatter } = await parse(path, text, faults, { isProse: true });
    if (!faults[0]) return { source, bodyStart: frontMatter.end };
    const edit = (detailsOf(faults[0])?.site as SourceSite | undefined)?.edits?.[0];
    if (!edit || repairs === MAX_REPAIRS) throw faults[0];
    text = source.text.slice(0, edit.start) + edit.text + source.text.slice(edit.end);
  }
}

interface Fields {
  [name: string]: 'string' | { properties: Fields };
}

function schemaOf(paths: readonly string[][]): Fields {
  const schema: Fields = Object.create(null);
  for (const path of paths) {
    let fields = schema;
    for (const step of path.slice(0, -1)) {
      const known = fields[step];
      const field = typeof known === 'object' ? known : { properties: Object.create(null) as Fields };
      fields[step] = field;
      fields = field.properties;
    }
    fields[path.at(-1)!] ??= 'string';
  }
  return schema;
}

/** Front matter with the fields that its schema lacks, and its plain tags. Where it can, it leaves what is there as it was typed. */
function withKeys(frontMatter: string, schema: Fields, plainTags: readonly string[]): string {
  const [, opening = '---\n', yaml = '', closing = '---\n'] =
    /^(\s*---.*\n)([\s\S]*)^(---.*\n?)/m.exec(frontMatter) ?? [];
  const document = parseDocument(yaml);
  const { contents } = document;
  if (
    !document.has('schema') &&
    !document.has('plainTags') &&
    (!contents || (isMap(contents) && !contents.flow && !/^\s/.test(yaml.replace(/^\n+/, ''))))
  )
    return opening + yaml + stringify({ schema, ...(plainTags.length > 0 && { plainTags }) }) + closing;
  if (!isMap(document.get('schema'))) document.set('schema', document.createNode({}));
  for (const [name, field] of Object.entries(schema))
    if (![name, `${name}?`].some((key) => document.hasIn(['schema', key]))) document.setIn(['schema', name], field);
  if (plainTags.length > 0)
    document.set('plainTags', [...new Set([document.toJS().plainTags ?? [], plainTags].flat())]);
  return opening + document.toString({ lineWidth: 0 }) + closing;
}
