import { isDollarMeant, namesAmount } from '../../compile/dollar-sign.js';
import { plainPath } from '../../compile/plain-path.js';
import type { Source } from '../../compile/source.js';
import type { HoleToken } from '../../compile/tokens.js';

/** Warns of the `$` before a hole, unless it is a currency or opens mathematics. */
export function checkDollarBefore(source: Source, hole: Omit<HoleToken, 'type'>, isNumber: boolean): void {
  const { start, end, expression } = hole;
  const isSum = expression.type === 'BinaryExpression' && /^[-*/]$/.test(expression.operator);
  // Of a path, only the last step says what it holds: `data.payment.method` is no amount.
  const words = plainPath(expression)?.keys.at(-1) ?? source.text.slice(start, end);
  if (isDollarMeant(source, hole, isNumber || isSum || namesAmount(words))) return;
  source.warn({
    code: 'dollar-hole',
    start: start - 1,
    end,
    problem: 'The `$` before this hole prints, since a hole needs only its braces.',
    fix: `Remove the $. If it should print, write &#36; for it.`,
    edits: [{ start: start - 1, end: start, text: '' }],
  });
}
