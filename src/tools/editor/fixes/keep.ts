// Fixes for the author who meant what they wrote.
import type { Source } from '../../../compile/source.js';
import type { ComponentElement, Content, Token } from '../../../compile/tokens.js';
import type { Fault, QuickFix } from './quick-fix.js';

/** Escapes a placeholder's brace or an unknown element's tags, so that they print. */
export function printAsText({ finding, source, tokens, start }: Fault): QuickFix | undefined {
  const token = tokens.find((one) => one.start <= start && start < one.end);
  if (!token) return undefined;
  const written = source.text.slice(token.start, token.end);
  let offsets: number[] = [];
  if (finding.code === 'unknown-name' && token.type === 'hole' && /^\{+\s*[\w$.]+\s*\}+$/.test(written))
    offsets = [...written.matchAll(/\{/g)].map(({ index }) => token.start + index);
  // An escaped tag's attributes become prose, in which a hole would be evaluated or lose its quotes.
  const isBareTag = token.type === 'tag' && token.start === start && !written.includes('{');
  if (isBareTag && finding.code === 'unknown-component') {
    const last = token.partner?.start ?? start;
    const isValue = (one: Token): boolean => one.type === 'hole' || (one.type === 'tag' && one.isComponent);
    // Escaped, the pair would guard no value.
    if (!tokens.some((one) => start < one.start && one.start < last && isValue(one)))
      offsets = [...new Set([start, last])];
  }
  // Where the advice is to mend a pair, the tag prints already, and an escape mends nothing.
  if (isBareTag && finding.code === 'unpaired-tag' && !token.partner && finding.fix.includes('\\<')) offsets = [start];
  const edits = offsets.map((at) => ({ start: at, end: at, text: '\\' }));
  return edits.length > 0 ? { title: 'Print it as text', edits, isAlternative: true } : undefined;
}

/** Adds the comment that allows a finding, on a line of its own, which prints nothing. */
export function ignoreIt({ finding, source, tokens, document, start }: Fault): QuickFix | undefined {
  const canBeIgnored = source.warnings.some((one) => one.start === start && one.code === finding.code);
  if (!canBeIgnored || !/\.mdx$/i.test(source.file.path) || start < (tokens[0]?.start ?? Infinity)) return undefined;
  const lineStart = (offset: number): number => source.offset({ line: source.position(offset).line, column: 1 });
  const blockAround = (offset: number): Token | undefined =>
    tokens.find((one) => (one.type !== 'text' || one.inert) && one.start < offset && offset < one.end);
  // Inside a fence, a tag or a hole it would be no comment. Before one, it covers the whole of it.
  const before = (offset: number): number => lineStart(blockAround(lineStart(offset))?.start ?? offset);
  const isSafe = (at: number): boolean => {
    const parent = elementsAround(document?.content ?? [], at).at(-1);
    return !blockAround(at) && !(parent && hasOneChild(source, parent));
  };
  const comment = (at: number, words: string, title: string): QuickFix | undefined => {
    const text = `${source.match(/[ \t]*/y, at)![0]}{/* ${words} */}\n`;
    return isSafe(at) ? { title, edits: [{ start: at, end: at, text }], isAlternative: true } : undefined;
  };
  const [outermost] = elementsAround(document?.content ?? [], start);
  return (
    comment(before(start), 'promptree-ignore', 'Allow it with promptree-ignore') ??
    (outermost &&
      comment(
        before(outermost.start),
        `promptree-ignore-file ${finding.code}`,
        `Allow ${finding.code} in this file with promptree-ignore-file`,
      ))
  );
}

/** The components among whose children an offset is, outermost first. */
function elementsAround(content: readonly Content[], offset: number): ComponentElement[] {
  const element = content.find(
    (one): one is ComponentElement => one.type === 'element' && one.tag.end <= offset && offset < one.end,
  );
  return element ? [element, ...elementsAround(element.children, offset)] : [];
}

/** Whether a component may be given a string or one value as its children, which a comment would make an element. */
function hasOneChild(source: Source, { children }: ComponentElement): boolean {
  const pieces = children.map(({ type, start, end }) => (type === 'text' ? source.text.slice(start, end) : 'x'));
  return !pieces.join('').trim().includes('\n');
}
