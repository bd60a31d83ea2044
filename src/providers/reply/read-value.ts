import { CLOSING_QUOTES, decodeCutString, decodeString, findStringEnd, readLiteral } from './read-scalar.js';
import { MAX_REPLY_DEPTH, refusal } from './refusal.js';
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

const SPACE = /\s*/y;
/** A slash that ends the text is the first half of one. */
const LINE_COMMENT = /(?:\/\/|#(?=\s|$)).*|\/$/y;
const BARE_KEY = /[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$. -]*/uy;
const END_OF_WORDS = /[,[\]{}"\r\n]|\s(?:\/\/|# )|(?<=\d|e|l)\/\/|\/\*|$/g;

/** Reads the JSON value at an offset, in one pass. It takes the looseness of JavaScript and Python, and invents nothing. */
export function readValue(text: string, start: number): Reading {
  const reader = new ValueReader(text, start);
  const { reading } = reader;
  reading.value = reader.value();
  reading.end = reader.at;
  return reading;
}

/** The value of a text that is one value and nothing else. */
export function readWhole(text: string): Reading | undefined {
  const reading = readValue(`${text}\n`, 0);
  return reading.state === 'whole' && text.slice(reading.end).trim() === '' ? reading : undefined;
}

class ValueReader {
  readonly reading: Reading;
  at: number;
  private readonly text: string;

  constructor(text: string, at: number) {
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

  value(): Written | undefined {
    const next = this.peek();
    if (next === '{') {
      const entries: [string, Written][] = [];
      this.members('}', () => this.entry(entries));
      return { kind: 'object', entries };
    }
    if (next === '[') {
      const items: Written[] = [];
      this.members(']', () => {
        const item = this.value();
        if (item) items.push(item);
      });
      return { kind: 'array', items };
    }
    if (next === undefined || this.text.startsWith('```', this.at)) return this.stop('a value');
    return next in CLOSING_QUOTES ? this.string(false) : this.words();
  }

  /** Reads from an opening bracket to its partner. A comma may be missing, or follow the last member. */
  private members(closer: string, readMember: () => void): void {
    if (++this.reading.depth > MAX_REPLY_DEPTH)
      throw refusal(`The reply nests more than ${MAX_REPLY_DEPTH} levels deep.`, 'Give a flatter answer.');
    this.at++;
    while (this.peek() !== closer) {
      readMember();
      if (this.reading.state !== 'whole') return;
      if (this.peek() === ',') this.at++;
    }
    this.at++;
    this.reading.depth--;
  }

  private entry(entries: [string, Written][]): void {
    const isQuoted = (this.peek() ?? '') in CLOSING_QUOTES && !this.text.startsWith('```', this.at);
    const key = isQuoted ? this.string(true)?.value : this.take(BARE_KEY)?.trimEnd();
    if (this.reading.state !== 'whole') return;
    if (key === undefined || this.peek() !== ':') {
      this.stop(key === undefined ? 'a key or `}`' : '`:`');
      return;
    }
    this.at++;
    const value = this.value();
    if (value) entries.push([key, value]);
  }

  private string(isKey: boolean): (Written & { kind: 'string' }) | undefined {
    const { text, at } = this;
    const quote = ['"""', "'''"].find((triple) => text.startsWith(triple, at)) ?? CLOSING_QUOTES[text[at]!]!;
    const { end, hasStrayQuote, isUnclear } = findStringEnd(text, at + quote.length, quote, isKey);
    const body = text.slice(at + quote.length, end);
    this.reading.hasStrayQuote ||= hasStrayQuote;
    this.at = end;
    if (end === text.length) {
      this.stop('a closing quote');
      return { kind: 'string', value: decodeCutString(body) ?? '', isCut: true };
    }
    if (isUnclear) return this.stop('a backslash before each quote inside a string');
    this.at += quote.length;
    const value = decodeString(body);
    return value === undefined
      ? this.stop('a string with each backslash doubled, and no control characters')
      : { kind: 'string', value };
  }

  /** Reads a number, a keyword, or a string that has no quotes. One at the end of the text may yet grow. */
  private words(): Written | undefined {
    END_OF_WORDS.lastIndex = this.at;
    const end = END_OF_WORDS.exec(this.text)!.index;
    const words = this.text.slice(this.at, end).trimEnd();
    const literal = readLiteral(words);
    const isFinished = end < this.text.length || (literal && this.at + words.length < end);
    const isValue = literal ?? !(/^(?:\.\.\.|…|[+:(]|$)|: /.test(words) || /["[{]/.test(this.text[end] ?? ''));
    this.at = end;
    if (!isFinished || !isValue) return this.stop('a value');
    this.reading.hasBareWords ||= !literal;
    return literal ?? { kind: 'string', value: words };
  }

  /** The next character that is neither white space nor in a comment. */
  private peek(): string | undefined {
    for (;;) {
      this.take(SPACE);
      if (this.text.startsWith('/*', this.at)) {
        const end = this.text.indexOf('*/', this.at + 2);
        this.at = end < 0 ? this.text.length : end + 2;
      } else if (this.take(LINE_COMMENT) === undefined) return this.text[this.at];
    }
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    this.at += match?.length ?? 0;
    return match;
  }

  private stop(expected: string): undefined {
    this.reading.state = this.at < this.text.length ? 'broken' : 'cut';
    this.reading.expected = expected;
  }
}
