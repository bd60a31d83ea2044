import { plainPath } from '../../compile/plain-path.js';
import type { Source } from '../../compile/source.js';
import type { HoleToken } from '../../compile/tokens.js';

/** Words that name a sum of money, or code that formats one. */
const AMOUNT =
  /price|cost|amount|total|fee|balance|budget|salary|wage|revenue|income|profit|refund|discount|credit|debt|charge|pay|spen[dt]|tax|usd|dollar|cents|money|cash|fund|deposit|premium|limit|worth|earning|expense|saving|subtotal|shipping|bonus|threshold|ticker|symbol|tofixed|tolocalestring|\b(?:sum|rate|tip|rent|due|owed?|paid|value|min|max|cap|bid|loss|sales|[am]rr)\b/;

/** Whether a name, or some code, is likely to give a sum of money. */
export function namesAmount(code: string): boolean {
  return AMOUNT.test(code.replace(/_|(?<=[a-z])(?=[A-Z](?!ixed|ocale|tring))/g, ' ').toLowerCase());
}

/** Warns of the `$` before a hole, unless it is a currency or opens mathematics. */
export function checkDollarBefore(source: Source, hole: Omit<HoleToken, 'type'>, isNumber: boolean): void {
  const { start, end, expression } = hole;
  const before = source.text.slice(Math.max(0, start - 6), start - 1);
  const after = source.match(/[^\n]{0,200}/y, end)?.[0] ?? '';
  if (/\b[A-Z]{1,3}$/.test(before) || /^[^$]*\S\$(?![\w{])|^\$(?![\w{])/.test(after)) return;
  const isSum = expression.type === 'BinaryExpression' && /^[-*/]$/.test(expression.operator);
  // Of a path, only the last step says what it holds: `data.payment.method` is no amount.
  const words = plainPath(expression)?.keys.at(-1) ?? source.text.slice(start, end);
  if (!before.endsWith('$') && (isNumber || isSum || namesAmount(words))) return;
  source.warn({
    code: 'dollar-hole',
    start: start - 1,
    end,
    problem: 'The `$` before this hole prints, since a hole needs only its braces.',
    fix: `Remove the $. If it should print, write &#36; for it.`,
    edits: [{ start: start - 1, end: start, text: '' }],
  });
}
