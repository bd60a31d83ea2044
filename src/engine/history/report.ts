import type { Trimmed } from '../../model/tree/elastic.js';
import type { Ledger } from './ledger.js';

/** What a history lost, in order, by the indices of the stored messages. */
export function reportOf(ledger: Ledger, lacksSummary: boolean): Trimmed[] {
  const { entries, blocks, results } = ledger.history;
  // One stored message may be several entries, as a UI message is, and lose only some of them.
  const kept = new Set<number>();
  for (const block of blocks) {
    for (let at = block.start; at < block.end && !ledger.dropped.has(block); at++)
      kept.add(entries[at]!.from).add(entries[at]!.to);
  }
  const report: Trimmed[] = lacksSummary ? [{ action: 'dropped', type: 'summary' }] : [];
  let reported = -1;
  let next = 0;
  for (const block of blocks) {
    const isDropped = ledger.dropped.has(block);
    for (let at = block.start; at < block.end; at++) {
      const { message, from, to } = entries[at]!;
      const { role } = message;
      for (let index = Math.max(from, reported + 1); isDropped && index <= to; index++) {
        report.push({ action: kept.has(index) ? 'cut' : 'dropped', type: 'message', role, index });
        reported = index;
      }
      if (!isDropped && ledger.stripped.has(at))
        report.push({ action: 'dropped', type: 'reasoning', role, index: from });
      for (; results[next]?.entry === at; next++) {
        const result = results[next]!;
        const action = ledger.cleared.has(result) ? 'cleared' : ledger.limits.has(result) ? 'cut' : undefined;
        const { toolCallId, toolName } = result.part;
        if (action && !isDropped) report.push({ action, type: 'tool-result', role, index: from, toolCallId, toolName });
      }
    }
  }
  return report;
}
