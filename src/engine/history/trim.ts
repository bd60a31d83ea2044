import type { Block, Required } from './blocks.js';
import type { Ledger } from './ledger.js';

/**
 * Takes as little as it can from a history, until that fits into `room`: earlier turns, `step` at a time; then the old
 * results of the current turn; then its old steps. Without a `required` turn, all turns are earlier ones.
 */
export function trim(ledger: Ledger, room: number, required: Required | undefined, step = 1): void {
  const { blocks, results } = ledger.history;
  for (const block of blocks) ledger.add(block);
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
  for (const result of results) if (isOver() && result.block !== required.step) ledger.clear(result);
  for (let index = current; index < blocks.length && isOver(); index++) {
    const block = blocks[index]!;
    if (block.kind === 'system' || required[block.kind] === index) continue;
    ledger.drop(block);
    // A remark goes with the results that it came with.
    if (blocks[index + 1]?.kind === 'remark' && required.remark !== index + 1) ledger.drop(blocks[index + 1]!);
  }
}

/** The blocks of each turn, from one thing that the user said to the next. System messages are in none. */
function turnsOf(blocks: readonly Block[]): Block[][] {
  const turns: Block[][] = [];
  for (const block of blocks) {
    if (block.kind === 'system') continue;
    if (block.kind !== 'step' || turns.length === 0) turns.push([]);
    turns.at(-1)!.push(block);
  }
  return turns;
}

/** Cuts the results of the last step to share what is left of `room`. The longest lose the most, and none goes below `least`. */
export function cutLastResults(ledger: Ledger, room: number, step: number, least: number): void {
  const results = ledger.history.results.filter(({ block }) => block === step);
  results.sort((a, b) => ledger.tokensOf(a) - ledger.tokensOf(b));
  let left = results.reduce((sum, result) => sum + ledger.tokensOf(result), room - ledger.total);
  results.forEach((result, index) => {
    ledger.cut(result, Math.max(least, Math.floor(left / (results.length - index))));
    left -= ledger.tokensOf(result);
  });
}
