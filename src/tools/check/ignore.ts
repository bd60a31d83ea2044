import type { Source, Span } from '../../compile/source.js';
import { type Finding, fromWarning } from './finding.js';

/** A comment of JSX, JavaScript or YAML that starts with the word. */
const IGNORE = /(?:\/\*|\/\/|#)\s{0,80}promptree-ignore(-file)?\b([^\n*]*)/g;

/**
 * A source's warnings as findings, less those that a comment allows. `promptree-ignore` covers the rest of its line and
 * the next, with the whole of any of `blocks` that starts there. `promptree-ignore-file` covers the codes that it names, or all.
 */
export function unignoredWarnings(source: Source, blocks: readonly Span[]): Finding[] {
  if (source.warnings.length === 0) return [];
  const lineOf = (offset: number): number => source.position(offset).line;
  const lines = new Set<number>();
  const codes = new Set<string>();
  for (const { 1: isForFile, 2: rest, index } of source.text.matchAll(IGNORE)) {
    if (isForFile) for (const code of rest!.match(/[a-z]+(?:-[a-z]+)*/g) ?? ['*']) codes.add(code);
    else lines.add(lineOf(index)).add(lineOf(index) + 1);
  }
  for (const { start, end } of blocks.filter((block) => lines.has(lineOf(block.start))))
    for (let line = lineOf(start); line <= lineOf(end); line++) lines.add(line);
  return source.warnings
    .filter(({ code, start }) => !codes.has('*') && !codes.has(code) && !lines.has(lineOf(start)))
    .map((warning) => fromWarning(source, warning));
}
