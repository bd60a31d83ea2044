import type { Trimmed } from '../../model/tree/elastic.js';
import type { Ledger } from './ledger.js';
import type { Piece } from './measure-history.js';

const TYPES = { result: 'tool-result', arguments: 'tool-call', text: 'text' } as const;

/** What a history lost, in order, by the indices of the stored messages. */
export function reportOf(ledger: Ledger, lacksSummary: boolean): Trimmed[] {
  const { entries, blocks, pieces } = ledger.history;
  // One stored message may be several entries, as a UI message is, and lose only some of them.
  const kept = new Set<number>();
  for (const [number, block] of blocks.entries()) {
    for (let at = block.start; at < block.end && !ledger.isDropped(number) && block.kind !== 'summary'; at++)
      kept.add(entries[at]!.from).add(entries[at]!.to);
  }
  const report: Trimmed[] = lacksSummary ? [{ action: 'dropped', type: 'summary' }] : [];
  let reported = -1;
  for (const [number, block] of blocks.entries()) {
    const isDropped = ledger.isDropped(number);
    if (block.kind === 'summary') {
      const action = isDropped ? 'dropped' : actionOf(ledger, pieces[number]![0]!);
      if (action) report.push({ action, type: 'summary' });
      continue;
    }
    for (let at = block.start; at < block.end; at++) {
      const { message, from, to } = entries[at]!;
      const { role } = message;
      for (let index = Math.max(from, reported + 1); isDropped && index <= to; index++) {
        const action = kept.has(index) ? 'cut' : block.isSummarised ? 'cleared' : 'dropped';
        report.push({ action, type: 'message', role, index });
        reported = index;
      }
      if (isDropped) continue;
      if (ledger.stripped.has(at)) report.push({ action: 'dropped', type: 'reasoning', role, index: from });
      for (const piece of pieces[number]!.filter(({ entry }) => entry === at)) {
        const { part, kind } = piece;
        const where = { role, index: from, ...(part && { toolCallId: part.toolCallId, toolName: part.toolName }) };
        const action = actionOf(ledger, piece);
        if (action) report.push({ action, type: TYPES[kind], ...where });
        const images = action === 'cleared' ? 0 : (ledger.lostImages.get(piece) ?? 0);
        for (let image = 0; image < images; image++) report.push({ action: 'cleared', type: 'image', ...where });
      }
    }
  }
  return report;
}

/** What has been done to a piece, apart from the removal of images. */
export function actionOf(ledger: Ledger, piece: Piece): Trimmed['action'] | undefined {
  if (ledger.cleared.has(piece)) return piece.kind === 'text' ? 'dropped' : 'cleared';
  return ledger.isCut(piece) || ledger.lostParts.has(piece) ? 'cut' : undefined;
}
