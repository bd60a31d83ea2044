import type { Source } from './source.js';

const RUN = /`+|~+/y;
const REST_OF_LINE = /[^\n]*/y;
/** What may stand before a fence on its line: indentation, and the markers of quotes and list items. */
const CONTAINERS = /^(?:[ \t>]|(?:[-*+]|\d{1,9}[.)])[ \t])*$/;
const MAX_PREFIX = 200;

/** Finds the ends of fences, code spans and HTML comments: the text in which nothing is evaluated. */
export class CodeReader {
  private readonly source: Source;
  /** For the line being scanned: where it ends, and where its last run of each length starts. */
  private line = { end: -1, lastRuns: new Map<number, number>() };
  private hasCommentEnd = true;

  constructor(source: Source) {
    this.source = source;
  }

  /** The run of backticks or tildes at an offset. */
  run(start: number): string {
    return this.source.match(RUN, start)![0];
  }

  /**
   * The end of the fence that opens at `start`, if one does. It may follow the tag that ends at `tagEnd`.
   * One that is never closed runs to the end of the component named `within`, or of the file.
   */
  fenceEnd(start: number, run: string, tagEnd: number, within: string | undefined): number | undefined {
    if (run.length < 3) return undefined;
    const { source } = this;
    const { text } = source;
    const before = text.slice(Math.max(0, start - MAX_PREFIX), start);
    const prefix = before.slice(before.lastIndexOf('\n') + 1);
    const followsTag = start - tagEnd < MAX_PREFIX && /^[ \t]*$/.test(text.slice(tagEnd, start));
    if (!followsTag && (prefix.length === MAX_PREFIX || !CONTAINERS.test(prefix))) return undefined;
    const info = source.match(run[0] === '`' ? /[^\n`]*/y : REST_OF_LINE, start + run.length)![0];
    const bodyStart = start + run.length + info.length;
    if (text[bodyStart] === '`') return undefined;
    const indent = `[ \\t${prefix.includes('>') ? '>' : ''}]{0,${prefix.length + 3}}`;
    const closing = source.match(
      new RegExp(`\\n${indent}${run[0]}{${run.length},}(?=[ \\t]*(?:\\n|$|</))`, 'g'),
      bodyStart,
    );
    if (closing) return closing.index + closing[0].length;
    const found = within === undefined ? -1 : text.indexOf(`</${within}`, start);
    const end = found < 0 ? text.length : found;
    source.wasted(end, text.length);
    if (!/\{\s*(?:data|props)\??\./.test(text.slice(start, end))) return end;
    const fix = `Close it with ${run}, or write &#${run.charCodeAt(0)}; for its first character.`;
    const problem = 'This fence is never closed, so the holes after it would print as written.';
    source.report(source.error({ start, end: bodyStart }, 'syntax', problem, fix));
    return bodyStart;
  }

  /** The end of the code span that opens at `start`, if the same line closes it. */
  spanEnd(start: number, run: string): number | undefined {
    const { source } = this;
    if (start > this.line.end) {
      const rest = source.match(REST_OF_LINE, start)![0];
      this.line = { end: start + rest.length, lastRuns: new Map() };
      for (const match of rest.matchAll(/`+/g)) this.line.lastRuns.set(match[0].length, start + match.index);
    }
    if ((this.line.lastRuns.get(run.length) ?? -1) <= start) return undefined;
    const runs = /`+/g;
    for (let match = source.match(runs, start + run.length); match; match = runs.exec(source.text)) {
      if (match[0] === run) return runs.lastIndex;
    }
    return undefined;
  }

  /** The end of the HTML comment that opens at `start`, if one does. */
  commentEnd(start: number): number | undefined {
    const { text } = this.source;
    if (!this.hasCommentEnd || !text.startsWith('<!--', start)) return undefined;
    const end = text.indexOf('-->', start + 2);
    this.hasCommentEnd = end >= 0;
    return end < 0 ? undefined : end + 3;
  }
}
