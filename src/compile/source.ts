import { PromptError, type PromptErrorCode } from '../model/errors/prompt-error.js';
import type { Site, SourceFile } from '../model/tree/site.js';

/** The largest source that compiles, in bytes or characters. */
export const MAX_SOURCE_SIZE = 8 * 1024 * 1024;

/** A stretch of a source, by offsets. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Text to put in place of a span. */
export interface TextEdit extends Span {
  text: string;
}

/** A stretch of a source that is at fault. */
export interface Place extends Span {
  /** Replacements that together carry out the fix, where it is mechanical. */
  edits?: TextEdit[] | undefined;
}

/** A site that may also say where the fault ends, and how to mend it. */
export interface SourceSite extends Site {
  end?: { line: number; column: number };
  edits?: TextEdit[] | undefined;
}

/** Something in a source that may be a slip, or may be meant. */
export interface SourceWarning extends Place {
  /** The rule's stable name, in kebab case. */
  code: string;
  problem: string;
  fix: string;
  /** Set where it should fail `promptree check`, though the prompt renders. */
  severity?: 'error' | undefined;
}

/** A file's text, with the means to name a place in it. */
export class Source {
  readonly text: string;
  readonly file: SourceFile;
  /** Present when every fault is wanted, and not only the first. */
  faults: PromptError[] | undefined;
  /** What `promptree check` reports, unless `promptree-ignore` allows it. */
  readonly warnings: SourceWarning[] = [];
  /** The capitalised names that the front matter lists as tags, and not components. */
  plainTags: ReadonlySet<string> = new Set();
  /** The front matter's text for the number at a path, if the number would print otherwise, as `1.10` would. */
  typedNumber: (path: readonly string[]) => string | undefined = () => undefined;
  private knownLineStarts: number[] | undefined;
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

  private get lineStarts(): number[] {
    if (!this.knownLineStarts) {
      this.knownLineStarts = [0];
      for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1))
        this.knownLineStarts.push(at + 1);
    }
    return this.knownLineStarts;
  }

  /** The offset of a line and column. */
  offset({ line, column }: { line: number; column: number }): number {
    return (this.lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  /** The line and column of an offset. */
  position(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  site(at: number | Place): SourceSite {
    if (typeof at === 'number') return { file: this.file, ...this.position(at) };
    return { ...this.site(at.start), end: this.position(at.end), edits: at.edits };
  }

  error(at: number | Place, code: PromptErrorCode, problem: string, fix: string): PromptError {
    return new PromptError(code, problem, { fix, site: this.site(at) });
  }

  /** Notes what may be a slip. It changes nothing in what the prompt prints. */
  warn(warning: SourceWarning): void {
    this.warnings.push(warning);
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

  /** Whether so much was read in vain that scanning must stop. */
  get isExhausted(): boolean {
    return this.patience < 0;
  }

  /** Records that the text from `start` to `end` was read in vain. */
  wasted(start: number, end: number): void {
    this.patience -= end - start;
    if (!this.isExhausted) return;
    const fix = 'Put such text in a code fence or an .md file, or pass it as data.';
    throw this.error(start, 'limit', 'Too many braces or tags here start something that never ends.', fix);
  }
}
