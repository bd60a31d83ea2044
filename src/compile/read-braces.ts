import type { Expression, PrivateIdentifier } from 'acorn';
import type { PromptError } from '../model/errors/prompt-error.js';
import { type Failure, readBraced } from './javascript.js';
import { checkComment, reportUnclosedComment } from './read-comment.js';
import type { Source } from './source.js';
import type { CommentToken, HoleToken } from './tokens.js';

/** Openings that no expression has. Sparing them a parse keeps long runs of braces and JSON quick. */
const PLAINLY_PROSE = /\{\{|\s*"[^"\\\n]*":/y;

/** Reads what follows a `{`. Returns nothing when the brace is prose. */
export function readBraces(
  source: Source,
  start: number,
  roots: ReadonlySet<string>,
): HoleToken | CommentToken | undefined {
  if (source.match(PLAINLY_PROSE, start + 1)) return undefined;
  const read = readBraced(source, start + 1, roots);
  if ('failure' in read) {
    if (!reportUnclosedComment(source, start) && read.isCode)
      source.report(brokenExpression(source, start, read.failure));
    return undefined;
  }
  const { expression, end } = read;
  const startsWithComment = source.match(/\{\s*\/\*/y, start) !== null;
  if (startsWithComment) checkComment(source, { start, end: expression?.start ?? end });
  if (!expression) return startsWithComment ? { type: 'comment', start, end } : undefined;
  const isTex =
    /[\^_]/.test(source.text[start - 1] ?? '') && /^\{[\d\s.()+*/-]+\}$/.test(source.text.slice(start, end));
  if (!isTex && !isNotation(expression, true)) return { type: 'hole', start, end, expression };
  source.wasted(start, end);
  return undefined;
}

const DOUBLE_BRACES = /\{\{\s*([\w$]+(?:\??\.[\w$]+|\[\d+\])+)\s*\}\}/y;

/** The error for braces that start at an offset, and were meant as code. */
export function brokenExpression(source: Source, start: number, { at, message }: Failure): PromptError {
  const [written, path] = source.match(DOUBLE_BRACES, start) ?? [];
  if (written) {
    const place = { start, end: start + written.length };
    const edits = [{ ...place, text: `{${path}}` }];
    return source.error(
      { ...place, edits },
      'syntax',
      'This expression cannot be read: a hole takes single braces.',
      `Write {${path}}.`,
    );
  }
  const fix = 'Correct the JavaScript, or write \\{ to print the brace as text.';
  return source.error(at, 'syntax', `This expression cannot be read: ${message}.`, fix);
}

/**
 * Whether an expression is a writer's notation that happens to parse: `{3}`, `{1,3}`, `{1-5}`, `{"a" | "b"}` or
 * `{/usr/}`. Evaluating it would silently print something else.
 */
function isNotation(node: Expression | PrivateIdentifier, isWhole: boolean): boolean {
  switch (node.type) {
    case 'Literal':
      return !isWhole || typeof node.value === 'number' || node.regex !== undefined;
    case 'UnaryExpression':
      return /^[+-]$/.test(node.operator) && isNotation(node.argument, false);
    case 'SequenceExpression':
      return node.expressions.every((item) => isNotation(item, false));
    case 'BinaryExpression':
      return /^[|/-]$/.test(node.operator) && isNotation(node.left, false) && isNotation(node.right, false);
    default:
      return false;
  }
}
