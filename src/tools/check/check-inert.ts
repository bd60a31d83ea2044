import type { Expression } from 'acorn';
import { readBraced } from '../../compile/javascript.js';
import { Source, type Span, type TextEdit } from '../../compile/source.js';
import { gatherNames } from '../../compile/syntax-tree.js';
import type { Attribute, TagToken, TextToken } from '../../compile/tokens.js';
import { INDEX_NAME } from '../../compile/unknown-name.js';
import type { ProseView } from './prose-view.js';

/** A stretch where nothing is evaluated. */
interface Region extends Span {
  where: string;
  fix: string;
  /** Whether it is an example of JavaScript or a kindred language, whose braces are its own. */
  isScript?: boolean;
  isQuoted?: boolean;
}

const PATH = /^\{\s*([\w$]+)(?:\??\.[\w$]+|\[\d+\])+\s*\}$/;
/** In quotes, where no code is quoted as an example, any expression counts. */
const STARTS_WITH_PATH = /^\{\s*([\w$]+)\??\.[^{}]*\}$/;
const SCRIPT_FENCE =
  /^[`~]+\s*(?:[cm]?[jt]sx?|javascript|typescript|mdx|vue|svelte|astro|html|py|python|c#|csharp|cs|kotlin|rust|ruby|dart|swift)\b/i;
const SCRIPT_TEXT = /^[ \t]*(?:const|let|var|function|import|export|return|def) .*[;={(]|=>|\bf["']/m;
/** Code that gives itself a `data`: `const data = …`, `const { data } = …`, `(data) =>`, `def f(data):`. */
const DECLARES_DATA =
  /\b(?:const|let|var) +(?:[[{][^=\n]{0,200})?\bdata\b[^=\n]{0,200}=(?! *\{data\b)|\b(?:function|def)\b[^\n(]{0,80}\([^)\n]{0,200}\bdata\b|[(,{] *data\b[^\n().]{0,200}\) *=>|\bdata *=>/;
const MAX_HOLE_LENGTH = 1000;
const MAX_BRACE_DEPTH = 3;

/** Finds holes in places where nothing is evaluated: a fence, a code span, a comment, a quoted prop or an `.md` file. */
export function checkInert(view: ProseView): void {
  const { source, document } = view;
  if (view.document.isProse) {
    const body = { start: document.frontMatter.end, end: source.text.length };
    look(view, { ...body, where: 'an .md file', fix: 'Rename the file to .mdx.', isScript: true });
    return;
  }
  for (const token of document.tokens) {
    if (token.type === 'text' && token.inert) look(view, regionOf(source, token));
    else if (token.type === 'tag') lookInAttributes(view, token);
  }
}

function regionOf(source: Source, { start, end }: TextToken): Region {
  const text = source.text.slice(start, end);
  if (text.startsWith('<')) return { start, end, where: 'a comment', fix: 'Use <Comment>.' };
  const isScript = SCRIPT_FENCE.test(text) || SCRIPT_TEXT.test(text);
  if (text.includes('\n')) return { start, end, where: 'a code fence', fix: 'Use <Code language="…">.', isScript };
  return { start, end, where: 'a code span', fix: 'Use <Code inline>.', isScript };
}

function lookInAttributes(view: ProseView, { attributes, isComponent }: TagToken): void {
  const where = isComponent ? 'a quoted prop' : 'a quoted attribute';
  const fix = 'Put the whole value in braces, with no quotes.';
  for (const attribute of attributes) {
    const { name, text, holes = [], start, end } = attribute;
    if (!text || name === 'when') continue;
    const evaluated = holes.filter((hole) => view.isInScope(/[\w$]+/.exec(view.lineAfter(hole.start))![0], hole.start));
    look(view, { start, end, where, fix, isQuoted: true }, new Set(evaluated.map((hole) => hole.start)));
    lookForPlaceholders(view, attribute, where);
    const [, root, field] = /^([\w$]+)\??\.([\w$]+)(?:\??\.[\w$]+)*$/.exec(text) ?? [];
    if (!root || !isMeantAsPath(view, root, field!, start)) continue;
    view.source.warn({
      code: 'missing-braces',
      start,
      end,
      problem: `\`${text}\` is not in braces, so it prints as written.`,
      fix: `Write ${name}={${text}}.`,
      edits: [{ start, end, text: `${name}={${text}}` }],
    });
  }
}

const PLACEHOLDER = /(?<![\\{$])(?:\{\{ *([\w$]+)((?:\.[\w$]+)*) *\}\}|\{([\w$]+)((?:\.[\w$]+)*)\})/g;

/** In prose, `{q}` and `{{data.q}}` are errors. In quotes they print, which is a slip if the prompt has such a value. */
function lookForPlaceholders(view: ProseView, { holes = [], start: from, end: to }: Attribute, where: string): void {
  const { source } = view;
  for (const match of source.text.slice(from, to).matchAll(PLACEHOLDER)) {
    const [written, root, rest] = [match[0], (match[1] ?? match[3])!, match[2] ?? match[4]];
    const [start, end] = [from + match.index, from + match.index + written.length];
    const mend = (text: string): { fix: string; edits?: TextEdit[] } =>
      where === 'a quoted prop'
        ? { fix: `Put the whole value in braces, with no quotes, and write ${text.slice(1, -1)} for the name.` }
        : { fix: `Write ${text}.`, edits: [{ start, end, text }] };
    const problem = `\`${written}\` is not evaluated in ${where}, and prints as written.`;
    if (view.isInScope(root, start)) {
      if (!holes.some((hole) => hole.start === start + 1)) continue;
      const doubled = 'A hole takes single braces, so the outer ones print.';
      source.warn({ code: 'accidental-hole', start, end, problem: doubled, ...mend(`{${root}${rest}}`) });
    } else if (view.fields.has(root))
      source.warn({ code: 'inert-hole', start, end, problem, ...mend(`{data.${root}${rest}}`) });
    else if (INDEX_NAME.test(root) && view.isInEach(start))
      source.warn({
        code: 'inert-hole',
        start,
        end,
        problem,
        fix: `Name the index on the <Each>, as in as="item, ${root}".`,
      });
  }
}

/** The endings of files and domains, as in `data.json` and `data.gov`, R's `data.frame`, and what any list or table has. */
const NOT_A_FIELD =
  /^(?:[A-Z].*|[cm]?[jt]sx?|jsonl?|[ct]sv|txt|mdx?|xml|ya?ml|toml|html?|pdf|xlsx?|docx?|zip|tar|gz|py|rb|go|rs|sh|sql|db|sqlite|parquet|pkl|bin|dat|log|png|jpe?g|com|org|net|gov|io|ai|frame|table|length|map|filter|forEach|get|shape|head)$/;

/**
 * Whether `root.field` outside braces is more likely a path that has lost them than a file's name or other text.
 * `isLocal` says that the JavaScript around it declares `root`.
 */
export function isMeantAsPath(view: ProseView, root: string, field: string, offset: number, isLocal = false): boolean {
  if (isLocal) return !NOT_A_FIELD.test(field);
  if (root === 'frontmatter') return field in view.document.frontMatter.meta;
  if (view.isRoot(root)) return view.fields.has(field) || (!view.shape && !NOT_A_FIELD.test(field));
  return view.isInScope(root, offset) && !NOT_A_FIELD.test(field);
}

function look(view: ProseView, region: Region, evaluated?: ReadonlySet<number>): void {
  const { source } = view;
  const isMarkdown = view.document.isProse;
  const text = source.text.slice(region.start, region.end);
  let reportedEnd = 0;
  let declaresData: boolean | undefined;
  for (const pair of bracePairs(text)) {
    const start = region.start + pair.start;
    // A pair ends after those inside it, and one finding is enough for them all.
    if (pair.start < reportedEnd || evaluated?.has(start)) continue;
    const written = text.slice(pair.start, pair.end);
    const hasDollar = text[pair.start - 1] === '$';
    const root = (region.isQuoted ? STARTS_WITH_PATH : PATH).exec(written)?.[1];
    const isCertain =
      !hasDollar && root !== undefined && root !== 'frontmatter' && (view.isRoot(root) || view.isBound(root, start));
    if (!isCertain && ((hasDollar && region.isScript) || !usesNameInScope(view, region, written, start))) continue;
    // The braces may read the `data` of the code that is shown, if the prompt knows of no such field.
    const field = region.isScript ? /\bdata\??\.([\w$]+)/.exec(written)?.[1] : undefined;
    if (field !== undefined && !view.fields.has(field)) {
      declaresData ??= DECLARES_DATA.test(text);
      if (declaresData) continue;
    }
    reportedEnd = pair.end;
    const ignore = isMarkdown ? '' : ' If that is meant, put {/* promptree-ignore */} on the line before.';
    source.warn({
      code: 'inert-hole',
      start,
      end: region.start + pair.end,
      problem: `\`${written.replace(/\s+/g, ' ')}\` is not evaluated in ${region.where}, and prints as written.`,
      fix: region.fix + ignore,
      severity: isCertain && !isMarkdown ? 'error' : undefined,
    });
  }
}

/** Matching braces, in the order of their ends. Long and deep pairs are left out, so that no text is parsed many times. */
function bracePairs(text: string): Span[] {
  const pairs: Span[] = [];
  const open: { start: number; depth: number }[] = [];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === '{') {
      open.push({ start: index, depth: 1 });
      continue;
    }
    const pair = open.pop();
    const outer = open.at(-1);
    if (!pair) continue;
    if (outer) outer.depth = Math.max(outer.depth, pair.depth + 1);
    if (pair.depth <= MAX_BRACE_DEPTH && index - pair.start < MAX_HOLE_LENGTH)
      pairs.push({ start: pair.start, end: index + 1 });
  }
  return pairs;
}

/** Whether braces would be a working hole in prose, and use a name of this prompt. */
function usesNameInScope(view: ProseView, region: Region, written: string, offset: number): boolean {
  if (!written.match(/[A-Za-z_$][\w$]*/g)?.some((name) => view.isInScope(name, offset))) return false;
  const expression = expressionIn(written);
  if (!expression) return false;
  const { references, declared } = gatherNames(expression);
  const free = references.filter(({ name }) => !declared.has(name));
  const own = free.filter(({ name }) => view.isInScope(name, offset));
  // A name that this prompt does not have shows that the code belongs to another program.
  if (free.some(({ name }) => !view.isInScope(name, offset) && !(name in globalThis))) return false;
  return own.some(({ name, end }) => {
    // `{ name }` with spaces is how an import or a destructuring is written.
    if (region.isScript && /^\{\s[\w$\s,]+\}$/.test(written)) return false;
    if (!view.isRoot(name)) return true;
    const field = /^\??\.([\w$]+)/.exec(written.slice(end))?.[1];
    if (field === undefined) return !region.isScript && expression.type === 'CallExpression';
    if (name === 'frontmatter') return field in view.document.frontMatter.meta && !region.isScript;
    return view.fields.has(field) || !(region.isScript || view.shape);
  });
}

function expressionIn(written: string): Expression | undefined {
  try {
    const read = readBraced(new Source('', written), 1, new Set());
    return 'expression' in read && read.end === written.length ? read.expression : undefined;
  } catch {
    // Its brackets nest too deeply for it to be a hole.
    return undefined;
  }
}
