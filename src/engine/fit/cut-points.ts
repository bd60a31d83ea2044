import { findFences } from '../../model/text/find-fences.js';
import { findTags } from '../../model/text/find-tags.js';
import type { Range } from './cut.js';

/** Which way a cut may move: back (-1) at the end of a kept start, or on (1) at the start of a kept end. */
type Direction = -1 | 1;

/** A tag or a fence's line, which is never split, and the offset of the one that it pairs with. */
interface Delimiter {
  range: Range;
  partner: number | undefined;
}

/** How far a cut may move to reach the edge of a line, and of a word. Neither takes over a fifth of what is kept. */
const REACH = { line: 200, word: 40 };

/** Knows where a flat text may be cut, and what must stay for its tags and fences to balance. */
export class CutPoints {
  private readonly text: string;
  private readonly runs: readonly Range[];
  private readonly delimiters: Delimiter[];
  private readonly characters: Intl.Segments;

  constructor({ text, runs }: { text: string; runs: Range[] }) {
    this.text = text;
    this.runs = runs;
    this.delimiters = delimitersIn(text);
    this.characters = new Intl.Segmenter().segment(text);
  }

  /** The nearest place for a cut: in a run of text, and inside no character, tag or fence line. -1 if there is none. */
  safe(offset: number, direction: Direction): number {
    const edge = direction < 0 ? 0 : 1;
    let at = offset;
    const character = this.characters.containing(at);
    if (character && character.index < at) at = character.index + edge * character.segment.length;
    for (const { range } of this.delimiters) if (range[0] < at && at < range[1]) at = range[edge];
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
    const isInside = (offset: number): boolean => from <= offset && offset < to;
    return this.delimiters.flatMap(({ range: [start, end], partner }): Range[] => {
      if (!isInside(start) || partner === undefined || isInside(partner)) return [];
      // One that has a line to itself keeps it.
      const before = start > from && this.text[start - 1] === '\n' ? 1 : 0;
      const after = end < to && to < this.text.length && this.text[end] === '\n' ? 1 : 0;
      return [[start - before, end + after]];
    });
  }
}

function delimitersIn(text: string): Delimiter[] {
  const delimiters: Delimiter[] = [];
  let outsideFences = '';
  for (const { start, bodyStart, bodyEnd, end } of findFences(text)) {
    // The marker must not land on a fence's own line, so each takes the line breaks on both sides of it.
    const opening = Math.max(start - 1, outsideFences.length);
    const closing = Math.max(bodyEnd - 1, bodyStart + 1);
    delimiters.push(
      { range: [opening, bodyStart + 1], partner: closing },
      { range: [closing, Math.min(end + 1, text.length)], partner: opening },
    );
    outsideFences = (outsideFences + text.slice(outsideFences.length, start)).padEnd(end + 1);
  }
  for (const { start, end, partner } of findTags(outsideFences + text.slice(outsideFences.length)))
    delimiters.push({ range: [start, end], partner: partner?.start });
  return delimiters.sort((a, b) => a.range[0] - b.range[0]);
}
