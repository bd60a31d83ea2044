import { CLOSING_QUOTES, CutString, decodeString, findStringEnd, readLiteral } from './read-scalar.js';
import { MAX_REPLY_DEPTH, refusal } from './refusal.js';
import { finished, type Pausing, ReplyText } from './reply-text.js';
import type { Written } from './written.js';

/** What came of reading a value. */
export interface Reading {
  /** `cut` if the text ends inside the value, and `broken` if it goes on in a way that has no sure meaning. */
  state: 'whole' | 'cut' | 'broken';
  /** As much as was read. */
  value: Written | undefined;
  /** Where reading stopped. */
  end: number;
  /** How many brackets were open there. */
  depth: number;
  /** What a broken value lacks there. */
  expected: string;
  /** Whether words with no quotes were taken as a string. Prose in brackets reads so too. */
  hasBareWords: boolean;
  hasStrayQuote: boolean;
}

/** White space or a comment. A slash that ends the text is the first half of a comment. */
const GAP = /\s+|\/\*.*?(?:\*\/|$)|(?:\/\/|#(?=\s|$))[^\n\r\u2028\u2029]*|\/$/sy;
const BARE_KEY = /[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$. -]*/uy;
const END_OF_WORDS = /[,[\]{}"\r\n]|\s(?:\/\/|# )|(?<=\d|e|l)\/\/|\/\*|$/g;

/** What a field, and a level of nesting, add to the work for each value so far, counted in items of a list. */
const FIELD_COST = 32;
const LEVEL_COST = 128;

/** A longer string is shown as cut until its end is sure, since a finished string is compared with a schema's choices. */
const LONGEST_CHOICE = 1000;

/** The value of a text that is one value and nothing else. */
export function readWhole(text: string): Reading | undefined {
  const reading = finished(new ValueReader(new ReplyText(`${text}\n`), 0).read());
  return reading.state === 'whole' && text.slice(reading.end).trim() === '' ? reading : undefined;
}

/** An object or a list whose closing bracket is yet to come. `key` belongs to the field that is being read. */
type Open = { entries: [string, Written][]; key: string } | { items: Written[] };

/** Reads the JSON value at an offset, in one pass. It takes the looseness of JavaScript and Python, and invents nothing. */
export class ValueReader {
  readonly reading: Reading;
  private at: number;
  private readonly text: ReplyText;
  private readonly open: Open[] = [];
  /** The string value that reading has paused in. */
  private openString: Written | undefined;

  constructor(text: ReplyText, at: number) {
    this.text = text;
    this.at = at;
    this.reading = {
      state: 'whole',
      value: undefined,
      end: at,
      depth: 0,
      expected: '',
      hasBareWords: false,
      hasStrayQuote: false,
    };
  }

  *read(): Pausing<Reading> {
    this.reading.value = yield* this.value();
    this.reading.end = this.at;
    return this.reading;
  }

  /** The value at a pause. The open objects and lists are copies, and every finished member is shared. */
  valueSoFar(): Written | undefined {
    return (
      this.reading.value ??
      this.open.reduceRight((last: Written | undefined, open): Written => {
        if ('items' in open) return { kind: 'array', items: open.items.concat(last ?? []), settled: open.items };
        return { kind: 'object', entries: last ? [...open.entries, [open.key, last]] : [...open.entries] };
      }, this.openString)
    );
  }

  /** What `valueSoFar` has to copy, counted in items of a list. */
  costSoFar(): number {
    return this.open.reduce(
      (sum, open) => sum + LEVEL_COST + ('items' in open ? open.items.length : open.entries.length * FIELD_COST),
      0,
    );
  }

  private *value(): Pausing<Written | undefined> {
    const next = this.plainNext() ?? (yield* this.peek());
    if (next === '{') {
      const entries: [string, Written][] = [];
      yield* this.members({ entries, key: '' }, '}');
      return { kind: 'object', entries };
    }
    if (next === '[') {
      const items: Written[] = [];
      yield* this.members({ items }, ']');
      return { kind: 'array', items };
    }
    if (next === undefined || (next === '`' && (yield* this.text.startsWith('```', this.at))))
      return this.stop('a value');
    return yield* next in CLOSING_QUOTES ? this.string(next, false) : this.words();
  }

  /** Reads from an opening bracket to its partner. A comma may be missing, or follow the last member. */
  private *members(open: Open, closer: string): Pausing<void> {
    if (++this.reading.depth > MAX_REPLY_DEPTH)
      throw refusal(`The reply nests more than ${MAX_REPLY_DEPTH} levels deep.`, 'Give a flatter answer.');
    this.open.push(open);
    this.at++;
    while ((this.plainNext() ?? (yield* this.peek())) !== closer) {
      if ('key' in open) open.key = yield* this.key();
      const value = this.reading.state === 'whole' ? yield* this.value() : undefined;
      if (value && 'key' in open) open.entries.push([open.key, value]);
      if (value && 'items' in open) open.items.push(value);
      if (this.reading.state !== 'whole') return;
      if ((this.plainNext() ?? (yield* this.peek())) === ',') this.at++;
    }
    this.at++;
    this.open.pop();
    this.reading.depth--;
  }

  /** Reads a key and its colon. */
  private *key(): Pausing<string> {
    const next = this.text.at(this.at) ?? '';
    let key: string | undefined;
    if (next in CLOSING_QUOTES && !(next === '`' && (yield* this.text.startsWith('```', this.at)))) {
      key = (yield* this.string(next, true))?.value;
      if (this.reading.state !== 'whole') return '';
    } else {
      const words = yield* this.text.match(BARE_KEY, this.at);
      this.at += words?.length ?? 0;
      key = words?.trimEnd();
    }
    if (key !== undefined && (this.plainNext() ?? (yield* this.peek())) === ':') this.at++;
    else this.stop(key === undefined ? 'a key or `}`' : '`:`');
    return key ?? '';
  }

  private *string(opener: string, isKey: boolean): Pausing<(Written & { kind: 'string' }) | undefined> {
    const { text, at } = this;
    if (!isKey) this.openString = { kind: 'string', value: '', isCut: true };
    const mayBeTriple = (opener === '"' || opener === "'") && (text.at(at + 1) ?? opener) === opener;
    const isTriple = mayBeTriple && (yield* text.startsWith(opener.repeat(3), at));
    const quote = isTriple ? opener.repeat(3) : CLOSING_QUOTES[opener]!;
    const start = at + quote.length;
    const soFar = new CutString();
    let decodedTo = start;
    const { end, hasStrayQuote, isUnclear } = yield* findStringEnd(text, start, quote, isKey, (to, seemsClosed) => {
      if (isKey) return;
      soFar.add(text.slice(decodedTo, to));
      decodedTo = to;
      this.openString = { kind: 'string', value: soFar.value, isCut: !seemsClosed || to - start > LONGEST_CHOICE };
    });
    const body = text.slice(start, end);
    this.openString = undefined;
    this.reading.hasStrayQuote ||= hasStrayQuote;
    this.at = end;
    if (end === text.length) {
      this.stop('a closing quote');
      soFar.add(body);
      return { kind: 'string', value: soFar.value, isCut: true };
    }
    if (isUnclear) return this.stop('a backslash before each quote inside a string');
    this.at += quote.length;
    const value = decodeString(body);
    return value === undefined
      ? this.stop('a string with each backslash doubled, and no control characters')
      : { kind: 'string', value };
  }

  /** Reads a number, a keyword, or a string that has no quotes. One at the end of the text may yet grow. */
  private *words(): Pausing<Written | undefined> {
    const { text, at } = this;
    let end = text.exec(END_OF_WORDS, at)!.index;
    for (; text.awaits(end); end = text.exec(END_OF_WORDS, at)!.index) yield* text.more(at);
    const words = text.slice(at, end).trimEnd();
    const literal = readLiteral(words);
    const isFinished = end < text.length || (literal && at + words.length < end);
    const isValue = literal ?? !(/^(?:\.\.\.|…|[+:(]|$)|: /.test(words) || /["[{]/.test(text.at(end) ?? ''));
    this.at = end;
    if (!isFinished || !isValue) return this.stop('a value');
    this.reading.hasBareWords ||= !literal;
    return literal ?? { kind: 'string', value: words };
  }

  /** The result of `peek` where the next character surely starts no gap. This saves starting a generator for each token. */
  private plainNext(): string | undefined {
    const next = this.text.at(this.at);
    return next !== undefined && next > ' ' && next <= '~' && next !== '/' && next !== '#' ? next : undefined;
  }

  /** The next character that is neither white space nor in a comment. */
  private *peek(): Pausing<string | undefined> {
    for (;;) {
      const length = this.text.exec(GAP, this.at)?.[0].length ?? 0;
      if (this.text.awaits(this.at + length)) yield* this.text.more(this.at);
      else if (length === 0) return this.text.at(this.at);
      else this.at += length;
    }
  }

  private stop(expected: string): undefined {
    this.reading.state = this.at < this.text.length || !this.text.isComplete ? 'broken' : 'cut';
    this.reading.expected = expected;
  }
}
