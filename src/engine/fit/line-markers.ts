// The markdown that a cut must leave on an author's line, so that the line's values stay in their quote, item or cell.

import { markersOf } from '../../model/text/markers.js';
import type { Line, Part } from '../../model/tree/layout.js';

/** A part of a line, or a piece of a part. A marker is a quote's or an item's marker, or a pipe of a row. */
export interface LinePiece {
  part: Part;
  isMarker: boolean;
}

/** A line's parts, with its markers apart from its other text. `holeText` gives the text of a hole. */
export function splitMarkers({ container, parts }: Line, holeText: (hole: number) => string): LinePiece[] {
  if (!container) return parts.map((part) => ({ part, isMarker: false }));
  const head: string[] = [];
  for (const [index, part] of parts.entries()) {
    const next = parts[index + 1];
    const mayBeNumber = typeof part === 'number' && typeof next === 'string' && /^[.)][ \t]/.test(next);
    const text = mayBeNumber ? /^\d+$/.exec(holeText(part))?.[0] : part;
    if (typeof text !== 'string') break;
    head.push(text);
  }
  let remaining = markersOf(head.join('')).length;
  return parts.flatMap((part, index): LinePiece[] => {
    const length = Math.min(remaining, head[index]?.length ?? 0);
    remaining -= length;
    if (typeof part !== 'string') return [{ part, isMarker: length > 0 }];
    const rest = container === 'row' ? part.slice(length).split(/( ?(?<!\\)\| ?)/) : [part.slice(length)];
    // Markers and other text alternate in this list.
    return [part.slice(0, length), ...rest].flatMap((text, at) => (text ? { part: text, isMarker: at % 2 === 0 } : []));
  });
}

/**
 * Where a value is `left` on a line that continues a list item, and the cut took the item's first line, moves the item's
 * marker to the value's line. `whole` is the lines before the cut, and `holeText` gives a hole's text before the cut.
 */
export function restoreItems(
  whole: readonly Line[],
  left: Line[],
  holeText: (hole: number) => string,
  isLeft: (hole: number) => boolean,
): void {
  left.forEach((line, index) => {
    const { container, indent = '', parts } = line;
    if (container !== 'continued' || !parts.some((part) => typeof part === 'number' && isLeft(part))) return;
    const marker = itemAbove(whole, index, holeText);
    if (!marker || itemAbove(left, index, (hole) => (isLeft(hole) ? holeText(hole) : ''))) return;
    const restored = [marker.trimStart() + indent.slice(marker.length), ...parts];
    const outer = /^[ \t]*/.exec(marker)![0];
    left[index] = { ...line, container: 'marked', indent: outer, parts: restored, hollow: false, glued: true };
  });
}

/** The indentation and the markers of the item that a line continues, if the nearest row with less indentation is an item. */
function itemAbove(lines: readonly Line[], index: number, holeText: (hole: number) => string): string | undefined {
  const depth = lines[index]!.indent?.length ?? 0;
  const textOf = (part: Part): string => {
    if (typeof part !== 'number') return typeof part === 'string' ? part : '<>';
    // A hole may be the item's number. No other text of a value matters here.
    return /^\d*$/.exec(holeText(part))?.[0] ?? '<>';
  };
  for (let above = index - 1; above >= 0; above--) {
    const { indent = '', parts } = lines[above]!;
    const rows = (indent + parts.map(textOf).join('')).split('\n');
    const row = rows.findLast((text) => text.slice(0, depth).trim() !== '');
    if (row !== undefined) return markersOf(row).trim() ? markersOf(row) : undefined;
  }
  return undefined;
}
