// `compact`, the policy for an agent's history.
//
// The problem. The history outgrows the budget, so something must go at every request. The model must still know what
// the user asked. And a provider's cache serves only a request that starts like the one before, so the start must
// seldom change. No state can be kept between requests, because the next one may run on another server.
//
// The idea. Replay the history from its first message. Whenever it overflows, free a large batch, cheapest information
// first, and then only append until it overflows again. A batch depends on the history up to its own point, so each
// request repeats the batches of the requests before it. The order within a batch is:
//
//   1. Remove the harness's old reminders, and clear old results.
//   2. Remove the long strings from old calls' arguments.
//   3. If the history is still nearly full, drop the oldest steps and replies.
//   4. The user's messages stay behind, within a share of the room. Beyond it, long ones are cut and the oldest go.
//
// A note marks each gap. The user's messages that stay behind in one gap share its note, which follows them.
// The first task, the current user message, the last step and whatever is pinned never go here. See last-resort.ts.
//
// An example. The limit is 1,000 tokens, so a batch aims at about 550. The task takes 20 tokens. Each step takes 200,
// or 50 once its result is cleared. `keep` is 0. Brackets show a cleared result.
//
//   After step 4    task 1 2 3 4                    820   Nothing to do.
//   After step 5    task (1) (2) (3) (4) 5          420   1,020 was too much, so results were cleared.
//   After step 7    task (1) (2) (3) (4) 5 6 7      820   Steps 6 and 7 were only appended.
//   After step 17   task (1) … (16) 17            1,020   Clearing is no longer enough, so steps go:
//                   task note (9) … (16) 17         636   The task stays, and a note stands for steps 1 to 8.
import { isRequiredBlock, NOTHING_REQUIRED, type Required, requiredAfter } from './blocks.js';
import type { CompactOptions } from './compact-options.js';
import { EarlierMessages } from './earlier-messages.js';
import type { Ledger } from './ledger.js';
import type { Piece } from './measure-history.js';
import { isPinned } from './pins.js';
import { isStaleReminder } from './reminders.js';

/** How much of its room a history fills after a batch. Lower, the start changes less often; higher, the model reads more. */
const LOW_WATER = 0.55;

/** If clearing leaves a history fuller than this, the next batch would come within a step or two, so steps go now. */
const HIGH_WATER = 0.9;

/** A result or a call stays as it is unless clearing it saves this many tokens. A short answer is often the valuable one. */
const MIN_SAVING = 32;

/** The default of `userShare`. */
const USER_SHARE = 0.2;

/**
 * A chat with no tools must stay mostly its recent turns, even if the user's messages are short. So unless `userShare` is
 * set, a batch keeps one earlier message for each `REPLIES_PER_EARLIER` replies that it starts with, or `MIN_EARLIER`.
 */
const REPLIES_PER_EARLIER = 4;
const MIN_EARLIER = 10;

/** What a replay must keep within, and what it knows of the request that is being made. */
export interface Limits {
  /** The most tokens of the history. */
  limit: number;
  /** The budget of the whole request, of which one piece may take a share. */
  maxTokens: number;
  /** The most images of the history. */
  maxImages: number;
  /** With `cutUserMessage`, a current user message is cut when it has more tokens than this. */
  maxUserTokens: number;
  /** What the request requires, at the end of the history. */
  final: Required;
}

/** Replays a history into a ledger. */
export class Compactor {
  /** The block before which nothing was left to clear, after the last batch and after the one before it. */
  settled = 0;
  settledBefore = 0;
  /** The block whose arrival made the last batch necessary. */
  freedAt = -1;
  /** The history's tokens after each block. */
  readonly totals: number[] = [];
  private readonly ledger: Ledger;
  private readonly options: CompactOptions;
  private readonly limits: Limits;
  /** The index of the newest block so far, and what is required while it is the newest. */
  private newest = -1;
  private required: Required = NOTHING_REQUIRED;
  /** The blocks that a batch may still drop, oldest first, apart from those in `earlier`. */
  private live: number[] = [];
  private readonly earlier: EarlierMessages;
  /** The pieces that a batch may still clear, cut, or take reminders or images from, oldest first. */
  private withReminders: Piece[] = [];
  private results: Piece[] = [];
  private calls: Piece[] = [];
  private oversized: Piece[] = [];
  private withImages: Piece[] = [];
  private readonly task: Piece[] = [];
  /** The tokens of the blocks that no batch can drop: system messages, the first task and the summary. */
  private fixedTokens = 0;
  private hasShortenedCalls = false;
  private hasRemovedReminders = false;
  /** Whether no tool has returned a result so far. */
  private isChat = true;
  /** The thinking up to the block `staleUpTo` is stale, and that before `nextThinking` has been taken out. */
  private staleUpTo: number;
  private nextThinking = 0;

  constructor(ledger: Ledger, options: CompactOptions, limits: Limits) {
    this.ledger = ledger;
    this.options = options;
    this.limits = limits;
    this.earlier = new EarlierMessages(ledger, (options.userShare ?? USER_SHARE) * limits.limit);
    this.staleUpTo = ledger.history.summarisedAt;
  }

  /** Adds each block in turn, and frees a batch wherever the history overflows. */
  replay(): void {
    const { ledger, limits } = this;
    const { blocks, summarisedAt } = ledger.history;
    // A new summary replaced the batches before it. With no room at all, one batch at the end does the work of all.
    const firstBatch = limits.limit > 0 ? summarisedAt : blocks.length - 1;
    for (let index = 0; index < blocks.length; index++) {
      this.add(index);
      if (blocks[index]!.isSummarised || index < firstBatch) this.totals.push(0);
      else {
        this.stripThinking();
        if (ledger.history.pieces[index]!.some(hasImages) || index === firstBatch) this.limitImages();
        if (ledger.total > limits.limit) this.freeBatch();
        this.totals.push(ledger.total);
      }
    }
    if (limits.final !== NOTHING_REQUIRED || ledger.total <= limits.limit) return;
    // A later message of the user's ends this history's last turn, so that turn may go as well.
    this.required = NOTHING_REQUIRED;
    this.freeBatch();
  }

  /** The tokens of the user's earlier messages, which `giveUpShare` could take. */
  get earlierTokens(): number {
    return this.earlier.tokens;
  }

  /**
   * Cuts and drops the user's earlier messages, even within their share, until the history is within `limit`. `replay`
   * never calls this, so the messages are missing only from the one request that has no room for them.
   */
  giveUpShare(limit: number): void {
    const { ledger, earlier } = this;
    if (ledger.total <= limit) return;
    const before = ledger.total;
    const isEarlier = (index: number): boolean => ledger.history.blocks[index]!.kind !== 'step' && !this.isKept(index);
    for (const index of this.live.filter(isEarlier)) earlier.add(index);
    this.live = this.live.filter((index) => !isEarlier(index));
    earlier.shrinkWhile(() => ledger.total > limit);
    if (ledger.total !== before) this.noteBatch();
  }

  /** Takes out the thinking that is stale, and that up to the block `upTo`. */
  stripThinking(upTo = this.staleUpTo): void {
    const { keepThinking = 'last' } = this.options;
    this.staleUpTo = Math.max(this.staleUpTo, upTo);
    for (; this.nextThinking <= Math.min(this.staleUpTo, this.newest) && keepThinking !== 'all'; this.nextThinking++) {
      if (this.nextThinking === this.required.step && keepThinking === 'last') return;
      this.ledger.strip(this.nextThinking);
    }
  }

  private add(index: number): void {
    const { ledger, options, limits } = this;
    const block = ledger.history.blocks[index]!;
    ledger.add(index);
    this.required = requiredAfter(this.required, block, index, ledger.history.blocks);
    this.newest = index;
    this.isChat &&= ledger.history.entries[block.end - 1]!.message.role !== 'tool';
    if (block.isSummarised) return;
    const third = limits.maxTokens / 3;
    for (const piece of ledger.history.pieces[index]!) {
      const { kind, part, tokens } = piece;
      if (kind === 'result' || block.isReminder) ledger.cut(piece, options.maxResultTokens ?? third);
      else if (block.kind === 'summary') ledger.cut(piece, third);
      else if (index === limits.final.user && tokens > limits.maxUserTokens)
        ledger.cut(piece, limits.maxUserTokens / 2);
      if (hasImages(piece)) this.withImages.push(piece);
      if (block.partsReplacedAt) this.withReminders.push(piece);
      if (part && options.except?.includes(part.toolName)) continue;
      if (block.isTask) this.task.push(piece);
      else if (kind !== 'result' && tokens > third) this.oversized.push(piece);
      if (tokens - piece.clearedTokens >= MIN_SAVING) (kind === 'result' ? this.results : this.calls).push(piece);
    }
    if (block.neverGoes || block.isTask || block.kind === 'summary') this.fixedTokens += ledger.sizeOf(index);
    else this.live.push(index);
  }

  /** Notes that messages which were sent before have changed, which matters for thinking and for the cache. */
  private noteBatch(): void {
    this.stripThinking(this.newest);
    if (this.freedAt !== this.newest) this.settledBefore = this.settled;
    this.freedAt = this.newest;
    const next = (pieces: readonly Piece[]): number =>
      pieces.find((piece) => !this.ledger.isDropped(piece.block) && !this.isPinned(piece))?.block ?? this.newest;
    this.settled = Math.min(
      next(this.results),
      this.hasShortenedCalls ? next(this.calls) : Infinity,
      this.hasRemovedReminders && this.required.remark >= 0 ? this.required.remark : Infinity,
    );
  }

  private freeBatch(): void {
    const before = this.ledger.total;
    this.free();
    if (this.ledger.total !== before) this.noteBatch();
  }

  /** Takes the steps of a batch in the order that the top of this file gives. */
  private free(): void {
    const { ledger, required } = this;
    const { limit } = this.limits;
    const fixed = Math.min(this.fixedTokens, limit);
    const low = fixed + LOW_WATER * (limit - fixed);
    const lastStep = required.step < 0 ? this.newest + 1 : required.step;
    this.stripThinking(this.newest);
    this.removeReminders();
    const recent = this.recentResults(lastStep);
    const calls = this.calls.length;
    this.results = this.clear(this.results, (piece) => piece.block < lastStep && !recent.includes(piece), low);
    this.calls = this.clear(this.calls, (piece) => piece.block < lastStep, low);
    this.hasShortenedCalls ||= this.calls.length < calls;
    // The newest results will be cleared soon, so steps need not go to make up for all of their size.
    const newest = this.results.filter((piece) => piece.block >= lastStep || recent.includes(piece));
    const fleeting = newest.reduce((sum, piece) => sum + ledger.tokensOf(piece), 0);
    const isFull = (): boolean => ledger.total > Math.min(limit, fixed + HIGH_WATER * (limit - fixed) + fleeting);
    if (isFull()) this.cutOversized();
    if (!isFull()) return;
    this.dropSteps(recent[0]?.block ?? Infinity, Math.min(limit, low + fleeting / 2));
    this.results = this.clear(this.results, (piece) => piece.block < lastStep, limit);
    this.dropSteps(Infinity, limit);
  }

  /** Removes every reminder that a later reminder has replaced. An old reminder is out of date, so none is kept. */
  private removeReminders(): void {
    const { ledger, earlier } = this;
    const { blocks } = ledger.history;
    const newest = blocks[this.newest]!.to;
    earlier.dropEach((index) => this.isStaleReminder(index));
    this.withReminders = this.withReminders.filter((piece) => {
      if (piece.block === this.required.remark || this.isPinned(piece)) return true;
      if (ledger.removeReminders(piece, newest)) this.hasRemovedReminders = true;
      return blocks[piece.block]!.partsReplacedAt!.some((time) => newest < time && time < Infinity);
    });
    earlier.recount();
  }

  /** The results before the block `end` that `keep` protects, oldest first. */
  private recentResults(end: number): Piece[] {
    const { ledger, options } = this;
    const recent: Piece[] = [];
    let tokens = 0;
    for (let index = end - 1; index >= (this.results[0]?.block ?? end); index--) {
      for (const piece of ledger.history.pieces[index]!.toReversed()) {
        if (piece.kind !== 'result') continue;
        tokens += ledger.tokensOf(piece);
        const isFull =
          options.keep === undefined
            ? recent.length === 3 || tokens > this.limits.limit / 4
            : recent.length === options.keep;
        if (isFull || ledger.cleared.has(piece) || ledger.isDropped(index)) return recent;
        recent.unshift(piece);
      }
    }
    return recent;
  }

  /** Clears the old pieces, oldest first, until the history is within `target`. Returns the pieces that are left. */
  private clear(pieces: readonly Piece[], isOld: (piece: Piece) => boolean, target: number): Piece[] {
    const { ledger } = this;
    return pieces.filter((piece) => {
      if (ledger.isDropped(piece.block)) return false;
      if (ledger.total <= target || !isOld(piece) || this.isPinned(piece)) return true;
      ledger.clear(piece);
      return false;
    });
  }

  /**
   * Cuts a huge paste or call before any step goes. Otherwise the steps would go to make room for something that the
   * next batch shortens anyway. A call or a message may take a third of the budget, and the first task half of it.
   */
  private cutOversized(): void {
    const { ledger, limits } = this;
    const { blocks } = ledger.history;
    // A message is whole while it is the current one. That depends on the end of the history, and not on `newest`.
    const current = { ...limits.final, correction: -1 };
    const mayCut = (piece: Piece): boolean =>
      !this.isPinned(piece) && (piece.kind === 'arguments' || !isRequiredBlock(current, piece.block));
    const task = this.task.filter(mayCut);
    const cut = this.oversized.filter(mayCut);
    this.oversized = this.oversized.filter((piece) => !mayCut(piece));
    for (const piece of cut) ledger.cut(piece, limits.maxTokens / 3);
    const before = ledger.total;
    const taskTokens = task.reduce((sum, piece) => sum + ledger.tokensOf(piece), 0);
    ledger.cutEvenly(task, taskTokens - limits.maxTokens / 2);
    this.fixedTokens -= before - ledger.total;
    // If the message that is current at `newest` was cut here, the rest of its turn was really sent with the whole
    // message. The thinking of that turn is bound to the whole message, and so is stale.
    const isCurrent = ({ block }: Piece): boolean => block === this.required.user || block === this.required.remark;
    if (![...cut, ...task].some((piece) => ledger.limits.has(piece) && isCurrent(piece))) return;
    const nextTurn = blocks.findIndex(({ kind }, index) => index > this.newest && kind === 'user');
    this.stripThinking(nextTurn < 0 ? blocks.length : nextTurn);
  }

  /** Drops the oldest steps before the block `end`, until the history is within `target`. */
  private dropSteps(end: number, target: number): void {
    const { ledger, earlier } = this;
    if (ledger.total <= target) return;
    const { blocks } = ledger.history;
    const most = this.mostEarlierMessages();
    let request = -1;
    for (const index of this.live) {
      const { kind } = blocks[index]!;
      // A user's message stays with the steps that answer it, so it counts as earlier only once the next turn is reached.
      if (kind === 'user') {
        if (request >= 0) earlier.add(request, most);
        request = -1;
      }
      // A removed reminder is dropped with the step before it, so that it does not split the gap.
      if (!this.isStaleReminder(index) && (index >= end || ledger.total - earlier.excess <= target)) break;
      if (this.isKept(index)) continue;
      if (kind === 'user') request = index;
      else if (kind === 'remark' && !this.isStaleReminder(index)) earlier.add(index);
      else ledger.drop(index);
    }
    this.live = this.live.filter((index) => !ledger.isDropped(index) && !earlier.has(index));
    earlier.shrinkWhile(() => earlier.excess > 0);
  }

  private mostEarlierMessages(): number {
    if (!this.isChat || this.options.userShare !== undefined) return Infinity;
    const replies = this.live.filter((index) => this.ledger.history.blocks[index]!.kind === 'step').length;
    return Math.max(MIN_EARLIER, replies / REPLIES_PER_EARLIER);
  }

  /** Removes the oldest images, if there are too many. It removes a batch, so that the next few images change nothing. */
  private limitImages(): void {
    const { ledger } = this;
    const { maxImages } = this.limits;
    if (maxImages === Infinity) return;
    this.withImages = this.withImages.filter((piece) => ledger.imagesOf(piece) > 0);
    let count = this.withImages.reduce((sum, piece) => sum + ledger.imagesOf(piece), 0);
    if (count <= maxImages) return;
    const remove = (pieces: readonly Piece[], target: number): void => {
      for (const piece of pieces) count -= ledger.removeImages(piece, count - target);
    };
    const isOld = ({ block }: Piece): boolean => !ledger.history.blocks[block]!.isTask && !this.isKept(block);
    remove(this.withImages.filter(isOld), Math.ceil(LOW_WATER * maxImages));
    remove(this.withImages, maxImages);
    this.noteBatch();
  }

  /** Whether the block at `index` is a reminder that has been replaced at this point of the replay. */
  private isStaleReminder(index: number): boolean {
    const { blocks } = this.ledger.history;
    return isStaleReminder(blocks[index]!, blocks[this.newest]!.to);
  }

  /** Whether the block at `index` is required or pinned at this point of the replay. */
  private isKept(index: number): boolean {
    const { blocks, pins } = this.ledger.history;
    return isRequiredBlock(this.required, index) || isPinned(pins, blocks[index]!, blocks[this.newest]!);
  }

  private isPinned({ block, part }: Piece): boolean {
    const { blocks, pins } = this.ledger.history;
    return isPinned(pins, blocks[block]!, blocks[this.newest]!, part?.toolCallId);
  }
}

function hasImages({ images }: Piece): boolean {
  return images.length > 0;
}
