import type { Expression } from 'acorn';
import { plainPath } from '../../compile/plain-path.js';
import { gatherNames, type SyntaxNode } from '../../compile/syntax-tree.js';
import type { HoleToken, LiteralToken } from '../../compile/tokens.js';
import { alternativesOf, fieldAt } from '../../engine/schema/shape.js';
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
    const locals = gatherNames(code).declared;
    const children = withDescendants([code]).flatMap((node) => (isJsx(node) ? node.children : []));
    for (const child of children)
      if (child.type === 'JSXExpressionContainer' && child.expression.type !== 'JSXEmptyExpression')
        checkDollar(view, { ...child, expression: child.expression }, locals);
  }
}

/** Words that name a sum of money, or code that formats one. */
const AMOUNT =
  /price|cost|amount|total|fee|balance|budget|salary|wage|revenue|income|profit|refund|discount|credit|debt|charge|pay|spen[dt]|tax|usd|dollar|cents|money|cash|fund|deposit|premium|limit|worth|earning|expense|saving|subtotal|shipping|bonus|threshold|ticker|symbol|tofixed|tolocalestring|\b(?:sum|rate|tip|rent|due|owed?|paid|value|min|max|cap|bid|loss|sales|[am]rr)\b/;

/** `locals` are given for a hole in JSX: the names that the JavaScript around it declares. */
function checkDollar(view: ProseView, hole: Omit<HoleToken, 'type'>, locals?: ReadonlyMap<string, unknown>): void {
  const { source } = view;
  const { start, end, expression } = hole;
  if ((locals ? source : view).text[start - 1] !== '$') return;
  // The error for an unknown name has the advice for its `$`.
  const root = plainPath(expression)?.root.name ?? 'data';
  if (!view.isInScope(root, start) && !locals?.has(root)) return;
  const before = view.lineBefore(start - 1);
  const written = source.text.slice(start, end);
  const after = view.lineAfter(end);
  const isDoubled = before.endsWith('$');
  // In `US${…}` it is a currency, and in `${…}$` it opens mathematics.
  if (/\b[A-Z]{1,3}$/.test(before) || /^[^$]*\S\$(?![\w{])|^\$(?![\w{])/.test(after)) return;
  if (!isDoubled && isAmount(view, expression, written)) return;
  source.warn({
    code: 'dollar-hole',
    start: start - 1,
    end,
    problem: 'The `$` before this hole prints, since a hole needs only its braces.',
    fix: `Remove the $. If it should print, write &#36; for it.`,
    edits: [{ start: start - 1, end: start, text: '' }],
  });
}

function isAmount(view: ProseView, expression: Expression, written: string): boolean {
  if (expression.type === 'BinaryExpression' && /^[-*/]$/.test(expression.operator)) return true;
  const [root = '', ...keys] = plainPath(expression)?.keys ?? [];
  const field = view.isRoot(root) ? keys.reduce(fieldAt, view.shape) : undefined;
  if (alternativesOf(field).some(({ type }) => type === 'number' || type === 'integer')) return true;
  // Of a path, only the last step says what it holds: `data.payment.method` is no amount.
  const words = (keys.at(-1) ?? written).replace(/_|(?<=[a-z])(?=[A-Z](?!ixed|ocale|tring))/g, ' ').toLowerCase();
  return AMOUNT.test(words);
}

/** A command of LaTeX, with any arguments that it has had. `\n` and `\t` are more likely meant as escapes. */
const TEX_COMMAND = /(?<![\w:])\\(?![nrt]$)[A-Za-z]+\*?(?:\[[^\]]*\]|\{[^{}]*\})*$/;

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
