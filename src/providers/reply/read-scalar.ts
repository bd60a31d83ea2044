// jsonrepair is given one string, number or keyword at a time. Given a whole value, its time grows with the square of
// the faults, it recurses without a limit, and it guesses: a missing value becomes null, and `...` disappears.
import { jsonrepair } from 'jsonrepair';
import type { Pausing, ReplyText } from './reply-text.js';
import type { Written } from './written.js';

/** The mark that ends a string, by the mark that opens it. */
export const CLOSING_QUOTES: Readonly<Record<string, string>> = { '"': '"', "'": "'", '`': '`', '“': '”', '‘': '’' };

/** What can follow a string: a separator, a comment, a line break, another string, or the next key. */
const AFTER_STRING = /[ \t]*(?:[,\]}\r\n]|\/[/*]|\/?$|\+ *["'])|[ \t]+(?:["'#]|[\w$]{1,64}: )|"[\w$ -]{1,64}":/y;

/** How many characters after a quote are enough to tell that `AFTER_STRING` does not match. */
const AFTER_STRING_REACH = 80;

/** The characters that matter to where a string ends. */
const STRING_MARK = /[\\"'`“”’]/g;

/** What stands before a quote that means inches. */
const INCHES = /[^\p{L}\d]\d+$/u;

const NUMBER = /^-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;
const KEYWORD = /^(?:[Tt]rue|[Ff]alse|[Nn]ull|TRUE|FALSE|NULL|None|undefined)$/;

/** An escape of JSON or JavaScript, or else a quote or a backslash by itself. */
const ESCAPE = /\\(?:u[\da-fA-F]{4}|["'`”’\\/bfnrt])|["\\]/g;

/** Where a string ends. */
export interface StringEnd {
  /** The offset of its closing quote, or the length of the text if it has none. */
  end: number;
  /** Whether it holds a quote that is not escaped. */
  hasStrayQuote: boolean;
  /** Whether its quotes suggest that it is two strings, or ran on into the next key. */
  isUnclear: boolean;
}

/**
 * Finds the end of a string. A quote that is followed by more words belongs to the string, and so does its partner.
 * Before each pause, `onPause` is told how far the string surely reaches, and whether it seems to end there.
 */
export function* findStringEnd(
  text: ReplyText,
  from: number,
  quote: string,
  isKey: boolean,
  onPause: (end: number, seemsClosed: boolean) => void,
): Pausing<StringEnd> {
  let hasStrayQuote = false;
  let awaitsPartner = false;
  let isOdd = false;
  for (let next = from; ; ) {
    const mark = text.exec(STRING_MARK, next);
    if (!mark) {
      if (text.isComplete) return { end: text.length, hasStrayQuote, isUnclear: false };
      next = Math.max(next, text.length);
      onPause(text.length, false);
      yield* text.more(next);
      continue;
    }
    const at = mark.index;
    next = at + (mark[0] === '\\' ? 2 : 1);
    if (quote === '”' && mark[0] === '“') awaitsPartner = true;
    if (mark[0] !== quote[0] || (quote.length > 1 && !(yield* text.startsWith(quote, at)))) continue;
    if (isKey) return { end: at, hasStrayQuote, isUnclear: isOdd };
    const after = at + quote.length;
    const follower: string | undefined = awaitsPartner ? undefined : text.exec(AFTER_STRING, after)?.[0];
    if (text.awaits(after + (follower?.length ?? (awaitsPartner ? 0 : AFTER_STRING_REACH)))) {
      onPause(at, follower !== undefined);
      next = at;
      yield* text.more(at);
      continue;
    }
    if (follower !== undefined) return { end: at, hasStrayQuote, isUnclear: isOdd };
    hasStrayQuote = true;
    if (quote === '"' && (isOdd || !INCHES.test(text.slice(at - 8, at)))) isOdd = !isOdd;
    if (text.at(at + 1) === ':') return { end: at, hasStrayQuote, isUnclear: true };
    // After a letter or a digit it is an apostrophe or an inch mark, which has no partner.
    awaitsPartner = !awaitsPartner && !/[\p{L}\p{N}]/u.test(text.at(at - 1)!);
  }
}

/** The value of what stands between a string's quotes, or nothing if it is beyond repair. */
export function decodeString(body: string): string | undefined {
  if (!body.includes('\\')) return body;
  // A backslash that starts no escape, as in `\d` or `C:\Users`, is meant as itself.
  const marks = [...body.matchAll(ESCAPE)];
  const isRaw = marks.some(([mark]) => mark === '\\');
  // A writer who does that means LaTeX by `\beta` and `\frac`, and may mean either thing by `\new` and `\times`.
  if (isRaw && marks.some(({ index }) => /^\\[nrt][a-z]/.test(body.slice(index, index + 3)))) return undefined;
  const escaped = body.replace(ESCAPE, (mark) =>
    mark.length === 1 || (isRaw && /^\\[bf]/.test(mark)) ? `\\${mark}` : mark,
  );
  try {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: JSON allows none in a string.
    return JSON.parse(/[\0-\x1f]|\\['`”’]/.test(escaped) ? jsonrepair(`"${escaped}"`) : `"${escaped}"`);
  } catch {
    return undefined;
  }
}

/** Decodes a string that is still being written, a piece at a time. */
export class CutString {
  /** The value so far, less an escape or a surrogate pair that is half there. */
  value = '';
  private halfEscape = '';
  private halfPair = '';
  private isBeyondRepair = false;

  add(piece: string): void {
    const body = this.halfEscape + piece;
    const whole = body.replace(/\\(?:u[\da-fA-F]{0,3})?$|\\./gs, (mark, at: number) =>
      at + mark.length === body.length && /^\\(?:u|$)/.test(mark) ? '' : mark,
    );
    this.halfEscape = body.slice(whole.length);
    const decoded = decodeString(whole);
    this.isBeyondRepair ||= decoded === undefined;
    if (this.isBeyondRepair) return;
    const [ready, halfPair] = splitHalfPair(this.halfPair + decoded);
    this.value += ready;
    this.halfPair = halfPair;
  }
}

/** Splits off the first half of a surrogate pair, if a text ends with one. */
export function splitHalfPair(text: string): [ready: string, halfPair: string] {
  const last = text.charCodeAt(text.length - 1);
  return last >= 0xd800 && last <= 0xdbff ? [text.slice(0, -1), text.slice(-1)] : [text, ''];
}

/** The number that a text spells, if it spells one and nothing else. `007` and `1,000` do not. */
export function readNumber(digits: string): (Written & { kind: 'number' }) | undefined {
  return NUMBER.test(digits) ? { kind: 'number', value: Number(digits), digits } : undefined;
}

/** A number, or a keyword of JSON, JavaScript or Python. */
export function readLiteral(word: string): Written | undefined {
  if (!KEYWORD.test(word)) return readNumber(word);
  const value: boolean | null = JSON.parse(jsonrepair(word === 'None' ? word : word.toLowerCase()));
  return value === null ? { kind: 'null', value } : { kind: 'boolean', value };
}
