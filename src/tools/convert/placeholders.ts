import { parse } from '../../compile/parse.js';
import type { Source, Span } from '../../compile/source.js';
import { type Change, escapeAt } from './draft.js';

/** A placeholder of another template language. */
interface Placeholder extends Span {
  /** Its name, or the steps of `user.name`. */
  path: string[];
  braces: number;
}

/** The placeholders of a text as holes, with the fields that they read. */
export interface Placeholders {
  changes: Change[];
  paths: string[][];
  /** What the user should look over. */
  notes: string[];
}

const PATH = '[\\p{L}_][\\p{L}\\p{N}_]*(?:\\.[\\p{L}_][\\p{L}\\p{N}_]*)*';
const PLACEHOLDER = new RegExp(
  `\\{\\{\\{ *(${PATH}) *\\}\\}\\}|\\{\\{ *\\$?(${PATH}) *\\}\\}|\\$\\{ *(${PATH}) *\\}|\\{(${PATH})\\}`,
  'gu',
);
/** Words of a template language's own, and names that no field may have. */
const NOT_A_FIELD = /^(?:else|end|this|true|false|null|__proto__|constructor|prototype)$/;
/** In `\frac{a}{b}`, `x^{n}` and Python's `\boxed{{x}}` the braces are LaTeX's. */
const TEX = /(?:(?<![\w:])\\(?![nrt]$)[A-Za-z]+(?:\{[^{}]*\})*|\^)$/;

/** Finds `{x}`, `{{x}}` and `${x}`. Code has braces of its own, so there it takes more for them to count. */
export async function findPlaceholders(source: Source, bodyStart: number): Promise<Placeholders> {
  const { text } = source;
  const found: Placeholder[] = [];
  const inTex = new Set<string>();
  for (const match of text.slice(bodyStart).matchAll(PLACEHOLDER)) {
    const start = bodyStart + match.index;
    const path = match
      .slice(1)
      .find(Boolean)!
      .replace(/^data\./, '')
      .split('.');
    if (path.some((step) => NOT_A_FIELD.test(step))) continue;
    if ((match[2] || match[4]) && TEX.test(text.slice(Math.max(0, start - 80), start))) {
      if (match[2]) inTex.add(match[0]);
      continue;
    }
    found.push({ start, end: start + match[0].length, path, braces: match[1] || match[2] ? 2 : 1 });
  }
  const blocks = await codeBlocks(source, bodyStart);
  let next = 0;
  const placed = found.map((one) => {
    while ((blocks[next]?.end ?? Infinity) <= one.start) next++;
    return { ...one, block: (blocks[next]?.start ?? Infinity) <= one.start ? blocks[next] : undefined };
  });
  const inProse = new Set(placed.filter(({ block }) => !block).map(({ path, braces }) => `${braces}${path[0]}`));
  const result: Placeholders = { changes: [], paths: [], notes: [] };
  const opened = new Set<Span>();
  const left = new Set<string>();
  const unguarded = new Set<string>();
  for (const { block, ...placeholder } of placed) {
    const { start, end, path, braces } = placeholder;
    const hole = `{data.${path.join('.')}}`;
    const code = block && asCodeComponent(text, block, placeholder, hole);
    const isOwnToCode =
      braces === 1 ? !inProse.has(`1${path[0]}`) : /[=$]/.test(text[start - 1] ?? '') && !inProse.has(`2${path[0]}`);
    if (block && !code) (isOwnToCode ? left : unguarded).add(text.slice(start, end));
    if (block && !code && isOwnToCode) continue;
    result.changes.push(code ?? { kind: 'hole', start, end, text: hole });
    result.paths.push(path);
    if (block && !code) opened.add(block);
  }
  for (const block of opened) result.changes.push(...escapeBothEnds(text, block));
  if (left.size) result.notes.push(`Left as text, since they stand in code: ${[...left].join(' ')}`);
  if (inTex.size) result.notes.push(`Left as text, since they follow a command of LaTeX: ${[...inTex].join(' ')}`);
  if (unguarded.size)
    result.notes.push(
      `A value could close the code around these, which <Code> would prevent: ${[...unguarded].join(' ')}`,
    );
  return result;
}

/** The fences, code spans and HTML comments of a text. Its braces are blanked, so that no hole hides one. */
async function codeBlocks({ text }: Source, bodyStart: number): Promise<Span[]> {
  const { tokens } = await parse(
    'text.mdx',
    '.'.repeat(bodyStart).replace(/.$/, '\n') + text.slice(bodyStart).replace(/[{}]/g, '.'),
    [],
  );
  return tokens.filter((token) => token.type === 'text' && token.inert);
}

/** Makes prose of a fence or a span. With only its start escaped, its end would start another. */
function escapeBothEnds(text: string, { start, end }: Span): Change[] {
  const code = text.slice(start, end);
  const closing = /^`[^`]+(`)$/.exec(code) ?? /^(?:```|~~~)[\s\S]*\n[ \t>]*(`{3,}|~{3,})$/.exec(code);
  return closing ? [escapeAt(text, start), escapeAt(text, end - closing[1]!.length)] : [];
}

/** A fence or a span that holds only a placeholder becomes `Code`, which no value can close. */
function asCodeComponent(text: string, block: Span, placeholder: Span, hole: string): Change | undefined {
  if (placeholder.start - block.start > 40 || block.end - placeholder.end > 4) return undefined;
  const before = text.slice(block.start, placeholder.start);
  const after = text.slice(placeholder.end, block.end);
  const change = (props: string): Change => ({
    kind: 'component',
    start: block.start,
    end: block.end,
    text: `<Code${props}>${hole}</Code>`,
  });
  if (before === '`' && after === '`') return change(' inline');
  const fence = /^```([\w+-]*)\n$/.exec(before);
  // `Code` sets its fence off by blank lines, so they must be there already.
  const isSetOff =
    /(?:^\n?|\n\n)$/.test(text.slice(Math.max(0, block.start - 2), block.start)) &&
    /^(?:\n\n|\n?$)/.test(text.slice(block.end, block.end + 2));
  if (!fence || after !== '\n```' || !isSetOff) return undefined;
  return change(fence[1] ? ` language="${fence[1]}"` : '');
}
