import { type Reading, readValue } from './read-value.js';

/** An object or a list that starts somewhere in a reply. */
export interface Bracketed extends Reading {
  /** Its text. */
  source: string;
  /** Whether it starts as JSON does, and not as a remark in brackets might. */
  startsAsJson: boolean;
  /** Whether it starts its line, a fence or a tag, and so is not part of a sentence. */
  standsApart: boolean;
}

/** A stretch of a reply where the answer may be: the content of the tag, or all of it. Thinking is left out. */
export interface Region {
  text: string;
  values: Bracketed[];
  isClosed: boolean;
}

/** A reply, taken apart. */
export interface ScannedReply {
  whole: Region;
  /** Each appearance of the tag that was asked for. */
  tagged: Region[];
  /** The tag of thinking that the reply ends in, if it does. */
  openThinking: string | undefined;
}

const THINKING = /^(?:think|thinking|thought|thoughts|reasoning|scratchpad|reflection)$/;
const START_OF_JSON =
  /(?:\[\s*){0,100}(?:\{\s*(?:["'“‘]|\/[/*]|[\p{L}_$][\p{L}\p{N}_$]*\s*:|$)|(?<=\[\s*)["'“‘\d[-])/uy;

/**
 * Finds the tags and the bracketed values of a reply in one pass from its start, so that a tag inside a string is not
 * taken for a tag, nor a draft inside the thinking for a value. Without `readsValues`, brackets are only text.
 */
export function scanReply(text: string, tag: string | undefined, readsValues: boolean): ScannedReply {
  const marks = /<(\/?)([\p{L}_][\p{L}\p{N}_.:-]{0,99})(?:\s[^<>]{0,200})?>|[[{]/gu;
  const newRegion = (): Region => ({ text: '', values: [], isClosed: false });
  const reply: ScannedReply = { whole: newRegion(), tagged: [], openThinking: undefined };
  const rereading = { allowance: 100_000 + text.length };
  let open: Region | undefined;
  let copied = 0;
  let hasThought = false;
  const copyTo = (end: number): void => {
    const piece = text.slice(copied, end);
    reply.whole.text += piece;
    if (open) open.text += piece;
    copied = end;
  };

  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const [, slash, given] = mark;
    const name = given?.toLowerCase();
    if (name === undefined) {
      if (!readsValues) continue;
      const value = readBracketed(text, mark.index, rereading);
      marks.lastIndex = mark.index + value.source.length;
      reply.whole.values.push(value);
      open?.values.push(value);
    } else if (text[mark.index - 1] === '`' && text[marks.lastIndex] === '`') {
      // A tag in a code span is only spoken of.
    } else if (name === tag?.toLowerCase()) {
      copyTo(slash ? mark.index : marks.lastIndex);
      // An opening tag that another follows was only spoken of, unless it holds a value.
      if (open && (slash || open.values.some(({ startsAsJson }) => startsAsJson)))
        reply.tagged.push({ ...open, isClosed: true });
      open = slash ? undefined : newRegion();
    } else if (THINKING.test(name) && !slash) {
      copyTo(mark.index);
      const closing = new RegExp(`</${name}\\s*>\\s*`, 'gi');
      closing.lastIndex = marks.lastIndex;
      if (!closing.test(text)) reply.openThinking = name;
      copied = marks.lastIndex = reply.openThinking ? text.length : closing.lastIndex;
      hasThought = true;
    } else if (THINKING.test(name) && !hasThought) {
      // Some chat templates write the opening tag themselves, so that all before the closing one is thinking.
      [reply.whole, reply.tagged, open, hasThought] = [newRegion(), [], undefined, true];
      copied = text.length - text.slice(marks.lastIndex).trimStart().length;
    }
  }
  copyTo(text.length);
  if (open) reply.tagged.push(open);
  return reply;
}

function readBracketed(text: string, start: number, rereading: { allowance: number }): Bracketed {
  const reading = readValue(text, start);
  const before = text.slice(Math.max(0, start - 40), start);
  const standsApart = /(?:^|[\n>]|```\w*)[ \t]*$/.test(before);
  START_OF_JSON.lastIndex = start;
  let startsAsJson = START_OF_JSON.test(text);
  let end = reading.end;
  if (reading.state !== 'whole') {
    // A remark such as ["Title" by someone] opens a string that runs on over the real answer.
    const remark = reading.hasStrayQuote && /^\[[^[\]{}\n]*\]/.exec(text.slice(start, start + 200));
    if (remark && rereading.allowance > 0) {
      rereading.allowance -= end - start;
      [end, startsAsJson, reading.state] = [start + remark[0].length, false, 'broken'];
    } else if (startsAsJson) end = endOfBroken(text, reading);
  }
  return { ...reading, end: reading.end - start, source: text.slice(start, end), startsAsJson, standsApart };
}

/** Where a broken value ends, at its last bracket or at a fence, so that no part of it is taken for the whole. */
function endOfBroken(text: string, { end, depth }: Reading): number {
  const marks = /[[\]{}]|^[ \t]*```|(?<=[:,[{] ?)"[^"\n]{0,500}"/gm;
  marks.lastIndex = end;
  for (let open = depth, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0].endsWith('`')) return mark.index;
    if (mark[0].length === 1) open += '[{'.includes(mark[0]) ? 1 : -1;
    if (open === 0) return marks.lastIndex;
  }
  return text.length;
}
