// What a history loses when its policy has taken all that it may, and the history is still too large.
import type { Required } from './blocks.js';
import type { Ledger } from './ledger.js';
import type { Piece } from './measure-history.js';

/** The last step's results and arguments keep this share of the room each, before the first task or a pin is cut. */
const USEFUL_SHARE = 0.1;

/** Cuts the last step's results and arguments to fit into `room`, but leaves enough of each to be of use. */
export function cutLastStep(ledger: Ledger, room: number, { step }: Required): void {
  const pieces = ledger.history.pieces[step] ?? [];
  ledger.cutEvenly(pieces.filter(isOfCall), ledger.total - room, USEFUL_SHARE * room);
}

/**
 * Cuts all that is left to fit into `room`, and drops the summary and then the first task if even that is not enough.
 * Pinned messages stay whole, and so does the current user message, unless `cutsUserMessage`.
 */
export function cutAllThatIsLeft(ledger: Ledger, room: number, required: Required, cutsUserMessage: boolean): void {
  const { blocks, pieces, pins } = ledger.history;
  const left = [...blocks.keys()].filter((index) => !ledger.isDropped(index));
  const isCurrent = (index: number): boolean => index === required.user || index === required.remark;
  const mayGo = (index: number): boolean =>
    (blocks[index]!.isTask || blocks[index]!.kind === 'summary') && !isCurrent(index) && !pins.has(blocks[index]!);
  const mayCut = (piece: Piece): boolean =>
    isOfCall(piece) || mayGo(piece.block) || (cutsUserMessage && isCurrent(piece.block));
  ledger.cutEvenly(left.flatMap((index) => pieces[index]!).filter(mayCut), ledger.total - room);
  // Gemini refuses a request that starts with a call, so a message stays before a step that cannot go.
  const first = left.find((index) => blocks[index]!.kind !== 'system' && !mayGo(index));
  const opener = first !== undefined && blocks[first]!.kind === 'step' ? left.find(mayGo) : undefined;
  for (const index of left.filter(mayGo).reverse()) if (index !== opener && ledger.total > room) ledger.drop(index);
}

function isOfCall({ kind }: Piece): boolean {
  return kind !== 'text';
}
