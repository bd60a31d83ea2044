import { findFences } from '../../model/text/find-fences.js';
import { findTags } from '../../model/text/find-tags.js';
import type { Range } from './cut.js';

/** Which way a cut may move: back (-1) at the end of a kept start, or on (1) at the start of a kept end. */
type Direction = -1 | 1;

/** A tag or a fence's line, which is never split, and the one that it pairs with. */
interface Delimiter {
  start: number;
  end: number;
  partner?: Delimiter | undefined;
}

/** How far a cut may move to reach the edge of a line, and of a word. Neither takes over a fifth of what is kept. */
const REACH = { line: 200, word: 40 };

/** Knows where a flat text may be cut, and what must stay for its tags and fences to balance. */
export class CutPoints {
  private readonly text: string;
  private readonly runs: readonly Range[];
  private readonly delimiters: Delimiter[];
  private readonly segmenter = new Intl.Segmenter();

  constructor({ text, runs }: { text: string; runs: Range[] }) {
    this.text = text;
    this.runs = runs;
    this.delimiters = delimitersIn(text);
  }

  /** The nearest place for a cut: in a run of text, and inside no character, tag or fence line. -1 if there is none. */
  safe(offset: number, direction: Direction): number {
    const edge = direction < 0 ? 0 : 1;
    const character = this.characterAround(offset);
    let at = character[0] < offset ? character[edge] : offset;
    // Only a fence's lines overlap, and only with their neighbours.
    for (let index = Math.max(0, this.firstFrom(at) - 2); (this.delimiters[index]?.start ?? at) < at; index++) {
      const { start, end } = this.delimiters[index]!;
      if (at < end) at = edge ? end : start;
    }
    const run = direction < 0 ? this.runs.findLast(([start]) => start < at) : this.runs.find(([, end]) => end > at);
    if (!run) return -1;
    return direction < 0 ? Math.min(at, run[1]) : Math.max(at, run[0]);
  }

  /** Moves a cut to the edge of a line or a word, if one is near. `kept` is how much text it keeps. */
  tidy(at: number, direction: Direction, kept: number): number {
    const { text } = this;
    for (const [reach, isEdge] of [
      [REACH.line, (place: number) => text[direction < 0 ? place - 1 : place] === '\n'],
      [
        REACH.word,
        (place: number) =>
          /^\S\s$/.test(direction < 0 ? text[place - 1]! + text[place] : text[place]! + text[place - 1]),
      ],
    ] as const) {
      for (let moved = 0; moved <= Math.min(reach, kept / 5); moved++)
        if (isEdge(at + moved * direction)) return at + moved * direction;
    }
    return at;
  }

  /** The tags and fence lines between two cuts whose partners lie outside them. */
  needed(from: number, to: number): Range[] {
    const { delimiters, text } = this;
    // Few are outside the cut, and a huge text has a great many inside it.
    const outside = [...delimiters.slice(0, this.firstFrom(from)), ...delimiters.slice(this.firstFrom(to))];
    return outside
      .flatMap(({ partner }) => (partner && from <= partner.start && partner.start < to ? partner : []))
      .sort(byStart)
      .map(({ start, end }): Range => {
        // One that has a line to itself keeps it.
        const before = start > from && text[start - 1] === '\n' ? 1 : 0;
        const after = end < to && to < text.length && text[end] === '\n' ? 1 : 0;
        return [start - before, end + after];
      });
  }

  /** The index of the first delimiter that starts at an offset or after it. */
  private firstFrom(offset: number): number {
    let [low, high] = [0, this.delimiters.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.delimiters[middle]!.start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The character, as a reader sees one, at an offset. The segmenter is slow, so it gets only the text up to the nearest ASCII. */
  private characterAround(at: number): Range {
    const { text } = this;
    let [start, end] = [Math.max(0, at - 2), at + 2];
    while (start > 0 && text.charCodeAt(start) > 127) start--;
    while (text.charCodeAt(end) > 127) end++;
    const found = this.segmenter.segment(text.slice(start, end + 1)).containing(at - start);
    return found ? [start + found.index, start + found.index + found.segment.length] : [at, at];
  }
}

const byStart = (a: Delimiter, b: Delimiter): number => a.start - b.start;

function delimitersIn(text: string): Delimiter[] {
  const fenceLines: Delimiter[] = [];
  let outsideFences = '';
  let reached = 0;
  for (const { start, bodyStart, bodyEnd, end } of findFences(text)) {
    // The marker must not land on a fence's own line, so each takes the line breaks on both sides of it.
    const opening: Delimiter = { start: Math.max(start - 1, reached), end: bodyStart + 1 };
    opening.partner = {
      start: Math.max(bodyEnd - 1, bodyStart + 1),
      end: Math.min(end + 1, text.length),
      partner: opening,
    };
    fenceLines.push(opening, opening.partner);
    outsideFences += text.slice(reached, start).padEnd(end + 1 - reached);
    reached = end + 1;
  }
  const tags: Delimiter[] = findTags(outsideFences + text.slice(reached));
  return fenceLines.length ? fenceLines.concat(tags).sort(byStart) : tags;
}
