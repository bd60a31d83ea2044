// What is known of a history before anything is counted: its blocks, its pins, and what its stored summary stands for.
import { type Block, blocksOf, type Entry, isRequiredBlock, NOTHING_REQUIRED, requiredAfter } from './blocks.js';
import { isPinned, type Pin, type Pins, pinsOf } from './pins.js';
import { isStaleReminder } from './reminders.js';
import type { StoredSummary } from './stored-summary.js';

/** A history in blocks. A stored summary is the last of the `entries`, and its block stands where the summary is sent. */
export interface OutlinedHistory {
  entries: readonly Entry[];
  blocks: Block[];
  pins: Pins;
  /** The index of the block that was the newest when the summary was written, or -1. */
  summarisedAt: number;
  /** The index of the first stored message that no summary can stand for, because the model has yet to answer it. */
  openFrom: number;
}

const LABEL = '[A summary of the earlier conversation, which was removed to save space:]\n';

/** Splits a history into blocks, and puts its stored summary among them. */
export function outlineHistory(
  entries: readonly Entry[],
  pin: Pin,
  reminders: readonly string[] | undefined,
  summary: StoredSummary | undefined,
): OutlinedHistory {
  const blocks = blocksOf(entries, reminders);
  const pins = pinsOf(entries, blocks, pin);
  const { user, step } = blocks.reduce(requiredAfter, NOTHING_REQUIRED);
  const isAnswered = entries.findLast(({ message }) => message.role !== 'system')?.message.role === 'assistant';
  const open = isAnswered ? undefined : blocks[Math.max(user, step)];
  const openFrom = open ? entries[open.start]!.from : Infinity;
  if (!summary?.text) return { entries, blocks, pins, summarisedAt: -1, openFrom };

  const upTo = Math.min(summary.upTo, openFrom);
  const place = blocks.findLastIndex(({ to }) => to < upTo) + 1;
  markSummarised(blocks, place, { ...summary, upTo }, pins);
  const { writtenAt = 0 } = summary;
  const newest = blocks.findIndex(({ to }, index) => index >= place && to >= writtenAt - 1);
  const entry: Entry = { message: { role: 'user', content: LABEL + summary.text }, from: upTo, to: upTo };
  const [start, end] = [entries.length, entries.length + 1];
  blocks.splice(place, 0, {
    kind: 'summary',
    start,
    end,
    to: upTo,
    isTask: false,
    isSummarised: false,
    neverGoes: false,
  });
  return { entries: [...entries, entry], blocks, pins, summarisedAt: newest < 0 ? place : newest + 1, openFrom };
}

/**
 * Marks the blocks before `place` that the summary replaces. A block that is only partly before `upTo` stays whole, so a
 * call keeps its result. What else stays depends on the history as it was when the summary was written, so that later
 * requests start alike.
 */
function markSummarised(blocks: readonly Block[], place: number, summary: StoredSummary, pins: Pins): void {
  const { upTo, writtenAt = Number.MAX_SAFE_INTEGER } = summary;
  const next = blocks[place];
  const { user, remark, correction } = blocks.slice(0, place).reduce(requiredAfter, NOTHING_REQUIRED);
  // If the summary ends in the middle of a turn, the user's request stays, since the steps after the summary serve it.
  const isLastTurn = blocks.findLastIndex(({ kind }) => kind === 'user') === user;
  const isMidTurn = next && next.kind !== 'user' && (isLastTurn || next.end - next.start > 1);
  const unlessStale = (index: number): number =>
    index >= 0 && isStaleReminder(blocks[index]!, writtenAt - 1) ? -1 : index;
  const required = isMidTurn
    ? { user, remark: unlessStale(remark), correction: unlessStale(correction), step: -1 }
    : NOTHING_REQUIRED;
  for (let index = place - 1; index >= 0; index--) {
    const block = blocks[index]!;
    const isKept =
      block.neverGoes || block.isTask || isRequiredBlock(required, index) || isPinned(pins, block, blocks[place - 1]!);
    block.isSummarised = block.to < upTo && !isKept && block.answeredIn?.isSummarised !== false;
  }
}
