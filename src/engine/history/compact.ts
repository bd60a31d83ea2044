// The policy for agents. It replays the history from its start, and each time that it overflows frees a large batch, so
// that the requests in between share their start. What it frees at a point depends only on the history up to there.
// That makes it a pure function, and lets each request repeat the choices of those before it.
import { NOTHING_REQUIRED, type Required, requiredAfter } from './blocks.js';
import type { Ledger, Result } from './ledger.js';

/** What adjusts `compact`. */
export interface CompactOptions {
  /** How many results before the last step's are cleared only after all earlier turns have gone. By default 3, if they are small. */
  keep?: number | undefined;
  /** Tools whose results are never cleared. They still go with their steps. */
  except?: readonly string[] | undefined;
  /** The most tokens of one result. A longer one is cut in the middle. By default a third of the budget. */
  maxResultTokens?: number | undefined;
  /** What stands for a cleared result, or a function that makes that of the tool's name. */
  placeholder?: string | ((toolName: string) => string) | undefined;
  /** Which of Claude's thinking stays once the messages before it have changed. Default `last`: that of the last step. */
  keepThinking?: 'all' | 'last' | 'none' | undefined;
}

/** How full a history is after a batch has been freed. Lower, the start changes less often; higher, the model reads more. */
const LOW_WATER = 0.55;

/** Replays a history into a ledger. */
export class Compactor {
  /** The block before which nothing was left to clear or drop, after the last batch and after the one before it. */
  settled = 0;
  settledBefore = 0;
  /** The block whose arrival made the last batch necessary. */
  freedAt = -1;
  private readonly ledger: Ledger;
  private readonly options: CompactOptions;
  private readonly limit: number;
  private required: Required = NOTHING_REQUIRED;
  /** How many blocks and results have been added. */
  private blockCount = 0;
  private resultCount = 0;
  /** The next result to clear, the next block to drop, and the next block to lose its thinking. */
  private nextResult = 0;
  private nextBlock = 0;
  private nextThinking = 0;
  /** What the user said in the turn that is losing its steps. It goes with the last of them. */
  private passed: number[] = [];

  constructor(ledger: Ledger, options: CompactOptions, limit: number) {
    this.ledger = ledger;
    this.options = options;
    this.limit = limit;
  }

  /** Adds each block in turn, and frees a batch wherever the history overflows. */
  replay(maxResultTokens: number): void {
    const { ledger } = this;
    const { blocks, results } = ledger.history;
    for (const [index, block] of blocks.entries()) {
      ledger.add(block);
      this.blockCount++;
      this.required = requiredAfter(this.required, block, index);
      while (results[this.resultCount]?.block === index) ledger.cut(results[this.resultCount++]!, maxResultTokens);
      this.stripThinking(this.freedAt);
      if (ledger.total > this.limit) this.free(index);
    }
  }

  /** Takes out the thinking up to a block, which was written before the messages ahead of it changed. */
  stripThinking(upTo: number): void {
    const { keepThinking = 'last' } = this.options;
    for (; this.nextThinking <= upTo && keepThinking !== 'all'; this.nextThinking++) {
      if (this.nextThinking === this.required.step && keepThinking === 'last') return;
      this.ledger.strip(this.ledger.history.blocks[this.nextThinking]!);
    }
  }

  private free(index: number): void {
    const { ledger, limit } = this;
    const { results } = ledger.history;
    const before = ledger.total;
    const low = LOW_WATER * limit;
    this.stripThinking(index);
    let lastStep = this.resultCount;
    while (results[lastStep - 1]?.block === this.required.step) lastStep--;
    const recent = this.firstRecent(lastStep);
    this.clear(recent, low);
    if (ledger.total > limit) {
      // The newest results will be cleared soon, so steps need not go to make up for all of their size.
      const fleeting = results
        .slice(recent, this.resultCount)
        .reduce((sum, result) => sum + ledger.tokensOf(result), 0);
      const upTo = recent < lastStep ? results[recent]!.block : this.blockCount;
      this.drop(upTo, Math.min(limit, low + fleeting / 2));
      this.clear(lastStep, limit);
      this.drop(this.blockCount, limit);
    }
    if (ledger.total === before) return;
    this.freedAt = index;
    this.settledBefore = this.settled;
    this.settled = Math.max(this.nextBlock, results[this.nextResult]?.block ?? index);
  }

  /** The first of the results before `end` that `keep` protects. */
  private firstRecent(end: number): number {
    const { keep } = this.options;
    const { results } = this.ledger.history;
    let first = end;
    let tokens = 0;
    while (first > this.nextResult && end - first < (keep ?? 3)) {
      tokens += this.ledger.tokensOf(results[first - 1]!);
      if (keep === undefined && tokens > this.limit / 4) break;
      first--;
    }
    return first;
  }

  private clear(end: number, target: number): void {
    const { ledger } = this;
    for (; this.nextResult < end && ledger.total > target; this.nextResult++) {
      const result: Result = ledger.history.results[this.nextResult]!;
      if (!this.options.except?.includes(result.part.toolName)) ledger.clear(result);
    }
  }

  /** Drops the oldest blocks. A turn loses its steps one by one, and what its user said with the last. */
  private drop(end: number, target: number): void {
    const { ledger, required } = this;
    const { blocks } = ledger.history;
    const endTurn = (): void => {
      const isOver = this.nextBlock <= required.user && blocks[this.nextBlock]!.kind === 'user';
      if (isOver) for (const index of this.passed.splice(0)) ledger.drop(blocks[index]!);
    };
    if (ledger.total > target && this.nextBlock < this.blockCount) endTurn();
    while (this.nextBlock < end && this.nextBlock !== required.step && ledger.total > target) {
      const index = this.nextBlock++;
      const block = blocks[index]!;
      if (block.kind === 'user' || index === required.remark) this.passed.push(index);
      else ledger.drop(block);
      if (this.nextBlock < this.blockCount) endTurn();
    }
    // A remark that was passed is required only until the next.
    for (const index of this.passed) {
      if (ledger.total > target && blocks[index]!.kind === 'remark' && index !== required.remark)
        ledger.drop(blocks[index]!);
    }
  }
}
