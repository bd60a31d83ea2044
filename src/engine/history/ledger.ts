import type { Block } from './blocks.js';
import type { Measured, Piece } from './measure-history.js';

/** The tokens of the text that is sent in each gap, where blocks have been dropped. The first gap may get another text. */
export interface GapTokens {
  first: number;
  other: number;
}

/** What has become of a block. An `EARLIER` message of the user's is `IN_GAP` once a gap follows it, and is still sent. */
const [EARLIER, IN_GAP, DROPPED] = [1, 2, 3];

/** Keeps count of what is left of a history, as blocks are added to it and things are taken out. */
export class Ledger {
  readonly history: Measured;
  /** Whether any block has been dropped. */
  hasDropped = false;
  readonly cleared = new Set<Piece>();
  /** The most tokens that each piece which is cut may keep. */
  readonly limits = new Map<Piece, number>();
  /** How many of its images each piece has lost, from the first. */
  readonly lostImages = new Map<Piece, number>();
  /** The indices of the parts that each `text` piece has lost, because they were old reminders. */
  readonly lostParts = new Map<Piece, readonly number[]>();
  /** The entries that have lost their bound thinking. */
  readonly stripped = new Set<number>();
  private readonly gapTokens: GapTokens;
  private readonly sizes: number[];
  /** The state of each block, or 0. A replay asks this so often that a `Map` would be slow. */
  private readonly states: Uint8Array;
  private blockTokens = 0;
  private gaps = 0;
  /** The indices of the blocks that would have gone, by the block that answers them. */
  private readonly waiting = new Map<Block, number[]>();

  constructor(history: Measured, gapTokens: GapTokens = { first: 0, other: 0 }) {
    this.history = history;
    this.gapTokens = gapTokens;
    this.sizes = history.sizes.slice();
    this.states = new Uint8Array(history.blocks.length);
  }

  /** The tokens of the blocks that are left, and of the texts in the gaps between them. */
  get total(): number {
    const { first, other } = this.gapTokens;
    return this.blockTokens + (this.gaps > 0 ? first + (this.gaps - 1) * other : 0);
  }

  /** Adds the block at `index`, unless the stored summary stands for it. */
  add(index: number): void {
    this.blockTokens += this.sizeOf(index);
    if (this.history.blocks[index]!.isSummarised) this.drop(index);
  }

  /** Drops the block at `index`. If a later block answers one of its calls, the block goes when that one does. */
  drop(index: number): void {
    const block = this.history.blocks[index]!;
    if (block.neverGoes || this.isDropped(index)) return;
    const { answeredIn } = block;
    if (answeredIn && !this.isDropped(this.history.blocks.indexOf(answeredIn))) {
      this.waiting.set(answeredIn, [...(this.waiting.get(answeredIn) ?? []), index]);
      return;
    }
    this.blockTokens -= this.sizeOf(index);
    this.putInGap(index, DROPPED);
    this.hasDropped = true;
    if (this.endsGap(index)) this.gaps++;
    if (this.waiting.size > 0) for (const earlier of this.waiting.get(block) ?? []) this.drop(earlier);
  }

  /** Marks a user's message whose replies go. The gaps before and after that message then share one note. */
  markEarlier(index: number): void {
    if (this.isInGap(this.neighbour(index, 1))) this.putInGap(index, IN_GAP);
    else this.states[index] = EARLIER;
  }

  /** Whether the block at `index` has been dropped, or is an earlier message that the note of a later gap explains. */
  isInGap(index: number): boolean {
    return index >= 0 && index < this.states.length && this.states[index]! >= IN_GAP;
  }

  /** Whether the block at `index` has been dropped. */
  isDropped(index: number): boolean {
    return this.states[index] === DROPPED;
  }

  /** Whether the block at `index` is the last of a gap that needs a note. The stored summary explains the gap before it. */
  endsGap(index: number): boolean {
    if (!this.isDropped(index)) return false;
    const next = this.neighbour(index, 1);
    return !this.isInGap(next) && this.history.blocks[next]?.kind !== 'summary';
  }

  /** What a piece takes now. */
  tokensOf(piece: Piece): number {
    if (this.isDropped(piece.block)) return 0;
    if (this.cleared.has(piece)) return piece.clearedTokens;
    let { tokens } = piece;
    for (let image = piece.images.length && (this.lostImages.get(piece) ?? 0); image > 0; image--)
      tokens -= piece.images[image - 1]!;
    if (piece.partTokens) for (const part of this.lostParts.get(piece) ?? []) tokens -= piece.partTokens[part]!;
    return this.limits.size > 0 ? Math.min(tokens, this.limits.get(piece) ?? tokens) : tokens;
  }

  /** How many images a piece holds now. One that is cut may hold fewer. */
  imagesOf(piece: Piece): number {
    const isGone = this.isDropped(piece.block) || this.cleared.has(piece);
    return isGone ? 0 : piece.images.length - (this.lostImages.get(piece) ?? 0);
  }

  /** Puts a placeholder in a piece's place, unless that would save nothing. */
  clear(piece: Piece): void {
    const before = this.tokensOf(piece);
    if (before <= piece.clearedTokens) return;
    this.cleared.add(piece);
    this.save(piece.entry, before - piece.clearedTokens);
  }

  /**
   * Takes the old reminders out of a `text` piece: those that were replaced by the stored messages up to the index
   * `newest`. A message that loses all its parts leaves no gap, so it gets no note. Returns whether any reminder went.
   */
  removeReminders(piece: Piece, newest: number): boolean {
    const times = this.history.blocks[piece.block]!.partsReplacedAt!;
    const parts = [...times.keys()].filter((part) => times[part]! <= newest);
    if (parts.length === 0 || this.isDropped(piece.block)) return false;
    const before = this.tokensOf(piece);
    const isWhole = parts.length === times.length;
    if (isWhole) this.cleared.add(piece);
    else this.lostParts.set(piece, parts);
    this.save(piece.entry, isWhole ? this.sizes[piece.entry]! : before - this.tokensOf(piece));
    return true;
  }

  /** Whether a piece is cut in the middle. A piece that has lost images or reminders may be within its limit without a cut. */
  isCut(piece: Piece): boolean {
    return this.limits.get(piece) === this.tokensOf(piece);
  }

  /** Cuts a piece to `limit` tokens if it has more, or as near to that as it can be cut. */
  cut(piece: Piece, limit: number): void {
    const tokens = Math.max(Math.floor(limit), piece.leastTokens);
    if (piece.tokens <= tokens) return;
    const before = this.tokensOf(piece);
    if (before <= tokens || this.cleared.has(piece)) return;
    this.limits.set(piece, tokens);
    this.save(piece.entry, before - tokens);
  }

  /** Cuts pieces until they have saved `tokens`. The longest lose the most, and none is cut to less than `least`. */
  cutEvenly(pieces: readonly Piece[], tokens: number, least = 0): void {
    const floorOf = (piece: Piece): number => Math.max(Math.floor(least), piece.leastTokens);
    const spareOf = (piece: Piece): number => Math.max(0, this.tokensOf(piece) - floorOf(piece));
    const ascending = pieces.filter((piece) => !this.cleared.has(piece)).sort((a, b) => spareOf(a) - spareOf(b));
    let left = ascending.reduce((sum, piece) => sum + spareOf(piece), -tokens);
    ascending.forEach((piece, index) => {
      this.cut(piece, floorOf(piece) + Math.max(0, left / (ascending.length - index)));
      left -= spareOf(piece);
    });
  }

  /** Puts a note in place of the first images that a piece still holds, at most `most` of them. Returns how many. */
  removeImages(piece: Piece, most: number): number {
    const count = Math.min(most, this.imagesOf(piece));
    if (count <= 0) return 0;
    const before = this.tokensOf(piece);
    this.lostImages.set(piece, (this.lostImages.get(piece) ?? 0) + count);
    this.save(piece.entry, before - this.tokensOf(piece));
    return count;
  }

  /** Takes the bound thinking out of the block at `index`. */
  strip(index: number): void {
    const { start, end } = this.history.blocks[index]!;
    for (let entry = start; entry < end; entry++) {
      const tokens = this.history.thinking[entry]!;
      if (tokens < 0 || this.stripped.has(entry) || this.isDropped(index)) continue;
      this.stripped.add(entry);
      this.save(entry, tokens);
    }
  }

  /** Whether any bound thinking is left after a block that has been dropped or has had a result cleared. */
  hasStaleThinking(): boolean {
    const { blocks, pieces, thinking } = this.history;
    const isChanged = (index: number): boolean =>
      this.isDropped(index) || pieces[index]!.some((piece) => this.cleared.has(piece));
    const first = blocks.findIndex((_, index) => isChanged(index));
    const hasThinking = ({ start, end }: Block): boolean => thinking.slice(start, end).some((tokens) => tokens >= 0);
    return first >= 0 && blocks.some((block, index) => index > first && !this.isDropped(index) && hasThinking(block));
  }

  /** What an entry takes now. For an entry that has been cut, this is the most that it may take. */
  sizeOfEntry(entry: number): number {
    return this.sizes[entry]!;
  }

  /** What the block at `index` takes now. */
  sizeOf(index: number): number {
    if (this.isDropped(index)) return 0;
    const { start, end } = this.history.blocks[index]!;
    let size = 0;
    for (let entry = start; entry < end; entry++) size += this.sizes[entry]!;
    return size;
  }

  /** Makes a block part of a gap, together with the earlier messages directly before it. */
  private putInGap(index: number, state: number): void {
    let before = this.neighbour(index, -1);
    for (; this.states[before] === EARLIER; before = this.neighbour(before, -1)) {
      if (this.endsGap(this.neighbour(before, -1))) this.gaps--;
      this.states[before] = IN_GAP;
    }
    if (this.endsGap(before)) this.gaps--;
    this.states[index] = state;
  }

  /** The index of the nearest block in a direction. A system message is skipped, because it does not end a gap. */
  private neighbour(index: number, direction: -1 | 1): number {
    let at = index + direction;
    while (this.history.blocks[at]?.kind === 'system') at += direction;
    return at;
  }

  private save(entry: number, tokens: number): void {
    this.sizes[entry]! -= tokens;
    this.blockTokens -= tokens;
  }
}
