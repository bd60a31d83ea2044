import type { Ledger } from './ledger.js';

/** The user's messages whose replies have been dropped. Together they may keep a share of the history's room. */
export class EarlierMessages {
  private readonly ledger: Ledger;
  private readonly share: number;
  /** The indices of their blocks. */
  private readonly indices = new Set<number>();
  /** The tokens of all the earlier messages. */
  tokens = 0;

  constructor(ledger: Ledger, share: number) {
    this.ledger = ledger;
    this.share = share;
  }

  /** How many tokens they take beyond their share. */
  get excess(): number {
    return Math.max(0, this.tokens - this.share);
  }

  has(index: number): boolean {
    return this.indices.has(index);
  }

  /** Adds a message. If there are then more than `most`, the oldest go. */
  add(index: number, most = Infinity): void {
    this.indices.add(index);
    this.tokens += this.ledger.sizeOf(index);
    this.ledger.markEarlier(index);
    while (this.indices.size > most) this.drop(Math.min(...this.indices));
  }

  /** Counts the messages again, after their old reminders have been removed. */
  recount(): void {
    this.tokens = 0;
    for (const index of this.indices) this.tokens += this.ledger.sizeOf(index);
  }

  /** Drops the messages for whose blocks `shouldGo` holds. */
  dropEach(shouldGo: (index: number) => boolean): void {
    for (const index of this.indices) if (shouldGo(index)) this.drop(index);
  }

  /** Cuts the long messages, and then drops the oldest, for as long as `isTooMuch` holds. */
  shrinkWhile(isTooMuch: () => boolean): void {
    if (!isTooMuch()) return;
    const oldestFirst = [...this.indices].sort((a, b) => a - b);
    // Remarks may be reminders that were not recognised, so they must leave half of the share to the user's own messages.
    const remarks = oldestFirst.filter((index) => this.ledger.history.blocks[index]!.kind === 'remark');
    const ownTokens = remarks.reduce((tokens, index) => tokens - this.ledger.sizeOf(index), this.tokens);
    this.shrinkSome(remarks, () => isTooMuch() && this.tokens - ownTokens > this.share / 2);
    this.shrinkSome(oldestFirst, isTooMuch);
  }

  private shrinkSome(indices: readonly number[], isTooMuch: () => boolean): void {
    const { ledger } = this;
    for (const index of indices) {
      if (!isTooMuch()) return;
      this.tokens -= ledger.sizeOf(index);
      for (const piece of ledger.history.pieces[index]!) ledger.cut(piece, this.share / 3);
      this.tokens += ledger.sizeOf(index);
    }
    for (const index of indices) if (isTooMuch()) this.drop(index);
  }

  private drop(index: number): void {
    this.tokens -= this.ledger.sizeOf(index);
    this.ledger.drop(index);
    this.indices.delete(index);
  }
}
