import type { Source, Span } from './source.js';

/** Words that name a sum of money, or code that formats one. */
const AMOUNT =
  /price|cost|amount|total|fee|balance|budget|salary|wage|revenue|income|profit|refund|discount|credit|debt|charge|pay|spen[dt]|tax|usd|dollar|cents|money|cash|fund|deposit|premium|limit|worth|earning|expense|saving|subtotal|shipping|bonus|threshold|ticker|symbol|tofixed|tolocalestring|\b(?:sum|rate|tip|rent|due|owed?|paid|value|min|max|cap|bid|loss|sales|[am]rr)\b/;

/** Whether a name, or some code, is likely to give a sum of money. */
export function namesAmount(code: string): boolean {
  return AMOUNT.test(code.replace(/_|(?<=[a-z])(?=[A-Z](?!ixed|ocale|tring))/g, ' ').toLowerCase());
}

/** Whether the `$` before a hole is meant to print, as a currency or to open mathematics. */
export function isDollarMeant(source: Source, { start, end }: Span, holdsAmount: boolean): boolean {
  const before = source.text.slice(Math.max(0, start - 6), start - 1);
  const after = source.match(/[^\n]{0,200}/y, end)?.[0] ?? '';
  if (/\b[A-Z]{1,3}$/.test(before) || /^[^$]*\S\$(?![\w{])|^\$(?![\w{])/.test(after)) return true;
  return holdsAmount && !before.endsWith('$');
}
