// What a history loses when its policy has taken all that it may, and the history is still too large.
import { isRequiredBlock, type Required } from './blocks.js';
import type { Ledger } from './ledger.js';
import type { Piece } from './measure-history.js';
import { actionOf } from './report.js';

/** The stored summary and the last step's results and arguments keep this share of the room each, before the first task or a pin is cut. */
const USEFUL_SHARE = 0.1;

/** In a step with many results, `USEFUL_SHARE` is lowered so that it protects no more than this share of the room in all. */
const USEFUL_SHARE_OF_ALL = 0.4;

/** About what is left of a message that is cut as far as it can be, with the cost of the message itself. */
const LEAST_MESSAGE = 40;

/**
 * Cuts the stored summary, the last step's results and arguments, and the latest reminder to fit into `room`. It leaves
 * enough of each to be of use, and no fewer than `least` tokens.
 */
export function cutLastStep(ledger: Ledger, room: number, { step, remark }: Required, least: number): void {
  const { blocks, pieces } = ledger.history;
  const summary = pieces[blocks.findIndex(({ kind }) => kind === 'summary')] ?? [];
  const reminder = blocks[remark]?.isReminder ? pieces[remark]! : [];
  const all = [...summary, ...(pieces[step] ?? []).filter(isOfCall), ...reminder];
  const useful = Math.min(USEFUL_SHARE, USEFUL_SHARE_OF_ALL / all.length) * room;
  ledger.cutEvenly(all, ledger.total - room, Math.max(useful, least));
}

/**
 * Cuts all that is left to fit into `room`, and drops the latest correction, the summary and the first task if that is not enough.
 * Pinned messages stay whole, and so does the current user message, unless `cutsUserMessage`.
 */
export function cutAllThatIsLeft(ledger: Ledger, room: number, required: Required, cutsUserMessage: boolean): void {
  const { blocks, pieces, pins } = ledger.history;
  const left = [...blocks.keys()].filter((index) => !ledger.isDropped(index));
  const isCurrent = (index: number): boolean => index === required.user || index === required.remark;
  const mayGo = (index: number): boolean =>
    (blocks[index]!.isTask || blocks[index]!.kind === 'summary' || index === required.correction) &&
    !isCurrent(index) &&
    !pins.has(blocks[index]!);
  const mayCut = (piece: Piece): boolean =>
    isOfCall(piece) ||
    blocks[piece.block]!.isReminder ||
    mayGo(piece.block) ||
    (cutsUserMessage && isCurrent(piece.block));
  ledger.cutEvenly(left.flatMap((index) => pieces[index]!).filter(mayCut), ledger.total - room);
  // Gemini refuses a request that starts with a call, so a message stays before a step that cannot go.
  const first = left.find((index) => blocks[index]!.kind !== 'system' && !mayGo(index));
  const opener = first !== undefined && blocks[first]!.kind === 'step' ? left.find(mayGo) : undefined;
  for (const index of left.filter(mayGo).reverse()) if (index !== opener && ledger.total > room) ledger.drop(index);
}

/**
 * What the first task has lost, as a verb for a warning. `isGone` says that the budget dropped the whole history.
 * A current message is cut only if the caller asks for that, so that cut gets no warning.
 */
export function lossOfTask(ledger: Ledger, required: Required, isGone: boolean): string | undefined {
  const { blocks, pieces } = ledger.history;
  const task: number[] = [];
  for (let index = 0; index < blocks.length; index++)
    if (blocks[index]!.isTask && !isRequiredBlock(required, index)) task.push(index);
  const dropped = task.filter((index) => isGone || ledger.isDropped(index)).length;
  if (dropped > 0) return dropped === task.length && !blocks[required.user]?.isTask ? 'dropped' : 'dropped some of';
  return task.some((index) => pieces[index]!.some((piece) => actionOf(ledger, piece))) ? 'cut' : undefined;
}

/** About how many tokens `cutUserMessage` could take from the current user message and the latest remark. */
export function cuttableTokens(ledger: Ledger, { user, remark }: Required): number {
  const spareOf = (index: number): number => (index < 0 ? 0 : Math.max(0, ledger.sizeOf(index) - LEAST_MESSAGE));
  return spareOf(user) + spareOf(remark);
}

function isOfCall({ kind }: Piece): boolean {
  return kind !== 'text';
}
