import { PromptError, type PromptErrorCode } from '../model/errors/prompt-error.js';
import type { Site, SourceFile } from '../model/tree/site.js';

/** The largest source that compiles, in bytes or characters. */
export const MAX_SOURCE_SIZE = 8 * 1024 * 1024;

/** A file's text, with the means to name a place in it. */
export class Source {
  readonly text: string;
  readonly file: SourceFile;
  /** Present when every fault is wanted, and not only the first. */
  faults: PromptError[] | undefined;
  private lineStarts: number[] | undefined;
  /** How many more characters may be read again after a failed attempt. It keeps scanning near linear. */
  private patience: number;

  /** Drops a byte-order mark and makes every line end in LF. */
  constructor(path: string, text: string) {
    this.text = text
      .replace(/^\ufeff/, '')
      .replace(/\r\n?/g, '\n')
      .toWellFormed();
    this.file = { path, source: this.text };
    this.patience = 1_000_000 + 10 * text.length;
  }

  /** The line and column of an offset. */
  position(offset: number): { line: number; column: number } {
    if (!this.lineStarts) {
      this.lineStarts = [0];
      for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1))
        this.lineStarts.push(at + 1);
    }
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  site(offset: number): Site {
    return { file: this.file, ...this.position(offset) };
  }

  error(offset: number, code: PromptErrorCode, problem: string, fix: string): PromptError {
    return new PromptError(code, problem, { fix, site: this.site(offset) });
  }

  /** Throws a fault that reading could go on after, unless faults are being gathered. */
  report(error: PromptError): void {
    if (!this.faults) throw error;
    this.faults.push(error);
  }

  /** Matches a sticky pattern at an offset. */
  match(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(this.text);
  }

  /** Records that the text from `start` to `end` was read in vain. */
  wasted(start: number, end: number): void {
    this.patience -= end - start;
    if (this.patience >= 0) return;
    const fix = 'Put such text in a code fence or an .md file, or pass it as data.';
    throw this.error(start, 'limit', 'Too many braces or tags here start something that never ends.', fix);
  }
}
