import type { SourceFile } from '../../model/tree/site.js';

/** What makes prose print differently from how it was written. */
const ESCAPE = /\\|&#?\w+;/;

/**
 * Checks lines of prose against their files. Counting line breaks is not enough, as a hole or a comment may span lines,
 * a component's content may start below its tag, and `Truncate` takes lines out.
 */
export class ProseLines {
  private readonly files = new Map<SourceFile, { lines: string[]; found: Map<string, number | undefined> }>();

  /** The first line from `expected` on that holds this prose, if the file's text is known and one does. */
  find(file: SourceFile, expected: number, prose: string): number | undefined {
    if (file.source === undefined) return undefined;
    if (!this.files.has(file)) this.files.set(file, { lines: file.source.split('\n'), found: new Map() });
    const { lines, found } = this.files.get(file)!;
    const key = `${expected} ${prose}`;
    if (!found.has(key)) found.set(key, search(lines, expected, prose.trim()));
    return found.get(key);
  }
}

function search(lines: readonly string[], expected: number, prose: string): number | undefined {
  const first = lines[expected - 1] ?? '';
  if (first.includes(prose) || ESCAPE.test(first)) return expected;
  // Plain words are written as they print, even beside an escape or the marker of a cut.
  const words = prose.split(/[^\p{L}\p{N} ,]/u).reduce((longest, one) => (one.length > longest.length ? one : longest));
  const isCut = words.length >= 8;
  for (let index = expected - 1; index < lines.length; index++) {
    const line = lines[index]!;
    if (line.includes(prose) || (words !== '' && line.includes(words) && (isCut || ESCAPE.test(line))))
      return index + 1;
  }
  return undefined;
}
