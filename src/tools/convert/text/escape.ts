import { type Document, parse } from '../../../compile/parse.js';
import type { Token } from '../../../compile/tokens.js';
import type { PromptError } from '../../../model/errors/prompt-error.js';
import { type Change, Draft, escapeAt } from './draft.js';

/** A text that is to print as it stands, apart from its placeholders. */
export interface Original {
  path: string;
  text: string;
  /** Where its front matter ends. */
  bodyStart: number;
  /** Its holes, and the escapes that open up the code around them. */
  placeholders: readonly Change[];
  /** The names of components, whose tags are not prose even with no partner. */
  components: ReadonlySet<string>;
  /** The capitalised names that its front matter will list as tags. */
  plainTags: readonly string[];
  /** How many characters may be read again in the search for needless escapes, in place of `MAX_PRUNING`. */
  pruning?: number;
}

/** An escape can bring to light what a hole or a tag had hidden, so it takes a few rounds to find them all. */
const MAX_ROUNDS = 20;
/** How many characters may be read again in the search for escapes that others have made needless. */
const MAX_PRUNING = 20_000_000;
/** What needs its escape whatever else is escaped: a placeholder, an entity, or a mark after a backslash. */
const ALWAYS_ESCAPED = /\{[ \w.]+\}|&|(?<=\\)[<>{}]/y;
const ANY_MARK = /[{<`&]|~(?=~~)|(?<=\\)[>}]|^(?:i(?=mport)|e(?=xport)|\/)|\\(?=\$?\{)/gm;

/** The text as `.mdx`. The scanner itself says what needs an escape, so no rule of the dialect is repeated here. */
export async function escapeText(original: Original): Promise<string> {
  const escapes = new Set<number>();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { missing, misplaced, limit } = await review(original, escapes);
    if (limit) break;
    if (missing.length + misplaced.length === 0) return draftOf(original, await prune(original, escapes)).text;
    for (const offset of misplaced) escapes.delete(offset);
    for (const offset of missing) escapes.add(offset);
  }
  return escapeEverything(original);
}

/** For text too tangled to be read: with every mark escaped, nothing in it is left to read. */
async function escapeEverything(original: Original): Promise<string> {
  const { text, bodyStart, placeholders } = original;
  const marked = new Draft(text, placeholders);
  const marks = [...marked.text.matchAll(ANY_MARK)].flatMap(({ index }) => marked.originOf(index) ?? []);
  const escapes = new Set(marks.filter((offset) => offset >= bodyStart));
  const { limit, missing } = await review(original, escapes);
  if (limit) throw limit;
  return draftOf(original, new Set([...escapes, ...missing])).text;
}

async function prune(original: Original, escapes: Set<number>): Promise<Set<number>> {
  let allowance = original.pruning ?? MAX_PRUNING;
  for (let size = Infinity; escapes.size < size; ) {
    size = escapes.size;
    for (const offset of [...escapes].sort((a, b) => a - b)) {
      ALWAYS_ESCAPED.lastIndex = offset;
      if (ALWAYS_ESCAPED.test(original.text)) continue;
      allowance -= original.text.length + 100 * escapes.size;
      if (allowance < 0) return escapes;
      escapes.delete(offset);
      const { missing, misplaced, limit } = await review(original, escapes);
      if (limit || missing.length + misplaced.length > 0) escapes.add(offset);
    }
  }
  return escapes;
}

function draftOf({ text, placeholders }: Original, escapes: ReadonlySet<number>): Draft {
  return new Draft(text, [...placeholders, ...[...escapes].map((offset) => escapeAt(text, offset))]);
}

/** What keeps a draft from printing the original, as offsets in the original. */
interface Review {
  /** Marks that need an escape. */
  missing: number[];
  /** Escapes that have ended up in code or in a tag, where they would print. */
  misplaced: number[];
  limit: PromptError | undefined;
}

async function review(original: Original, escapes: ReadonlySet<number>): Promise<Review> {
  const draft = draftOf(original, escapes);
  const faults: PromptError[] = [];
  const document = await parse(original.path, draft.text, faults, { plainTags: original.plainTags });
  const limit = faults.find(({ code }) => code === 'limit');
  if (draft.text.startsWith('\ufeff')) return { missing: [0], misplaced: [], limit };
  // Text between two rules can become YAML through what is written into it.
  if (document.frontMatter.end !== original.bodyStart)
    return { missing: [original.text.indexOf('-')], misplaced: [], limit };
  const missing = new Set([
    ...document.faulty,
    ...document.unpaired.filter(({ name }) => original.components.has(name.split('.')[0]!)).map(({ start }) => start),
  ]);
  const misplaced: number[] = [];
  const placeholders = new Set(draft.changes.filter(({ kind }) => kind !== 'escape').map(({ at }) => at));
  let next = 0;
  for (const token of document.tokens) {
    const isOwn = draft.originOf(token.start) === undefined;
    const mark = isOwn ? undefined : markToEscape(document, token, placeholders);
    if (mark !== undefined) missing.add(draft.originOf(mark) === undefined ? token.start : mark);
    for (; (draft.changes[next]?.at ?? Infinity) < token.end; next++) {
      const { at, kind, start } = draft.changes[next]!;
      const isRead =
        token.type === 'tag'
          ? holesIn(token).includes(at) || at === token.start
          : token.type !== 'text' && at === token.start;
      if (isRead || mark !== undefined) continue;
      if (kind === 'escape') misplaced.push(start);
      else missing.add(token.start);
    }
  }
  return { missing: [...missing].flatMap((offset) => draft.originOf(offset) ?? []), misplaced, limit };
}

function holesIn(token: Token & { type: 'tag' }): number[] {
  return token.attributes.flatMap(({ holes = [] }) => holes.map(({ start }) => start));
}

/** Where a token needs an escape so as to print as it is written, if it does. */
function markToEscape({ source }: Document, token: Token, placeholders: ReadonlySet<number>): number | undefined {
  const { start, end } = token;
  switch (token.type) {
    case 'text':
      return undefined;
    case 'literal':
      if (source.text[start] === '\\') return start + 1;
      return token.value === source.text.slice(start, end) ? undefined : start;
    case 'tag': {
      const isElement =
        token.isComponent && (token.form === 'self-closing' || (token.form === 'opening' && token.partner));
      const isEvaluated =
        token.attributes.some(({ expression }) => expression) || holesIn(token).some((at) => !placeholders.has(at));
      const closesOurs = token.partner && token.isComponent && placeholders.has(token.partner.start);
      return isElement || isEvaluated || closesOurs ? start : undefined;
    }
    default:
      return start;
  }
}
