import { callerIdOf, carriedBy, isCompaction } from '../../model/messages/carried.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { isStaleReminder, markReminders } from './reminders.js';

/** A message of a history, with the indices of the first and the last stored message that it was read from. */
export interface Entry {
  message: ModelMessage;
  from: number;
  to: number;
}

/** Messages that stay or go together. `start` and `end` are indices of entries, and `end` is past the last. */
export interface Block {
  /**
   * A `step` is an assistant's message with the results of its calls. A `remark` is a user's text that was stored with
   * such results. It may be a new instruction, but is often a harness's reminder, so the task before it stays the task.
   * A user's message that holds only reminders, as the `reminders` setting names them, is a remark too.
   * A `summary` is the stored summary, which stands among the messages like one of them.
   */
  kind: 'system' | 'user' | 'remark' | 'step' | 'summary';
  start: number;
  end: number;
  /** The index of the last stored message that the block was read from. */
  to: number;
  /** Set for the first task: the user's first message, and any that follow it before the model's first reply. */
  isTask: boolean;
  /** Set when the stored summary stands for the block, so that the block is never sent. */
  isSummarised: boolean;
  /** Set for a system message, and for the provider's latest summary, which stands for all that came before it. */
  neverGoes: boolean;
  /** The last later block that answers one of its calls. It goes only with that one. */
  answeredIn?: Block;
  /** Set for a remark whose parts are all reminders, judging only by the history up to that remark. */
  isReminder?: boolean;
  /** For a remark, the index of the first stored message by which newer reminders have replaced all its parts, or Infinity. */
  replacedAt?: number;
  /** For each part of the block's message, the index of the stored message that replaces it. Set if any part is replaced. */
  partsReplacedAt?: readonly number[];
}

/** A harness may store a few messages of its own around the task. A longer run of messages is not all one task. */
const MAX_TASK_MESSAGES = 8;

/** Splits a history into blocks. `reminders` is the setting of that name. */
export function blocksOf(entries: readonly Entry[], reminders: readonly string[] | undefined): Block[] {
  const blocks: Block[] = [];
  /** The block of each call that a provider runs itself, whose result, and the calls that it makes, may come later. */
  const hosted = new Map<string, number>();
  let compaction = -1;
  entries.forEach(({ message: { role, content }, from }, index) => {
    const before = entries[index - 1];
    const last = blocks.at(-1);
    // Parallel calls may be stored as several messages of the assistant's.
    const goesOn =
      last?.kind === 'step' && (role === 'tool' || (role === 'assistant' && before!.message.role === role));
    if (goesOn) last.end++;
    else {
      const isRemark = role === 'user' && before?.message.role === 'tool' && before.to === from;
      const kind = role === 'system' ? role : role !== 'user' ? 'step' : isRemark ? 'remark' : role;
      const neverGoes = kind === 'system';
      blocks.push({ kind, start: index, end: index + 1, to: from, isTask: false, isSummarised: false, neverGoes });
    }
    if (role !== 'assistant' || typeof content === 'string') return;
    for (const part of content) {
      if (part.type === 'tool-call' && part.providerExecuted) hosted.set(part.toolCallId, blocks.length - 1);
      if (isCompaction(part)) compaction = index;
      const first = hosted.size
        ? hosted.get(part.type === 'tool-result' ? part.toolCallId : (callerIdOf(part) ?? ''))
        : undefined;
      if (first === undefined || !blocks[first] || blocks.slice(first).some(({ kind }) => kind !== 'step')) continue;
      blocks.length = first + 1;
      blocks[first].end = index + 1;
    }
  });
  const summary = blocks.find(({ start, end }) => start <= compaction && compaction < end);
  if (summary) summary.neverGoes = true;
  for (const block of blocks) {
    for (let index = block.start; index < block.end; index++) block.to = Math.max(block.to, entries[index]!.to);
  }
  markTask(blocks);
  markReminders(entries, blocks, reminders);
  linkLateAnswers(entries, blocks);
  return blocks;
}

function markTask(blocks: readonly Block[]): void {
  let count = 0;
  for (const block of blocks) {
    if (count === MAX_TASK_MESSAGES || (count > 0 && block.kind === 'step')) return;
    block.isTask = block.kind === 'user';
    if (block.isTask) count++;
  }
}

/** An async call, one that is still running and a request for approval may be answered many messages later. */
function linkLateAnswers(entries: readonly Entry[], blocks: readonly Block[]): void {
  const asked = new Map<unknown, Block>();
  for (const block of blocks) {
    for (let index = block.start; index < block.end; index++) {
      const { content } = entries[index]!.message;
      for (const part of typeof content === 'string' ? [] : (content as MessagePart[])) {
        const item = part.type === 'text' ? carriedBy(part)?.block : undefined;
        const first = asked.get(part.type === 'tool-result' ? part.toolCallId : item?.approval_request_id);
        if (first && first !== block) first.answeredIn = block;
        if (part.type === 'tool-call') asked.set(part.toolCallId, block);
        else if (item?.type === 'mcp_approval_request' && item.id) asked.set(item.id, block);
      }
    }
  }
}

/** The blocks of a turn that never go while it is the current one. Each is -1 if there is none. */
export interface Required {
  user: number;
  remark: number;
  /** The latest remark that is not a known reminder, and so may be the last thing that the user typed. */
  correction: number;
  step: number;
}

/** What is required before the first block, and of a history that does not hold the current turn. */
export const NOTHING_REQUIRED: Required = { user: -1, remark: -1, correction: -1, step: -1 };

/** What is required once the block at `index` has been added. */
export function requiredAfter(required: Required, block: Block, index: number, blocks: readonly Block[]): Required {
  const { user, remark, correction, step } = required;
  if (block.kind === 'user') return { user: index, remark: -1, correction: -1, step: -1 };
  if (block.kind !== 'remark') return { user, remark, correction, step: block.kind === 'step' ? index : step };
  if (!block.isReminder) return { user, remark: index, correction: index, step };
  // A reminder is recognised only once it has repeated, so its first copies were taken for corrections.
  const wasReminder = correction >= 0 && isStaleReminder(blocks[correction]!, block.to);
  return { user, remark: index, correction: wasReminder ? -1 : correction, step };
}

/** Whether the block at `index` is one of those that are required. */
export function isRequiredBlock({ user, remark, correction, step }: Required, index: number): boolean {
  return index === user || index === remark || index === correction || index === step;
}
