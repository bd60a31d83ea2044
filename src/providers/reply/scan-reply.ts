import type { Expectation } from './expectation.js';
import { type Bracketed, type BracketScan, readBracketed } from './read-bracketed.js';
import type { Pausing, ReplyText } from './reply-text.js';

/** A stretch of a reply where the answer may be: the content of the tag, or all of it. Thinking is left out. */
export interface Region {
  text: string;
  /** The end of `text` that a stream has not taken yet. */
  unseen: string;
  /** The offset in the reply at which `text` ends. */
  end: number;
  values: Bracketed[];
  isClosed: boolean;
}

/** A reply, taken apart as far as it has been read. */
export interface ScannedReply extends BracketScan {
  whole: Region;
  /** Each appearance of the tag that was asked for. */
  tagged: Region[];
  /** The tag of thinking that the reply ends in, if it does. */
  openThinking: string | undefined;
}

const THINKING = /^(?:think|thinking|thought|thoughts|reasoning|scratchpad|reflection)$/;

/** A tag, the start of a tag at the end of the text, or an opening bracket. */
const MARK = /<(\/?)([\p{L}_][\p{L}\p{N}_.:-]{0,99})(?:\s[^<>]{0,200})?(?:>|$)|<\/?$|[[{]/gu;
const SPACE = /\s*/y;

const newRegion = (text = '', isClosed = false): Region => ({ text, unseen: text, end: 0, values: [], isClosed });

/** A reply of which nothing has been read. */
export function emptyScan(): ScannedReply {
  return { whole: newRegion(), tagged: [], openThinking: undefined, allowance: 100_000, arriving: undefined };
}

/**
 * Finds the tags and the bracketed values of a reply in one pass from its start, so that a tag inside a string is not
 * taken for a tag, nor a draft inside the thinking for a value. An answer that is a `text` keeps all that is inside it.
 * The findings go into `reply`, where a stream reads them at each pause.
 */
export function* scanReply(text: ReplyText, { tag, types }: Expectation, reply: ScannedReply): Pausing<ScannedReply> {
  const hasBrackets = types.has('object') || types.has('array') || types.has('any');
  const isText = !hasBrackets && types.has('string');
  let open: Region | undefined;
  let at = 0;
  let copied = 0;
  let hasWords = false;
  let hasThought = false;
  let openStartsLine = false;
  let lastClosed: number | undefined;
  const startsLine = (offset: number): boolean => offset === 0 || text.at(offset - 1) === '\n';
  const copyTo = (end: number): void => {
    if (end <= copied) return;
    const piece = text.slice(copied, end);
    for (const region of open ? [reply.whole, open] : [reply.whole]) {
      region.text += piece;
      region.end = end;
      if (!text.isComplete) region.unseen += piece;
    }
    hasWords ||= /\S/.test(piece);
    copied = end;
  };
  function* skipThinking(name: string, closing: string): Pausing<void> {
    const closer = yield* text.search(new RegExp(closing, 'gi'), at, 100);
    if (!closer) reply.openThinking = name;
    at = closer ? closer.index + closer[0].length : text.length;
    copied = at += (yield* text.match(SPACE, at))!.length;
    hasThought = true;
  }

  for (;;) {
    const mark = text.exec(MARK, at);
    if (!mark || (mark[0][0] === '<' && !mark[0].endsWith('>'))) {
      if (!mark && text.isComplete) break;
      at = mark?.index ?? text.length;
      copyTo(at);
      if (text.isComplete) at++;
      else yield* text.more(at);
      continue;
    }
    const { 1: slash, index } = mark;
    const name = mark[2]?.toLowerCase();
    at = index + mark[0].length;
    if (!hasWords || !text.isComplete) copyTo(index);
    if (name === undefined) {
      // Mistral's models write their thinking in square brackets.
      if (!hasWords && !hasThought && (yield* text.startsWith('[THINK]', index)))
        yield* skipThinking('think', String.raw`\[/THINK\]|</think\s*>`);
      else if (hasBrackets) {
        const [value, next] = yield* readBracketed(text, index, reply);
        reply.arriving = undefined;
        at = next;
        if (!value) continue;
        reply.whole.values.push(value);
        open?.values.push(value);
      }
    } else if (text.at(index - 1) === '`' && (yield* text.startsWith('`', at))) {
      // A tag in a code span is only spoken of.
    } else if (name === tag?.toLowerCase()) {
      if (open && !slash && isText && openStartsLine && !startsLine(index)) continue;
      // A text that closes its tag twice may end at either place.
      if (!open && slash && isText && lastClosed !== undefined)
        reply.tagged.push(newRegion(text.slice(lastClosed, index), true));
      copyTo(slash ? index : at);
      // An opening tag that another follows was only spoken of, unless it holds a value.
      if (open && (slash || open.values.some(({ startsAsJson }) => startsAsJson))) open.isClosed = true;
      else if (open) reply.tagged.pop();
      if (slash && reply.tagged.length) lastClosed = at;
      open = slash ? undefined : newRegion();
      if (open) reply.tagged.push(open);
      openStartsLine = startsLine(index);
    } else if (THINKING.test(name) && !slash) {
      if (isText && (tag ? open : hasWords)) continue;
      copyTo(index);
      yield* skipThinking(name, String.raw`</${name}\s*>`);
    } else if (/^think(ing)?$/.test(name) && !hasThought) {
      if (isText && (open || !(yield* text.startsWith('\n', at)))) continue;
      // Some chat templates write the opening tag themselves, so that all before the closing one is thinking.
      [reply.whole, reply.tagged, open, hasThought, hasWords] = [newRegion(), [], undefined, true, false];
      copied = at += (yield* text.match(SPACE, at))!.length;
    }
  }
  copyTo(text.length);
  return reply;
}

/** Whether the answer must be in a tag. A provider that writes only JSON cannot write the tag. */
export function needsTag({ tagged }: ScannedReply, { tag, isNative }: Expectation): boolean {
  return tag !== undefined && !(isNative && tagged.length === 0);
}

/** A tag's content without the white space that sets it off. The indentation of a first line of its own stays. */
export function withoutPadding(text: string): string {
  const [padding] = /^\s*/.exec(text)!;
  return text.slice(padding.includes('\n') ? padding.lastIndexOf('\n') + 1 : padding.length).trimEnd();
}
