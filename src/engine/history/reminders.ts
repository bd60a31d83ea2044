// Text that is stored with a tool's results may be a correction that the user typed, or a reminder that the harness adds.
// Losing a correction is far worse than keeping a reminder, and a harness may wrap every correction in the same words.
// So a text counts as a reminder only if it repeats in a way that a person's corrections do not:
//
// - The same text comes with three steps, apart from its numbers. "Step 4 of 30." replaces "Step 3 of 30.".
// - Texts that start alike come with three steps in a row, as a list of the open files does.
import type { MessagePart } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import type { Block, Entry } from './blocks.js';

/** Two texts start alike if this many of their first characters are the same, apart from any numbers. */
const OPENING_LENGTH = 40;

/** With how many steps a text must come before it counts as a reminder. */
const MIN_REPEATS = 3;

/** One part of a remark. */
interface RemarkPart {
  block: Block;
  /** The index of the stored message that replaces the part, or Infinity. */
  replacedAt: number;
}

/** Texts that are the same, or that start alike. */
interface Series {
  repeats: number;
  lastStep: number;
  /** The parts that no later text of the series has replaced yet. */
  waiting: RemarkPart[];
}

/** Sets `replacedAt` on each remark whose parts are all replaced by later reminders. */
export function markReminders(entries: readonly Entry[], blocks: readonly Block[]): void {
  const sameTexts = new Map<string, Series>();
  const sameOpenings = new Map<string, Series>();
  const parts: RemarkPart[] = [];
  let step = 0;
  for (const block of blocks) {
    if (block.kind === 'step') step++;
    if (block.kind !== 'remark') continue;
    for (const stored of asParts<MessagePart>(entries[block.start]!.message.content)) {
      const part = { block, replacedAt: Infinity };
      parts.push(part);
      // Nothing replaces an image or a file.
      if (stored.type !== 'text') continue;
      const text = stored.text.trim().replace(/\d+/g, '0');
      const alike = seriesFor(text.slice(0, OPENING_LENGTH), sameOpenings);
      // Until the opening has come with enough steps in a row, a step without it starts the count again.
      if (alike.repeats < MIN_REPEATS && alike.lastStep < step - 1) Object.assign(alike, { repeats: 0, waiting: [] });
      addTo(alike, part, step);
      addTo(seriesFor(text, sameTexts), part, step);
    }
  }
  for (const { block, replacedAt } of parts) block.replacedAt = Math.max(block.replacedAt ?? 0, replacedAt);
}

/** Whether a block is a reminder that has been replaced by the stored message at the index `newest`, or by one before it. */
export function isStaleReminder({ replacedAt = Infinity }: Block, newest: number): boolean {
  return replacedAt <= newest;
}

function seriesFor(key: string, all: Map<string, Series>): Series {
  if (!all.has(key)) all.set(key, { repeats: 0, lastStep: -1, waiting: [] });
  return all.get(key)!;
}

/** Adds a part to a series. Once the series has repeated often enough, the part replaces those of earlier steps. */
function addTo(series: Series, part: RemarkPart, step: number): void {
  const isNewStep = series.lastStep < step;
  series.lastStep = step;
  if (isNewStep && ++series.repeats >= MIN_REPEATS) {
    for (const earlier of series.waiting.splice(0)) earlier.replacedAt = Math.min(earlier.replacedAt, part.block.to);
  }
  series.waiting.push(part);
}
