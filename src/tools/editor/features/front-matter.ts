import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import type { Span } from '../../../compile/source.js';

/** Keys or values, each with what it means. */
type Words = Readonly<Record<string, string>>;

const PROMPT_KEYS: Words = {
  name: "The prompt's name, which is put in kebab case. By default it is the file's.",
  group: 'Its place in a registry, as in `mail/orders`.',
  version: 'A version of your own, which is in `prompt.meta`.',
  description: 'What the prompt is for. It becomes a doc comment, and never prints.',
  schema: 'The fields of its data, one a line, as in `who: string`. A name that ends in `?` is optional.',
};

/** The settings of a field. */
export const FIELD_KEYS: Words = {
  type: 'Its type, as in `string` or `string[]`.',
  required: 'With `false`, it may be missing.',
  default: 'Its value when the data has none.',
  description: 'What it is. Editors show this.',
  enum: 'The values that it may have, as in `[low, high]`.',
  items: 'For a list, what each item is.',
  properties: 'For an object, its own fields.',
};

/** The types of a field. */
export const FIELD_TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'any'];

const KEY = /^(\s*)([\w$?.-]+):/;

/** Where the cursor is among the keys. It goes by indentation, since YAML that is half typed does not parse. */
interface Spot {
  /** The keys that hold the line. */
  path: string[];
  /** The keys of the lines beside it. */
  siblings: string[];
  /** Its line up to the cursor, and from there on. */
  before: string;
  after: string;
}

function spotAt(text: string, offset: number): Spot | undefined {
  const [first, ...above] = text.slice(0, offset).split('\n');
  let before = above.pop();
  if (first!.trimEnd() !== '---' || before === undefined || above.some((line) => line.trimEnd() === '---'))
    return undefined;
  const [after, ...below] = text.slice(offset).split('\n', 500);
  const indent = before.search(/\S|$/);
  const path: string[] = [];
  const siblings: string[] = [];
  let depth = indent;
  for (const line of above.toReversed()) {
    const [, space, key] = KEY.exec(line) ?? [];
    if (key !== undefined && space!.length === indent && depth === indent) siblings.push(key);
    if (key === undefined || space!.length >= depth) continue;
    path.unshift(key);
    depth = space!.length;
  }
  for (const line of below) {
    const [, space, key] = KEY.exec(line) ?? [];
    if (line.trimEnd() === '---' || (key !== undefined && space!.length < indent)) break;
    if (space?.length === indent) siblings.push(key!);
  }
  // Braces on the line hold keys as indentation does.
  while (/\{[^{}]*\}/.test(before)) before = before.replace(/\{[^{}]*\}/, '');
  const opened = before.split('{');
  for (const part of opened.slice(0, -1)) path.push(/([\w$?.-]+):\s*$/.exec(part)?.[1] ?? '');
  if (opened.length === 1) return { path, siblings, before: before.trimStart(), after: after! };
  const pairs = opened
    .at(-1)!
    .replace(/\[[^\]]*\]/g, '')
    .split(',');
  return {
    path,
    siblings: pairs.slice(0, -1).map((pair) => KEY.exec(pair)?.[2] ?? ''),
    before: pairs.at(-1)!.trimStart(),
    after: after!,
  };
}

/** What the keys are at a path: the prompt's, names of fields, the settings of a field, or the author's own. */
function levelOf(path: readonly string[]): 'prompt' | 'fields' | 'field' | 'other' {
  return path.reduce<ReturnType<typeof levelOf>>((level, key) => {
    if (level === 'prompt') return key === 'schema' ? 'fields' : 'other';
    if (level === 'fields' || (level === 'field' && key === 'items')) return 'field';
    return level === 'field' && key === 'properties' ? 'fields' : 'other';
  }, 'prompt');
}

function keysAt(path: readonly string[]): Words {
  return { prompt: PROMPT_KEYS, field: FIELD_KEYS, fields: {}, other: {} }[levelOf(path)];
}

/** The keys or values that can be typed at an offset. Nothing, if it is not in the front matter. */
export function completeFrontMatter(text: string, offset: number): CompletionItem[] | undefined {
  const spot = spotAt(text, offset);
  if (!spot) return undefined;
  const { path, siblings, before, after } = spot;
  const key = /^([\w$?.-]+):\s+\w*$/.exec(before)?.[1];
  if (key === undefined) {
    const keys = /^\w*$/.test(before) ? Object.entries(keysAt(path)) : [];
    return keys
      .filter(([label]) => !siblings.includes(label))
      .map(([label, value]) => ({
        label,
        kind: CompletionItemKind.Property,
        documentation: { kind: 'markdown', value },
        insertText: /^\w*:/.test(after) ? label : `${label}: `,
      }));
  }
  const isSetting = levelOf(path) === 'field';
  const isType = levelOf([...path, key]) === 'field' || (isSetting && key === 'type');
  const lists = FIELD_TYPES.filter((type) => type !== 'array').map((type) => `${type}[]`);
  const values = isType ? [...FIELD_TYPES, ...lists] : isSetting && key === 'required' ? ['true', 'false'] : [];
  return values.map((label) => ({ label, kind: CompletionItemKind.TypeParameter }));
}

/** The key of ours that stands at an offset in the front matter, with what it means. */
export function frontMatterKeyAt(
  text: string,
  offset: number,
): (Span & { markdown: string; isPartial?: never }) | undefined {
  const spot = spotAt(text, offset);
  const rest = spot && /^\w*$/.test(spot.before) ? /^\w*(?=:)/.exec(spot.after)?.[0] : undefined;
  if (rest === undefined) return undefined;
  const [keys, key] = [keysAt(spot!.path), spot!.before + rest];
  const end = offset + rest.length;
  return Object.hasOwn(keys, key) ? { start: end - key.length, end, markdown: keys[key]! } : undefined;
}
