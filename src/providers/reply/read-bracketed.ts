import { type Reading, ValueReader } from './read-value.js';
import type { Pausing, ReplyText } from './reply-text.js';

/** An object or a list that starts somewhere in a reply. Its `end` counts from its own start. */
export interface Bracketed extends Reading {
  /** Its offset in the reply. */
  start: number;
  /** Its text. */
  source: string;
  /** Whether it starts as JSON does, and not as a remark in brackets might. */
  startsAsJson: boolean;
  /** Whether it has its lines, a fence or a tag to itself, and so is not part of a sentence. */
  standsApart: boolean;
  /** Whether the words before it announce a value, as a colon or "is" does. */
  isAnnounced: boolean;
}

/** An object or a list that reading has paused in. */
export interface Arriving {
  /** The value as if the reply were cut off here. */
  soFar(): Bracketed;
  /** What `soFar` has to copy, counted in items of a list. */
  cost(): number;
}

/** What the scan of a reply shares with the reading of each bracket. */
export interface BracketScan {
  /** How many more characters may be read a second time, besides as many as the reply has. */
  allowance: number;
  arriving: Arriving | undefined;
}

const START_OF_JSON =
  /(?:\[\s*){0,100}(?:\{\s*(?:["'“‘]|\/[/*]|[\p{L}_$][\p{L}\p{N}_$]*\s*:|$)|(?<=\[\s*)["'“‘\d[-])/uy;
const END_OF_LINE = /[ \t.,;]*(?:[\r\n<]|```|\/\/|$)/y;
const ANOTHER_FIELD = /\s*,\s*"[^"\n]{0,100}"\s*:/y;
const ANOTHER_ITEM = /\s*,\s*(?:"[^"\n]{0,100}"|-?\d[\d.]{0,30})(?:,[^[\]\n]{0,200})?\]/y;
/** What separates a value from whatever decides the three patterns above. */
const SEPARATOR = /[\s.,;]*`{0,2}\/?/y;
const NEXT_MEMBER = /[\s}]{0,100},\s*["'[{\d-]/y;
const BRACKET_OR_FENCE = /[[\]{}]|^[ \t]*```|(?<=[:,[{] ?)"[^"\n]{0,500}"/gm;

/** Reads what a bracket starts, and says where the reply goes on. There is no value if it is only prose. */
export function* readBracketed(
  text: ReplyText,
  start: number,
  scan: BracketScan,
): Pausing<[value: Bracketed | undefined, next: number]> {
  const opener = text.at(start);
  const before = text.slice(start - 40, start);
  const startsLine = (): boolean => /(?:^|[\n>]|```\w*)[ \t]*$/.test(before);
  const isAnnounced = (): boolean => /(?:^|[:=]|\b(?:is|are))[\s*`]*$/.test(before);
  const reader = new ValueReader(text, start);
  let source = '';
  if (!text.isComplete) {
    const [standsApart, announced] = [startsLine(), isAnnounced()];
    const soFar = (): Bracketed => ({
      state: 'cut',
      value: reader.valueSoFar(),
      start,
      end: 0,
      depth: 0,
      expected: '',
      source,
      hasBareWords: reader.reading.hasBareWords,
      hasStrayQuote: false,
      startsAsJson: true,
      standsApart,
      isAnnounced: announced,
    });
    scan.arriving = { soFar, cost: () => reader.costSoFar() };
  }
  const reading = yield* reader.read();
  const startsAsJson = text.exec(START_OF_JSON, start) !== null;
  if (reading.state === 'broken' && !startsAsJson) return [undefined, reading.end];
  if (reading.state !== 'whole' && reading.hasStrayQuote && scan.allowance + text.length > 0) {
    // A remark such as ["Title" by someone] opens a string that runs on over the real answer.
    const [remark] = /^\[[^[\]{}\n]*\]/.exec(text.slice(start, start + 200)) ?? [];
    scan.allowance -= reading.end - start;
    if (remark) return [undefined, start + remark.length];
  }
  if (!text.isComplete) {
    source = text.slice(start, Math.min(reading.end, start + 200));
    yield* text.match(SEPARATOR, reading.end);
  }
  // One closing bracket too many would otherwise lose the fields after it.
  if (reading.state === 'whole' && opener === '{' && text.exec(ANOTHER_FIELD, reading.end))
    Object.assign(reading, { state: 'broken', depth: 1, expected: 'no field after the last `}`' });
  if (reading.state === 'whole' && opener === '[' && text.exec(ANOTHER_ITEM, reading.end))
    Object.assign(reading, { state: 'broken', depth: 1, expected: 'no item after the last `]`' });
  const next = reading.state === 'broken' ? yield* endOfBroken(text, reading, opener === '[') : reading.end;
  const standsApart = startsLine() && text.exec(END_OF_LINE, next) !== null;
  const place = { start, end: reading.end - start, source: text.slice(start, next) };
  return [Object.assign(reading, place, { startsAsJson, standsApart, isAnnounced: isAnnounced() }), next];
}

/** Where a broken value ends, at its last bracket or at a fence, so that no part of it is taken for the whole. */
function* endOfBroken(text: ReplyText, { end, depth }: Reading, isList: boolean): Pausing<number> {
  for (let open = depth, at = end; ; ) {
    const mark = yield* text.search(BRACKET_OR_FENCE, at, 20);
    if (!mark) return text.length;
    if (mark[0].endsWith('`')) return Math.max(end, mark.index - 1);
    at = mark.index + mark[0].length;
    if (mark[0].length === 1) open += '[{'.includes(mark[0]) ? 1 : -1;
    if (open > 0) continue;
    if (!isList || mark[0] === ']') return at;
    // A stray brace does not end a list that has more items.
    yield* text.match(SEPARATOR, at);
    if (!text.exec(NEXT_MEMBER, at)) return at;
    open = 1;
  }
}
