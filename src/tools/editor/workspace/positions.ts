import type { Position, Range } from 'vscode-languageserver';
import type { Source, Span } from '../../../compile/source.js';
import type { Range as FindingRange } from '../../check/finding.js';

/**
 * Converts between the protocol's positions and offsets in a `Source`. Both count UTF-16 units and take CRLF for one
 * line end, so they differ only by a byte-order mark that the editor has kept.
 */
export class Positions {
  private readonly source: Source;
  private readonly mark: number;

  /** `text` is what the source was made from. */
  constructor(source: Source, text: string) {
    this.source = source;
    this.mark = text.startsWith('\ufeff') ? 1 : 0;
  }

  offset({ line, character }: Position): number {
    const { source } = this;
    const start = source.offset({ line: line + 1, column: 1 });
    const end = source.text.indexOf('\n', start);
    return Math.min(start + Math.max(0, character - (line === 0 ? this.mark : 0)), end < 0 ? source.text.length : end);
  }

  position(offset: number): Position {
    const { line, column } = this.source.position(offset);
    return this.at(line, column);
  }

  range({ start, end }: Span): Range {
    return { start: this.position(start), end: this.position(end) };
  }

  /** The range of a finding. */
  rangeOf({ line, column, endLine, endColumn }: FindingRange): Range {
    return { start: this.at(line, column), end: this.at(endLine, endColumn) };
  }

  private at(line: number, column: number): Position {
    return { line: line - 1, character: column - 1 + (line === 1 ? this.mark : 0) };
  }
}

/** The positions in a checked prompt. */
export function positionsOf({ document, text }: { document: { source: Source }; text: string }): Positions {
  return new Positions(document.source, text);
}
