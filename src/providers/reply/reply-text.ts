/** Work that pauses, with `yield`, whenever it needs text that has not arrived. On a complete text it never pauses. */
export type Pausing<Result> = Generator<void, Result, void>;

/** How many characters before an offset a pattern may look at. */
const LOOKBEHIND = 64;

/** An unfinished token up to this length is tried again after every chunk. */
const SHORT_TOKEN = 1000;

/**
 * The text of a reply, which may still be arriving. Offsets count from the start of the reply.
 * A JavaScript engine copies a joined string whenever it is searched, so patterns run on a short window at the end.
 */
export class ReplyText {
  /** Whether all of the text is there. */
  readonly isComplete: boolean;
  length: number;
  private window: string;
  /** The offset of the window. */
  private base = 0;
  /** The text before the window, in order. */
  private readonly earlier: string[] = [];

  /** Without `whole`, the text arrives through `append`. */
  constructor(whole?: string) {
    this.isComplete = whole !== undefined;
    this.window = whole ?? '';
    this.length = this.window.length;
  }

  append(chunk: string): void {
    this.window += chunk;
    this.length += chunk.length;
  }

  at(offset: number): string | undefined {
    this.widen(offset);
    return this.window[offset - this.base];
  }

  slice(start: number, end = this.length): string {
    this.widen(start);
    return this.window.slice(Math.max(0, start - this.base), end - this.base);
  }

  /** Runs a sticky or global pattern from an offset, on the text that is there. */
  exec(pattern: RegExp, offset: number): RegExpExecArray | null {
    this.widen(offset - LOOKBEHIND);
    pattern.lastIndex = offset - this.base;
    const match = pattern.exec(this.window);
    if (match) match.index += this.base;
    return match;
  }

  /** Whether more text may yet come at an offset. */
  awaits(offset: number): boolean {
    return !this.isComplete && offset >= this.length;
  }

  /** The text that a sticky pattern matches, once the match can no longer grow. */
  *match(pattern: RegExp, offset: number): Pausing<string | undefined> {
    for (;;) {
      const match = this.exec(pattern, offset)?.[0];
      if (!this.awaits(offset + (match?.length ?? 0))) return match;
      yield* this.more(offset);
    }
  }

  /** The next match of a global pattern. A match that is longer than `longest` may be missed between two chunks. */
  *search(pattern: RegExp, offset: number, longest: number): Pausing<RegExpExecArray | null> {
    for (let from = offset; ; ) {
      const match = this.exec(pattern, from);
      if (match || this.isComplete) return match;
      from = Math.max(from, this.length - longest);
      yield* this.more(from);
    }
  }

  /** Whether a word stands at an offset, once enough text is there to tell. */
  *startsWith(word: string, offset: number): Pausing<boolean> {
    while (this.awaits(offset + word.length - 1) && word.startsWith(this.slice(offset))) yield* this.more(offset);
    return this.slice(offset, offset + word.length) === word;
  }

  /** Pauses until there is more text. The caller will go on reading at `offset`. */
  *more(offset: number): Pausing<void> {
    const done = Math.min(offset, this.length) - LOOKBEHIND - this.base;
    if (done > LOOKBEHIND) {
      this.earlier.push(this.window.slice(0, done));
      this.window = this.window.slice(done);
      this.base += done;
    }
    // A long token, such as a comment, must grow by a quarter before it is read again. That keeps the total linear.
    const pending = this.length - offset;
    const wanted = this.length + (pending > SHORT_TOKEN ? pending / 4 : 1);
    while (this.length < wanted) yield;
  }

  /** Moves the start of the window back to an offset. */
  private widen(offset: number): void {
    while (this.base > offset && this.base > 0) {
      const piece = this.earlier.pop()!;
      const kept = Math.max(0, piece.length - (this.base - offset));
      if (kept) this.earlier.push(piece.slice(0, kept));
      this.window = piece.slice(kept) + this.window;
      this.base -= piece.length - kept;
    }
  }
}

/** The result of reading a complete text. */
export function finished<Result>(work: Pausing<Result>): Result {
  return work.next().value as Result;
}
