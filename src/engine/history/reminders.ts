// Text that is stored with a tool's results may be a correction that the user typed, or a reminder that the harness adds
// at many steps. A reminder is known by its repetition: a later text opens in the same way, and replaces it.
import type { MessagePart } from '../../model/messages/messages.js';
import type { Block, Entry } from './blocks.js';

/** Texts with no opening tag are alike if this many of their first characters are, apart from any numbers. */
const OPENING_LENGTH = 80;

/** A user may say nearly the same thing twice, so a text with no opening tag is a reminder only once this many are alike. */
const MIN_REPEATS = 3;

/** Sets `replacedAt` on each remark whose texts are all replaced by later remarks. */
export function markReminders(entries: readonly Entry[], blocks: readonly Block[]): void {
  const series = new Map<string, { count: number; waiting: Block[] }>();
  /** How many of each remark's parts have not been replaced yet. */
  const left = new Map<Block, number>();
  for (const block of blocks) {
    if (block.kind !== 'remark') continue;
    const { content } = entries[block.start]!.message;
    const openings = new Set(typeof content === 'string' ? [openingOf(content)] : content.map(openingOfPart));
    openings.delete('');
    left.set(block, openings.size);
    for (const opening of openings) {
      if (opening === undefined) continue;
      const alike = series.get(opening) ?? series.set(opening, { count: 0, waiting: [] }).get(opening)!;
      alike.count++;
      for (const earlier of opening.startsWith('<') || alike.count >= MIN_REPEATS ? alike.waiting.splice(0) : []) {
        left.set(earlier, left.get(earlier)! - 1);
        if (left.get(earlier) === 0) earlier.replacedAt = block.to;
      }
      alike.waiting.push(block);
    }
  }
}

/** Whether a block is a reminder that has been replaced by the stored message at the index `newest`, or by one before it. */
export function isStaleReminder({ replacedAt = Infinity }: Block, newest: number): boolean {
  return replacedAt <= newest;
}

/** An image or a file has no opening, so nothing replaces it. */
function openingOfPart(part: MessagePart): string | undefined {
  return part.type === 'text' ? openingOf(part.text) : undefined;
}

function openingOf(text: string): string {
  const start = text.trimStart().slice(0, 2 * OPENING_LENGTH);
  return /^<[a-z][\w:-]*(?=[\s>/])/i.exec(start)?.[0] ?? start.replace(/\d+/g, '0').slice(0, OPENING_LENGTH);
}
