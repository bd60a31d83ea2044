import { type Reading, readValue } from './read-value.js';

/** An object or a list that starts somewhere in a reply. Its `end` counts from its own start. */
export interface Bracketed extends Reading {
  /** Its text. */
  source: string;
  /** Whether it starts as JSON does, and not as a remark in brackets might. */
  startsAsJson: boolean;
  /** Whether it has its lines, a fence or a tag to itself, and so is not part of a sentence. */
  standsApart: boolean;
  /** Whether the words before it announce a value, as a colon or "is" does. */
  isAnnounced: boolean;
}

const START_OF_JSON =
  /(?:\[\s*){0,100}(?:\{\s*(?:["'“‘]|\/[/*]|[\p{L}_$][\p{L}\p{N}_$]*\s*:|$)|(?<=\[\s*)["'“‘\d[-])/uy;
const END_OF_LINE = /[ \t.,;]*(?:[\r\n<]|```|\/\/|$)/y;
const ANOTHER_FIELD = /\s*,\s*"[^"\n]{0,100}"\s*:/y;
const ANOTHER_ITEM = /\s*,\s*(?:"[^"\n]{0,100}"|-?\d[\d.]{0,30})(?:,[^[\]\n]{0,200})?\]/y;

/** Reads what a bracket starts, and says where the reply goes on. There is no value if it is only prose. */
export function readBracketed(
  text: string,
  start: number,
  rereading: { allowance: number },
): [value: Bracketed | undefined, next: number] {
  const reading = readValue(text, start);
  const startsAsJson = matchesAt(START_OF_JSON, text, start);
  if (reading.state === 'broken' && !startsAsJson) return [undefined, reading.end];
  if (reading.state !== 'whole' && reading.hasStrayQuote && rereading.allowance > 0) {
    // A remark such as ["Title" by someone] opens a string that runs on over the real answer.
    const [remark] = /^\[[^[\]{}\n]*\]/.exec(text.slice(start, start + 200)) ?? [];
    rereading.allowance -= reading.end - start;
    if (remark) return [undefined, start + remark.length];
  }
  // One closing bracket too many would otherwise lose the fields after it.
  if (reading.state === 'whole' && text[start] === '{' && matchesAt(ANOTHER_FIELD, text, reading.end))
    Object.assign(reading, { state: 'broken', depth: 1, expected: 'no field after the last `}`' });
  if (reading.state === 'whole' && text[start] === '[' && matchesAt(ANOTHER_ITEM, text, reading.end))
    Object.assign(reading, { state: 'broken', depth: 1, expected: 'no item after the last `]`' });
  const next = reading.state === 'broken' ? endOfBroken(text, reading) : reading.end;
  const before = text.slice(Math.max(0, start - 40), start);
  const startsLine = /(?:^|[\n>]|```\w*)[ \t]*$/.test(before);
  const isAnnounced = /(?:^|[:=]|\b(?:is|are))[\s*`]*$/.test(before);
  const standsApart = startsLine && matchesAt(END_OF_LINE, text, next);
  const source = text.slice(start, next);
  return [Object.assign(reading, { end: reading.end - start, source, startsAsJson, standsApart, isAnnounced }), next];
}

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** Where a broken value ends, at its last bracket or at a fence, so that no part of it is taken for the whole. */
function endOfBroken(text: string, { end, depth }: Reading): number {
  const marks = /[[\]{}]|^[ \t]*```|(?<=[:,[{] ?)"[^"\n]{0,500}"/gm;
  marks.lastIndex = end;
  for (let open = depth, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0].endsWith('`')) return Math.max(end, mark.index - 1);
    if (mark[0].length === 1) open += '[{'.includes(mark[0]) ? 1 : -1;
    if (open === 0) return marks.lastIndex;
  }
  return text.length;
}
