import type { Source, Span } from './source.js';

/** `{/*` that starts a comment, and not a glob such as `{/*,/api/*}` or a block of code such as `f() {/* … `. */
const OPENING = /(?<!\) ?|=> ?)\{[ \t]*\/\*+(?=[\s\p{L}\p{N}<{@]|$)/uy;
const INNER_OPENING = /\{[ \t]*\/\*/g;
/** What is left of a comment's end when one of its marks is missing or out of place. */
const BROKEN_END = /\*[ \t]*\/?[ \t]*\}|\/\*?[ \t]*\}/;
const BRACE_ON_LINE = /[^\n{}]*(?<!\*\/ ?)\}/y;

/** Reports a comment that ends only because a later one does, since it would delete what lies between them. */
export function checkComment(source: Source, { start, end }: Span): void {
  const text = source.text.slice(start, end);
  const from = text.indexOf('/*') + 2;
  INNER_OPENING.lastIndex = from;
  const inner = INNER_OPENING.exec(text);
  if (!inner) return;
  const before = text.slice(from, inner.index);
  const place = { start, end: start + from };
  const { line } = source.position(start + inner.index);
  const problem = `This comment runs on into the one on line ${line}, so the text between them would not print.`;
  const fix = 'End it with */}. Comments do not nest.';
  if (before.includes('\n') || BROKEN_END.test(before)) source.report(source.error(place, 'syntax', problem, fix));
  else source.warn({ ...place, code: 'broken-comment', problem: 'This comment holds the start of another.', fix });
}

/** Reports braces that could not be read, if they start a comment that never closes. Says whether they do. */
export function reportUnclosedComment(source: Source, start: number): boolean {
  const opening = source.match(OPENING, start);
  if (!opening) return false;
  const from = start + opening[0].length;
  const end = source.text.indexOf('*/', from);
  // In `{/* a */ b: 1}` the comment is part of some code that is shown.
  if (end >= 0 && !source.text.slice(from, end).includes('\n') && source.match(BRACE_ON_LINE, end + 2)) return false;
  const fix = 'End it with */}, and write no other */ inside it. To print it, write \\{ for its brace.';
  source.report(source.error({ start, end: from }, 'syntax', 'This comment is never closed, so it would print.', fix));
  return true;
}

const LINE_COMMENT = /[ \t]*\/\/[^\n]*/y;
const BLOCK_START = /[ \t]*\/\*/y;
const LINE_END = /[ \t]*(?=\n|$)/y;
const NEXT_LINE = /\n(?:[ \t]*\n)*/y;

/** A run of lines that hold only JavaScript comments. */
export interface ScriptComments {
  /** Its paragraphs: comments with no blank line between them. */
  groups: Span[];
  /** Where the first line after it starts that is not blank. */
  next: number;
}

/** Reads the lines of JavaScript comments that start at the start of a line. `lastEnd` is where the file's last block comment ends. */
export function readScriptComments(source: Source, start: number, lastEnd: number): ScriptComments {
  const endOfComment = (at: number): number | undefined => {
    const line = source.match(LINE_COMMENT, at);
    if (line) return at + line[0].length;
    const block = source.match(BLOCK_START, at);
    if (!block || lastEnd < at + block[0].length) return undefined;
    const end = source.text.indexOf('*/', at + block[0].length) + 2;
    const rest = source.match(LINE_END, end);
    return rest ? end + rest[0].length : undefined;
  };
  const groups: Span[] = [];
  let next = start;
  for (let end = endOfComment(next); end !== undefined; end = endOfComment(next)) {
    const last = groups.at(-1);
    if (last?.end === next - 1) last.end = end;
    else groups.push({ start: next, end });
    next = end + (source.match(NEXT_LINE, end)?.[0].length ?? 0);
  }
  return { groups, next };
}
