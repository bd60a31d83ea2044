import { alignWrapped, alignWritten, type Span } from './align.js';
import type { Piece } from './pieces.js';
import { ProseLines } from './prose-lines.js';

/** A range of the rendered text, and what made it. Indentation and line breaks of the layout lie in no range. */
export interface TraceRange {
  start: number;
  end: number;
  /** The author's prose, a value, what a guard put in place of a value's character, or a component's markup. */
  kind: 'prose' | 'value' | 'guard' | 'markup';
  file?: string | undefined;
  line?: number | undefined;
  /** The id of the innermost section. */
  section?: string | undefined;
}

/**
 * Finds each piece in the finished text. The pieces come in the text's order, and the printer only adds
 * white space and guards to them, so one forward pass is enough and printing itself pays nothing.
 * A wrapped block is traced by itself first, as its `wrap` may do anything.
 */
export function traceText(text: string, pieces: readonly Piece[], lines = new ProseLines()): TraceRange[] {
  const ranges: TraceRange[] = [];
  let at = 0;
  for (const piece of pieces) {
    const spans = alignWritten(piece.text, piece.guard, text, at);
    project(rangesIn(piece, lines), spans, ranges);
    at = spans.at(-1)?.end ?? at;
  }
  return ranges;
}

/** The ranges of a piece's own text. */
function rangesIn(piece: Piece, lines: ProseLines): TraceRange[] {
  const { text, kind, site, section, block } = piece;
  const range = (start: number, end: number, line = site?.line): TraceRange => ({
    start,
    end,
    kind,
    file: site?.file.path,
    line,
    section,
  });
  if (block) return withMarkup(block, lines, range);
  if (kind !== 'prose' || !site) return [range(0, text.length)];
  let start = 0;
  let expected = site.line;
  return text.split('\n').map((prose) => {
    const line = lines.find(site.file, expected, prose) ?? expected;
    expected = line + (site.runsOn ? 1 : 0);
    const from = start;
    start += prose.length + 1;
    return range(from, Math.min(start, text.length), line);
  });
}

/** The ranges of a block's content, and between them whatever its `wrap` added. */
function withMarkup(
  block: NonNullable<Piece['block']>,
  lines: ProseLines,
  markup: (start: number, end: number) => TraceRange,
): TraceRange[] {
  const content: TraceRange[] = [];
  project(traceText(block.plain, block.pieces, lines), alignWrapped(block), content);
  const ranges: TraceRange[] = [];
  let at = 0;
  const fill = (end: number): void => {
    const added = block.text.slice(at, end);
    if (added.trim()) ranges.push(markup(end - added.trimStart().length, at + added.trimEnd().length));
  };
  for (const range of content) {
    fill(range.start);
    ranges.push(range);
    at = range.end;
  }
  fill(block.text.length);
  return ranges;
}

/** Adds to `output` the places where ranges of a source text ended up. */
function project(ranges: readonly TraceRange[], spans: readonly Span[], output: TraceRange[]): void {
  let first = 0;
  for (const range of ranges) {
    while (first < spans.length && spans[first]!.to <= range.start) first++;
    for (let index = first; index < spans.length && spans[index]!.from < range.end; index++) {
      const { from, to, start, end, isChanged } = spans[index]!;
      if (isChanged && from < range.start) continue;
      // Written out, since spreading `range` is slower over the many ranges of a large table.
      const placed: TraceRange = {
        start: isChanged ? start : start + Math.max(0, range.start - from),
        end: isChanged ? end : end - Math.max(0, to - range.end),
        kind: isChanged && range.kind !== 'markup' ? 'guard' : range.kind,
        file: range.file,
        line: range.line,
        section: range.section,
      };
      if (placed.start < placed.end) append(output, placed);
    }
  }
}

/** Neighbours of one origin are joined, unless they are values or guards, each of which is a thing of its own. */
function append(ranges: TraceRange[], range: TraceRange): void {
  const last = ranges.at(-1);
  const { kind, file, line, section } = range;
  const isAlike = last?.kind === kind && last.file === file && last.line === line && last.section === section;
  if (isAlike && last.end === range.start && (kind === 'prose' || kind === 'markup')) last.end = range.end;
  else ranges.push(range);
}
