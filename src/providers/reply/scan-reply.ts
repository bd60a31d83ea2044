import { type Bracketed, readBracketed } from './read-bracketed.js';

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

/**
 * Finds the tags and the bracketed values of a reply in one pass from its start, so that a tag inside a string is not
 * taken for a tag, nor a draft inside the thinking for a value. An answer that is a `text` keeps all that is inside it.
 */
export function scanReply(text: string, tag: string | undefined, answer: 'brackets' | 'text' | 'word'): ScannedReply {
  const marks = /<(\/?)([\p{L}_][\p{L}\p{N}_.:-]{0,99})(?:\s[^<>]{0,200})?>|[[{]/gu;
  const newRegion = (): Region => ({ text: '', values: [], isClosed: false });
  const reply: ScannedReply = { whole: newRegion(), tagged: [], openThinking: undefined };
  const rereading = { allowance: 100_000 + text.length };
  let open: Region | undefined;
  let copied = 0;
  const firstWord = text.search(/\S/);
  let hasThought = false;
  let openStartsLine = false;
  let lastClosed: number | undefined;
  const startsLine = (offset: number): boolean => offset === 0 || text[offset - 1] === '\n';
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
      if (answer !== 'brackets') continue;
      const [value, next] = readBracketed(text, mark.index, rereading);
      marks.lastIndex = next;
      if (!value) continue;
      reply.whole.values.push(value);
      open?.values.push(value);
    } else if (text[mark.index - 1] === '`' && text[marks.lastIndex] === '`') {
      // A tag in a code span is only spoken of.
    } else if (name === tag?.toLowerCase()) {
      if (open && !slash && answer === 'text' && openStartsLine && !startsLine(mark.index)) continue;
      // A text that closes its tag twice may end at either place.
      if (!open && slash && answer === 'text' && lastClosed !== undefined)
        reply.tagged.push({ ...newRegion(), text: text.slice(lastClosed, mark.index), isClosed: true });
      copyTo(slash ? mark.index : marks.lastIndex);
      // An opening tag that another follows was only spoken of, unless it holds a value.
      if (open && (slash || open.values.some(({ startsAsJson }) => startsAsJson)))
        reply.tagged.push({ ...open, isClosed: true });
      if (slash && reply.tagged.length) lastClosed = marks.lastIndex;
      open = slash ? undefined : newRegion();
      openStartsLine = startsLine(mark.index);
    } else if (THINKING.test(name) && !slash) {
      if (answer === 'text' && (tag ? open : mark.index > Math.max(copied, firstWord))) continue;
      copyTo(mark.index);
      const closing = new RegExp(`</${name}\\s*>\\s*`, 'gi');
      closing.lastIndex = marks.lastIndex;
      if (!closing.test(text)) reply.openThinking = name;
      copied = marks.lastIndex = reply.openThinking ? text.length : closing.lastIndex;
      hasThought = true;
    } else if (/^think(ing)?$/.test(name) && !hasThought) {
      if (answer === 'text' && (open || text[marks.lastIndex] !== '\n')) continue;
      // Some chat templates write the opening tag themselves, so that all before the closing one is thinking.
      [reply.whole, reply.tagged, open, hasThought] = [newRegion(), [], undefined, true];
      copied = text.length - text.slice(marks.lastIndex).trimStart().length;
    }
  }
  copyTo(text.length);
  if (open) reply.tagged.push(open);
  return reply;
}
