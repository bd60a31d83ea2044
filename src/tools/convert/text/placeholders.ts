import { parse } from '../../../compile/parse.js';
import type { Span } from '../../../compile/source.js';
import { type Change, escapeAt } from './draft.js';
import { noteOn, readTemplate } from './styles.js';

/** The placeholders of a text as holes, with the fields that they read. */
export interface Placeholders {
  /** The text that the changes are made to, which has lost the escapes of its template language. */
  text: string;
  changes: Change[];
  paths: string[][];
  /** What the user should look over. */
  notes: string[];
}

/** Finds `{x}`, `{{x}}` and `${x}`. Code has braces of its own, so there it takes more for them to count. */
export async function findPlaceholders(original: string, bodyStart: number): Promise<Placeholders> {
  const { text, placeholders: found, untranslated, isFormatString, notes } = readTemplate(original, bodyStart);
  const blocks = await codeBlocks(text, bodyStart);
  const placed = inBlocks(found, blocks);
  const inProse = new Set(placed.filter(({ block }) => !block).map(({ path, braces }) => `${braces}${path[0]}`));
  const result: Placeholders = { text, changes: [], paths: [], notes };
  /** An example of each style, by the marks that it starts with. */
  const styles = new Map<string, string>();
  const opened = new Set<Span>();
  const left = new Set<string>();
  const unguarded = new Set<string>();
  for (const { block, ...placeholder } of placed) {
    const { start, end, path, braces } = placeholder;
    const hole = `{data.${path.join('.')}}`;
    const code = block && asCodeComponent(text, block, placeholder, hole);
    const isOwnToCode =
      !isFormatString &&
      (braces === 1 ? !inProse.has(`1${path[0]}`) : /[=$]/.test(text[start - 1] ?? '') && !inProse.has(`2${path[0]}`));
    if (block && !code) (isOwnToCode ? left : unguarded).add(text.slice(start, end));
    if (block && !code && isOwnToCode) continue;
    result.changes.push(code ?? { kind: 'hole', start, end, text: hole });
    result.paths.push(path);
    const style = `${text[start]}${braces}`;
    if (!styles.has(style)) styles.set(style, text.slice(start, end));
    if (block && !code) opened.add(block);
  }
  for (const block of opened) result.changes.push(...escapeBothEnds(text, block));
  const written = ({ start, end }: Span): string => text.slice(start, end);
  const unread = inBlocks(untranslated, blocks).filter(
    (one) =>
      isFormatString || !one.block || /(?<![=$])\{[{%]/.test(text.slice(Math.max(0, one.start - 1), one.start + 2)),
  );
  result.notes.push(
    ...noteOn('The file mixes styles, and each was taken for a placeholder', styles.size > 1 ? styles.values() : []),
    ...noteOn('Left as text, since they are more than a name. Write them in JavaScript', unread.map(written)),
    ...noteOn('Left as text, since they stand in code', left),
    ...noteOn('A value could close the code around these, which <Code> would prevent', unguarded),
  );
  return result;
}

/** Some spans in order, each with the block that it starts in. */
export function inBlocks<One extends Span>(
  spans: readonly One[],
  blocks: readonly Span[],
): (One & { block: Span | undefined })[] {
  let next = 0;
  return spans.map((one) => {
    while ((blocks[next]?.end ?? Infinity) <= one.start) next++;
    return { ...one, block: (blocks[next]?.start ?? Infinity) <= one.start ? blocks[next] : undefined };
  });
}

/** The fences, code spans and HTML comments of a text. Its braces are blanked, so that no hole hides one. */
export async function codeBlocks(text: string, bodyStart: number): Promise<Span[]> {
  const { tokens } = await parse(
    'text.mdx',
    '.'.repeat(bodyStart).replace(/.$/, '\n') + text.slice(bodyStart).replace(/[{}]/g, '.'),
    [],
  );
  return tokens.filter((token) => token.type === 'text' && token.inert);
}

/** Makes prose of a fence or a span. With only its start escaped, its end would start another. */
export function escapeBothEnds(text: string, { start, end }: Span): Change[] {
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
