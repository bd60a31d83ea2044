import type { Ledger } from './ledger.js';

/** The user's messages whose replies have been dropped. Together they may keep a share of the history's room. */
export class EarlierMessages {
  private readonly ledger: Ledger;
  private readonly share: number;
  /** The indices of their blocks. */
  private readonly indices = new Set<number>();
  private tokens = 0;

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

  /** Drops the messages for whose blocks `shouldGo` holds. */
  dropEach(shouldGo: (index: number) => boolean): void {
    for (const index of this.indices) if (shouldGo(index)) this.drop(index);
  }

  /** Cuts the long messages, and then drops the oldest, for as long as `isTooMuch` holds. */
  shrinkWhile(isTooMuch: () => boolean): void {
    const { ledger, indices } = this;
    const { blocks, pieces } = ledger.history;
    if (!isTooMuch()) return;
    const oldestFirst = [...indices].sort((a, b) => a - b);
    // A remark may be a harness's reminder that has not recurred, and must not push out what the user surely wrote.
    for (const index of oldestFirst) if (blocks[index]!.kind === 'remark' && isTooMuch()) this.drop(index);
    for (const index of oldestFirst) {
      if (!isTooMuch()) return;
      this.tokens -= ledger.sizeOf(index);
      for (const piece of pieces[index]!) ledger.cut(piece, this.share / 3);
      this.tokens += ledger.sizeOf(index);
    }
    for (const index of oldestFirst) if (isTooMuch()) this.drop(index);
  }

  private drop(index: number): void {
    this.tokens -= this.ledger.sizeOf(index);
    this.ledger.drop(index);
    this.indices.delete(index);
  }
}
