import type { Part } from './breakdown.js';

/** The sections of one name under one parent, such as a prompt's hundred documents, and what became of them. */
export interface TokenRow {
  key: string;
  label: string;
  scope: string;
  depth: number;
  /** The tokens that they print, and those that the dropped ones would have. */
  kept: number;
  lost: number;
  counts: Record<Part['status'], number>;
}

interface Group {
  row: TokenRow;
  inside: Map<string, Group>;
}

/** Sums a prompt's parts into rows, each followed by those inside it. */
export function tokenRows(parts: readonly Part[]): TokenRow[] {
  const top = new Map<string, Group>();
  const open: Group[] = [];
  for (const { label, scope, depth, status, tokens } of parts) {
    const parent = open[depth - 1];
    const siblings = parent?.inside ?? top;
    const name = `${label}\0${scope}`;
    if (!siblings.has(name)) {
      const counts = { included: 0, shortened: 0, dropped: 0, excluded: 0 };
      const key = `${parent?.row.key ?? ''}\0${name}`;
      siblings.set(name, { row: { key, label, scope, depth, kept: 0, lost: 0, counts }, inside: new Map() });
    }
    open[depth] = siblings.get(name)!;
    const { row } = open[depth];
    row.counts[status]++;
    row[status === 'dropped' ? 'lost' : 'kept'] += tokens;
  }
  const flatten = (groups: Map<string, Group>): TokenRow[] =>
    [...groups.values()].flatMap(({ row, inside }) => [row, ...flatten(inside)]);
  return flatten(top);
}
