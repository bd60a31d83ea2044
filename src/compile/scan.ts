import { decodeHTMLStrict } from 'entities/decode';
import type { PromptError } from '../model/errors/prompt-error.js';
import { NAME } from '../model/tree/names.js';
import { boundNames } from './bound-names.js';
import { readStatement } from './javascript.js';
import { readBraces } from './read-braces.js';
import { CodeReader } from './read-code.js';
import { readScriptComments } from './read-comment.js';
import { type MalformedTag, readTag } from './read-tag.js';
import type { Source, Span } from './source.js';
import type { TagToken, Token } from './tokens.js';

const SPECIAL =
  /[<{`]|~~~|\\[\\<>{}`]|&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,31});|^(?:import|export)(?=[\s{*'"])|^\/[/*]/gm;
const CLOSING_TAG = new RegExp(`</(${NAME})?\\s*>`, 'gu');
const PLAINLY_IMPORT = /import\s*(?:['"]|.*\bfrom\s*['"]|(?:\w+\s*,\s*)?\{[\w\s,$]*\}\s*from\b)/y;
const PLAINLY_EXPORT =
  /export\s+(?:const\s|(?:let|var)\s+\w+\s*[=:]|(?:default\s+)?(?:async\s+)?(?:function[\s*]*\w*\s*\(|class\s+\w+\s*(?:\{|extends\b))|.*\bfrom\s*['"])/y;

const DISABLED_STATEMENT = /\/\/ *(?:import\b.*['"]|export const\b)/y;

/** The tokens of a prompt's body, and the component tags that could not be read. */
export interface Scanned {
  tokens: Token[];
  malformed: MalformedTag[];
  /** Where each thing starts that was taken for prose after a fault in it. */
  faulty: number[];
}

/** Splits a prompt's body into prose, code, holes, tags and module statements, in one pass. */
export function scan(source: Source, from: number): Scanned {
  return new Scanner(source, from).run();
}

class Scanner {
  private readonly source: Source;
  private readonly code: CodeReader;
  private readonly tokens: Token[] = [];
  private readonly malformed: MalformedTag[] = [];
  /** The names that hold data: `data`, `props`, and those that an `Each` has bound. */
  private readonly roots = new Set(['data', 'props']);
  /** Where each tag name is closed for the last time. */
  private readonly lastClosing = new Map<string, number>();
  /** The tags that are open and will be closed. */
  private readonly open: TagToken[] = [];
  private readonly openCount = new Map<string, number>();
  private tagEnd = -Infinity;
  /** Where the last block comment of JavaScript could end. */
  private readonly lastCommentEnd: number;
  /** The JavaScript comments before this offset are known to be prose. */
  private commentsAreProseUntil = 0;
  /** Where the prose that has no token yet starts. */
  private proseStart: number;

  constructor(source: Source, from: number) {
    this.source = source;
    this.code = new CodeReader(source);
    this.proseStart = from;
    this.lastCommentEnd = source.text.lastIndexOf('*/');
    for (const match of source.text.matchAll(CLOSING_TAG)) this.lastClosing.set(match[1] ?? '', match.index);
  }

  run(): Scanned {
    const { source } = this;
    let at = this.proseStart;
    const faulty: number[] = [];
    for (let match = source.match(SPECIAL, at); match && !source.isExhausted; match = source.match(SPECIAL, at)) {
      const faultCount = source.faults?.length;
      try {
        at = this.read(match[0], match.index);
      } catch (error) {
        source.report(error as PromptError);
        // A limit was met. The rest of the line would meet it again at each bracket.
        at = source.match(/$/gm, match.index + 1)!.index;
      }
      if (source.faults?.length !== faultCount) faulty.push(match.index);
    }
    this.endProse(source.text.length);
    return { tokens: this.tokens, malformed: this.malformed, faulty };
  }

  /** Reads what starts at a special character, and returns where to go on. */
  private read(found: string, start: number): number {
    const end = start + found.length;
    switch (found[0]) {
      case '\\':
        return found[1] === '\\' ? start + 1 : this.add({ type: 'literal', start, end, value: found[1]! });
      case '&':
        return this.add({ type: 'literal', start, end, value: decodeHTMLStrict(found) });
      case '{':
        return this.add(readBraces(this.source, start, this.roots)) ?? end;
      case '<':
        return this.inert(start, this.code.commentEnd(start)) ?? this.tag(start) ?? end;
      case '`':
      case '~':
        return this.ticks(start);
      case '/':
        return this.scriptComments(start) ?? end;
      default:
        return this.statement(start) ?? end;
    }
  }

  private ticks(start: number): number {
    const run = this.code.run(start);
    const within = run.length < 3 ? undefined : this.open.slice(-50).findLast((tag) => tag.isComponent)?.name;
    const end =
      this.code.fenceEnd(start, run, this.tagEnd, within) ??
      (run[0] === '`' ? this.code.spanEnd(start, run) : undefined);
    return this.inert(start, end) ?? start + run.length;
  }

  private inert(start: number, end: number | undefined): number | undefined {
    return end === undefined ? undefined : this.add({ type: 'text', start, end, inert: true });
  }

  private tag(start: number): number | undefined {
    const tag = readTag(this.source, start, this.roots);
    if (tag?.type === 'malformed') this.malformed.push(tag);
    if (tag?.type !== 'tag') return undefined;
    for (const name of boundNames(tag.name, tag.attributes) ?? []) this.roots.add(name);
    const count = (name: string, change: number): unknown =>
      this.openCount.set(name, (this.openCount.get(name) ?? 0) + change);
    if (tag.form === 'opening' && (this.lastClosing.get(tag.name) ?? -1) > start) {
      this.open.push(tag);
      count(tag.name, 1);
    } else if (tag.form === 'closing' && this.openCount.get(tag.name)) {
      const index = this.open.findLastIndex(({ name }) => name === tag.name);
      for (const closed of this.open.splice(index)) count(closed.name, -1);
    }
    if (tag.form === 'opening' && tag.isComponent) this.tagEnd = tag.end;
    return this.add(tag);
  }

  /** Inside a tag, a line of JavaScript is an example of code, which must not vanish from the prompt. */
  private isInsideTag(at: number): boolean {
    return this.open.some(({ name }) => this.lastClosing.get(name)! > at);
  }

  /** Comments of JavaScript do not print where they touch a module statement, or lead up to one with no prose before them. */
  private scriptComments(start: number): number | undefined {
    const { source } = this;
    if (start < this.commentsAreProseUntil || this.isInsideTag(start)) return undefined;
    const { groups, next } = readScriptComments(source, start, this.lastCommentEnd);
    const [first, last] = [groups[0], groups.at(-1)];
    if (!first || !last) {
      // A block comment with text after it. Any that start inside it end at the same place.
      this.commentsAreProseUntil = start < this.lastCommentEnd ? source.text.indexOf('*/', start + 2) : 0;
      return undefined;
    }
    const previous = this.tokens.at(-1);
    const followsProse = source.text.slice(this.proseStart, start).trimEnd() !== '';
    const followsStatement = !followsProse && previous?.type === 'statement';
    const leadsToStatement = source.match(/(?:im|ex)port[\s{*'"]/y, next) && 'program' in readStatement(source, next);
    let silent: Span[] = [];
    if (leadsToStatement && (followsStatement || (!followsProse && !previous))) silent = groups;
    else if (followsStatement && (previous.end === start - 1 || source.match(DISABLED_STATEMENT, start)))
      silent = [first];
    else if (leadsToStatement && last.end === next - 1 && last === first) silent = [first];
    else if (leadsToStatement && last.end === next - 1) this.commentsAreProseUntil = last.start;
    else this.commentsAreProseUntil = next;
    for (const group of silent) this.add({ type: 'comment', ...group });
    return silent.at(-1)?.end;
  }

  private statement(start: number): number | undefined {
    const { source } = this;
    if (this.isInsideTag(start)) return undefined;
    this.open.length = 0;
    this.openCount.clear();
    const read = readStatement(source, start);
    if ('program' in read) return this.add({ type: 'statement', start, ...read });
    if (!source.match(PLAINLY_IMPORT, start) && !source.match(PLAINLY_EXPORT, start)) return undefined;
    const fix = 'Correct the JavaScript. If it is prose, put it in a code fence or indent it.';
    const at = read.failure.at < source.text.length ? read.failure.at : start;
    source.report(source.error(at, 'syntax', `This module statement cannot be read: ${read.failure.message}.`, fix));
    return undefined;
  }

  private add(token: Token): number;
  private add(token: Token | undefined): number | undefined;
  private add(token: Token | undefined): number | undefined {
    if (!token) return undefined;
    this.endProse(token.start);
    this.tokens.push(token);
    this.proseStart = token.end;
    return token.end;
  }

  private endProse(end: number): void {
    if (end > this.proseStart) this.tokens.push({ type: 'text', start: this.proseStart, end });
  }
}
