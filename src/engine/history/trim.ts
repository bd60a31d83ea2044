import type { Block, Required } from './blocks.js';
import type { Ledger } from './ledger.js';

/**
 * Takes as little as it can from a history, until that fits into `room`: earlier turns, `step` at a time; then the old
 * results of the current turn; then its old steps. Without a `required` turn, all turns are earlier ones.
 */
export function trim(ledger: Ledger, room: number, required: Required | undefined, step = 1): void {
  const { blocks, pieces } = ledger.history;
  for (const index of blocks.keys()) ledger.add(index);
  const isOver = (): boolean => ledger.total > room;
  const current = required ? Math.max(required.user, 0) : blocks.length;
  const turns = turnsOf(blocks.slice(0, current));
  // The newest turn never goes in a batch.
  const inBatches = required ? turns.length : turns.length - 1;
  for (let index = 0; index < turns.length && isOver(); ) {
    const end = index + (index + step <= inBatches ? step : 1);
    for (; index < end; index++) for (const block of turns[index]!) ledger.drop(block);
  }
  if (!required) return;
  for (let index = 0; index < blocks.length && isOver(); index++) {
    for (const piece of pieces[index]!) if (isOver() && index !== required.step) ledger.clear(piece);
  }
  for (let index = current; index < blocks.length && isOver(); index++) {
    const { kind } = blocks[index]!;
    if (kind === 'system' || kind === 'summary' || required[kind] === index) continue;
    ledger.drop(index);
    // A remark goes with the results that it came with.
    if (blocks[index + 1]?.kind === 'remark' && required.remark !== index + 1) ledger.drop(index + 1);
  }
}

/** The indices of each turn's blocks, from one user message to the next. System messages and the summary are in none. */
function turnsOf(blocks: readonly Block[]): number[][] {
  const turns: number[][] = [];
  for (const [index, { kind }] of blocks.entries()) {
    if (kind === 'system' || kind === 'summary') continue;
    if (kind !== 'step' || turns.length === 0) turns.push([]);
    turns.at(-1)!.push(index);
  }
  return turns;
}
