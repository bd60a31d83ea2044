import type { Ledger } from './ledger.js';

/** The user's messages whose replies have been dropped. Together they may keep a share of the history's room. */
export class EarlierMessages {
  private readonly ledger: Ledger;
  private readonly share: number;
  private readonly noteTokens: number;
  /** The indices of their blocks. */
  private readonly indices = new Set<number>();
  private tokens = 0;

  constructor(ledger: Ledger, share: number, noteTokens: number) {
    this.ledger = ledger;
    this.share = share;
    this.noteTokens = noteTokens;
  }

  /** How many tokens they take beyond their share. */
  get excess(): number {
    return Math.max(0, this.tokens - this.share);
  }

  has(index: number): boolean {
    return this.indices.has(index);
  }

  add(index: number): void {
    this.indices.add(index);
    this.tokens += this.costOf(index);
  }

  /** Cuts the long messages, and then drops the oldest, for as long as `isTooMuch` holds. */
  shrinkWhile(isTooMuch: () => boolean): void {
    const { ledger, indices } = this;
    const { blocks, pieces } = ledger.history;
    if (!isTooMuch()) return;
    const oldestFirst = [...indices].sort((a, b) => a - b);
    const shrinkEach = (some: readonly number[], shrink: (index: number) => void): void => {
      for (const index of some) {
        if (!isTooMuch()) return;
        this.tokens -= this.costOf(index);
        shrink(index);
        this.tokens += this.costOf(index);
      }
    };
    const drop = (index: number): void => {
      ledger.drop(index);
      indices.delete(index);
    };
    // Most remarks are a harness's reminders, which must not push out what the user wrote.
    shrinkEach(
      oldestFirst.filter((index) => blocks[index]!.kind === 'remark'),
      drop,
    );
    shrinkEach(oldestFirst, (index) => {
      for (const piece of pieces[index]!) ledger.cut(piece, this.share / 3);
    });
    shrinkEach(oldestFirst, drop);
  }

  /** A message costs its own tokens and those of the note that follows it. */
  private costOf(index: number): number {
    return this.indices.has(index) ? this.ledger.sizeOf(index) + this.noteTokens : 0;
  }
}
