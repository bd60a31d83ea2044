import type { Expression } from 'acorn';
import { plainPath } from '../../compile/plain-path.js';
import { gatherNames, type SyntaxNode } from '../../compile/syntax-tree.js';
import type { HoleToken, LiteralToken } from '../../compile/tokens.js';
import { TEX_COMMAND } from '../../compile/unknown-name.js';
import { alternativesOf, fieldAt } from '../../engine/schema/shape.js';
import { checkDollarBefore } from './check-dollar.js';
import { isJsx } from './markup.js';
import { codeIn, type ProseView, withDescendants } from './prose-view.js';

/** Finds text that is taken for a hole or an escape, and marks around a hole that belong to another language. */
export function checkHoles(view: ProseView): void {
  for (const token of view.document.tokens) {
    if (token.type === 'literal') checkEscape(view, token);
    if (token.type !== 'hole') continue;
    checkDollar(view, token);
    checkAccident(view, token);
  }
  for (const code of codeIn(view.document.tokens)) {
    const children = withDescendants([code]).flatMap((node) => (isJsx(node) ? node.children : []));
    if (children.length === 0) continue;
    const locals = gatherNames(code).declared;
    for (const child of children)
      if (child.type === 'JSXExpressionContainer' && child.expression.type !== 'JSXEmptyExpression')
        checkDollar(view, { ...child, expression: child.expression }, locals);
  }
}

/** `locals` are given for a hole in JSX: the names that the JavaScript around it declares. */
function checkDollar(view: ProseView, hole: Omit<HoleToken, 'type'>, locals?: ReadonlyMap<string, unknown>): void {
  const { source } = view;
  const { start, end, expression } = hole;
  if ((locals ? source : view).text[start - 1] !== '$') return;
  // The error for an unknown name has the advice for its `$`.
  const root = plainPath(expression)?.root.name ?? 'data';
  if (!view.isInScope(root, start) && !locals?.has(root)) return;
  const [name = '', ...keys] = plainPath(expression)?.keys ?? [];
  const field = view.isRoot(name) ? keys.reduce(fieldAt, view.shape) : undefined;
  const isNumber = alternativesOf(field).some(({ type }) => type === 'number' || type === 'integer');
  checkDollarBefore(source, { start, end, expression }, isNumber);
}

function checkAccident(view: ProseView, { start, end, expression }: HoleToken): void {
  const { source } = view;
  const warn = (code: string, problem: string, fix: string, text: string): void =>
    source.warn({ code, start, end, problem, fix, edits: [{ start, end, text }] });
  const written = source.text.slice(start, end);
  const escaped = written.replace(/`[^`\n]*`|[{<]/g, (found) => (found.length > 1 ? found : `\\${found}`));
  const inner = written.slice(1, -1).trim();
  if (looksLikeText(expression)) {
    warn(
      'constant-hole',
      'These braces use no data, yet are evaluated, and do not print as written.',
      'Write \\{ to print them.',
      escaped,
    );
  } else if (expression.type === 'SequenceExpression') {
    const fix = 'Give each value its own braces, or write \\{ to print them.';
    source.warn({
      code: 'accidental-hole',
      start,
      end,
      problem: 'Of the values between these commas, only the last prints.',
      fix,
    });
  } else if (/^\{\s*[\w$]+\s*\}$/.test(inner) && view.isInScope(inner.slice(1, -1).trim(), start)) {
    warn('accidental-hole', 'Double braces make an object, which prints as JSON.', `Write ${inner}.`, inner);
  } else if (TEX_COMMAND.test(view.lineBefore(start)) && !/^["'`]/.test(inner)) {
    // The error for an unknown name has the advice for the whole command.
    if (expression.type === 'Identifier' && !view.isInScope(expression.name, start)) return;
    const fix = `Write \\{${written}} to print the value in braces, or \\${written} to print it as text.`;
    source.warn({
      code: 'accidental-hole',
      start,
      end,
      problem: 'This argument of a LaTeX command is evaluated, and loses its braces.',
      fix,
    });
  }
}

/** Pasted text such as `{[0, 1]}`, `{1+2}` or `{{"a": 1}}` is JavaScript too. A string in braces is meant. */
function looksLikeText(expression: Expression): boolean {
  const isString = (node: SyntaxNode): boolean =>
    node.type === 'TemplateLiteral' ||
    (node.type === 'Literal' && typeof node.value === 'string') ||
    (node.type === 'BinaryExpression' && node.operator === '+' && isString(node.left));
  if (isString(expression)) return false;
  const nodes = withDescendants([expression]);
  const keys = new Set(
    nodes.flatMap((node) => (node.type === 'Property' && !node.computed && !node.shorthand ? node.key : [])),
  );
  return nodes.every(
    (node) =>
      /^(Literal|Template(Literal|Element)|Property|(Array|Object|Sequence|Unary|Binary|Logical)Expression)$/.test(
        node.type,
      ) || keys.has(node as never),
  );
}

const TEX_DELIMITER = /\\(?:left|right|middle|[bB]igg?[lrm]?)$/;
const WINDOWS_PATH = /(?:\b[A-Za-z]:|%\w+%)(?:\\[^\s\\]+)*$/;

/** `\{` and `\<` lose their backslash, which LaTeX, a Windows path and a regular expression all need. */
function checkEscape(view: ProseView, { start, end, value }: LiteralToken): void {
  const { source } = view;
  const before = view.lineBefore(start);
  if (source.text[start] !== '\\' || before.endsWith('\\')) return;
  const after = view.lineAfter(end);
  const isInMath =
    (before.replaceAll('$$', '$').split('$').length % 2 === 0 && after.includes('$')) ||
    /\\[([](?!.*\\[)\]])/.test(before);
  // After a command, `^` or another argument, the braces are LaTeX's own, and the author has escaped them.
  const isSet = value === '{' && isInMath && /(?:[^\w}^$]|(?<!\w)\$|\\in)$/.test(before) && /^[^{}]*\\\}/.test(after);
  const isPattern = value === '{' && /^(?:\.[*+]|\(?\[\^|\(\.[*+]|\(?\\[sdw][*+])/.test(after);
  const kind =
    (/[{}]/.test(value) && TEX_DELIMITER.test(before)) || isSet
      ? 'LaTeX'
      : /[<{]/.test(value) && WINDOWS_PATH.test(before)
        ? 'a path'
        : isPattern && 'a regular expression';
  if (!kind) return;
  const closing = value === '{' && !TEX_DELIMITER.test(before) ? after.indexOf('\\}') : -1;
  const offsets = closing < 0 ? [start] : [start, end + closing];
  source.warn({
    code: 'lost-backslash',
    start,
    end,
    problem: `\`\\${value}\` prints as \`${value}\`, without the backslash that ${kind} needs.`,
    fix: `Write \\\\${value} to keep it, or put the text in backticks.`,
    edits: offsets.map((offset) => ({ start: offset, end: offset, text: '\\' })),
  });
}
