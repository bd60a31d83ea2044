// Fixes for the author who meant what they wrote.
import type { Token } from '../../../compile/tokens.js';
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
  if (isBareTag && (finding.code === 'unknown-component' || (finding.code === 'unpaired-tag' && !token.partner)))
    offsets = token.partner ? [start, token.partner.start] : [start];
  const edits = offsets.map((at) => ({ start: at, end: at, text: '\\' }));
  return edits.length > 0 ? { title: 'Print it as text', edits, isAlternative: true } : undefined;
}

/** Adds the comment that allows a finding, on a line of its own, which prints nothing. */
export function ignoreIt({ finding, source, tokens, start }: Fault): QuickFix | undefined {
  const canBeIgnored = source.warnings.some((one) => one.start === start && one.code === finding.code);
  if (!canBeIgnored || !/\.mdx$/i.test(source.file.path) || start < (tokens[0]?.start ?? Infinity)) return undefined;
  const lineStart = (offset: number): number => source.offset({ line: source.position(offset).line, column: 1 });
  const blockAround = (offset: number): Token | undefined =>
    tokens.find((one) => (one.type !== 'text' || one.inert) && one.start < offset && offset < one.end);
  // Inside a fence, a tag or a hole it would be no comment. Before one, it covers the whole of it.
  const at = lineStart(blockAround(lineStart(start))?.start ?? start);
  if (blockAround(at)) return undefined;
  const text = `${source.match(/[ \t]*/y, at)![0]}{/* promptree-ignore */}\n`;
  return { title: 'Allow it with promptree-ignore', edits: [{ start: at, end: at, text }], isAlternative: true };
}
