import type { Guard } from '../../model/options/options.js';
import type { Wrapping } from './pieces.js';

/** Says that a source text's characters from `from` up to `to` stand in the output from `start` up to `end`. */
export interface Span {
  from: number;
  to: number;
  start: number;
  end: number;
  /** Something else stands in their place. */
  isChanged: boolean;
}

/** How many characters that it did not expect an alignment looks past. This keeps it linear. */
const REACH = 200;

/** Stands for the content when a `wrap` is asked what it puts around it. */
export const PROBE = '\ue000';

/** What a `wrap` puts around each `PROBE` in some content. Nothing, if it refuses that content. */
export function tryWrap(wrap: Wrapping['wrap'], content: string, context: Wrapping['context']): string[] {
  try {
    return wrap(content, context).split(PROBE);
  } catch {
    return [];
  }
}

const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

/** Walks a source text and the output that was made of it side by side. */
class Walk {
  readonly spans: Span[] = [];
  readonly source: string;
  readonly output: string;
  index = 0;
  at: number;

  constructor(source: string, output: string, at: number) {
    this.source = source;
    this.output = output;
    this.at = at;
  }

  /** Passes `count` characters of the source, which are `length` of the output. */
  take(count: number, length: number, isChanged: boolean): void {
    const last = this.spans.at(-1);
    const [from, start] = [this.index, this.at];
    this.index += count;
    this.at += length;
    if (last?.to === from && last.end === start && !last.isChanged && !isChanged) {
      last.to = this.index;
      last.end = this.at;
    } else this.spans.push({ from, to: this.index, start, end: this.at, isChanged });
  }

  /** Passes the next character if an entity, backslashes or U+FFFD stand for it. */
  takeEscaped(): boolean {
    const { output, at } = this;
    const code = this.source.codePointAt(this.index)!;
    const character = String.fromCodePoint(code);
    let slashes = 0;
    while (output[at + slashes] === '\\' && slashes < REACH) slashes++;
    const forms = [NAMED[character], `&#${code};`, '\\'.repeat(slashes || 1) + character];
    if (!character.isWellFormed()) forms.push('\ufffd');
    const form = forms.find((one) => one !== undefined && output.startsWith(one, at));
    if (form) this.take(character.length, form.length, true);
    return form !== undefined;
  }

  /** Passes the next character, and whatever `mayPass` allows before it. One that is not there was dropped. */
  seek(mayPass: (character: string) => boolean): void {
    const { output } = this;
    const wanted = this.source[this.index];
    const limit = Math.min(output.length, this.at + REACH);
    let at = this.at;
    while (at < limit && output[at] !== wanted && mayPass(output[at]!)) at++;
    if (output[at] === wanted) {
      this.at = at;
      this.take(1, 1, false);
    } else this.index++;
  }
}

const isSpace = (character: string | undefined): boolean => character !== undefined && character.trim() === '';
const isBreak = (character: string | undefined): boolean => character === '\n' || character === '\r';

function endOfSpace(text: string, from: number): number {
  let end = from;
  while (isSpace(text[end])) end++;
  return end;
}

/** Finds a piece in a writer's output, from `at` on. Only white space was put before its lines, and guards in them. */
export function alignWritten(source: string, guard: Guard, output: string, at: number): Span[] {
  const walk = new Walk(source, output, at);
  // The one character that also starts its own guard.
  const marker = guard === 'xml' ? '&' : guard === 'markdown' ? '\\' : undefined;
  /** The layout's white space comes first, so the source's own is the end of what lies before the next word. */
  const skipLayout = (own: string): void => {
    const start = endOfSpace(output, walk.at) - own.length;
    if (start > walk.at && output.startsWith(own, start)) walk.at = start;
  };
  const lead = endOfSpace(source, 0);
  if (lead < source.length) skipLayout(source.slice(0, lead));
  while (walk.index < source.length) {
    const character = source[walk.index]!;
    if (character === marker && output.startsWith('\\\\', walk.at)) walk.take(1, 2, true);
    else if (character === output[walk.at] && (character !== marker || marker === '\\')) walk.take(1, 1, false);
    else if (!walk.takeEscaped()) {
      // An item drops the blank lines that it starts with, so its first word may still be guarded.
      if (isSpace(character) || !isSpace(output[walk.at])) walk.seek(isSpace);
      else skipLayout('');
    }
    if (isBreak(character) && walk.index > lead && isBreak(source[walk.index - 1])) {
      let end = walk.index;
      while (isSpace(source[end]) && !isBreak(source[end])) end++;
      if (end < source.length && !isBreak(source[end])) skipLayout(source.slice(walk.index, end));
    }
  }
  return walk.spans;
}

/** Finds a block's content in what its `wrap` made of it. */
export function alignWrapped({ plain, text, wrap, context }: Wrapping): Span[] {
  const first = text.indexOf(plain);
  const whole = (start: number): Span[] => [
    { from: 0, to: plain.length, start, end: start + plain.length, isChanged: false },
  ];
  if (plain === '') return [];
  if (first >= 0 && !text.includes(plain, first + 1)) return whole(first);
  // A `wrap` is any function, so a trial tells what it puts before the content and between its lines.
  const trial = (content: string): string[] => tryWrap(wrap, content, context);
  const [before = ''] = trial(PROBE);
  let start = 0;
  while (start < before.length && before[start] === text[start]) start++;
  const found = text.indexOf(plain, start);
  if (first >= 0) return whole(found >= 0 ? found : first);
  const [between, betweenTwo] = ['\n', '\n\n'].map((breaks) => trial(PROBE + breaks + PROBE)[1]);
  return alignChanged(new Walk(plain, text, start), between ?? '\n', between === betweenTwo);
}

/** `between` is what a line break becomes, such as itself and a prefix, or `<br>`. With `joinsRuns`, a run of them does. */
function alignChanged(walk: Walk, between: string, joinsRuns: boolean): Span[] {
  const { source, output } = walk;
  const prefix = between.startsWith('\n') ? between.slice(1) : undefined;
  while (walk.index < source.length) {
    const character = source[walk.index]!;
    let count = source.startsWith('\r\n', walk.index) ? 2 : 1;
    if (isBreak(character) && character === output[walk.at]) {
      walk.take(count, count, false);
      for (let index = 0; prefix?.[index] !== undefined && prefix[index] === output[walk.at]; index++) walk.at++;
    } else if (isBreak(character) && prefix === undefined) {
      while (joinsRuns && isBreak(source[walk.index + count])) count++;
      if (between !== '' && output.startsWith(between, walk.at)) walk.take(count, between.length, true);
      else walk.index += count;
    } else if (character === output[walk.at]) walk.take(1, 1, false);
    else if (!walk.takeEscaped()) {
      if (character.toLowerCase() === output[walk.at]?.toLowerCase()) walk.take(1, 1, true);
      // White space may have been trimmed, so it is not looked for beyond the next word.
      else walk.seek(isSpace(character) ? (passed) => !/[\p{L}\p{N}]/u.test(passed) : () => true);
    }
  }
  return walk.spans;
}
