import type { MessagePart, ModelMessage, ToolResultPart } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { type Block, blocksOf, type Entry } from './blocks.js';
import { withText } from './cut-result.js';

/** A tool's result that a budget may clear or cut. */
export interface Result {
  part: ToolResultPart;
  entry: number;
  block: number;
  /** The tokens of its output, and of the placeholder that would stand for that. */
  tokens: number;
  clearedTokens: number;
}

/** A history with the size of everything in it. */
export interface Measured {
  entries: readonly Entry[];
  blocks: Block[];
  sizes: number[];
  /** For each entry, the tokens of its thinking that is bound to the messages before it; -1 if it has none. */
  thinking: number[];
  results: Result[];
}

const NO_PARTS: readonly MessagePart[] = [];

/** Whether a part is thinking that Claude has signed, and so bound to all that was sent before it. */
export function isBoundThinking({ type, providerOptions }: MessagePart): boolean {
  const { signature, redactedData } = (type === 'reasoning' && providerOptions?.anthropic) || {};
  return (signature ?? redactedData) !== undefined;
}

/** How the entries of a history are counted. */
export interface Counting {
  /** The tokens of an entry that has this message. */
  sizeOf(entry: number, message: ModelMessage): number;
  /** The tokens of a message apart from its parts, if those add up. In a quoted history they do not. */
  emptySize: number | undefined;
  count: Tokenizer;
  placeholder(toolName: string): string;
}

/** Measures a history. This runs over all of it at every step of an agent, so it makes few objects. */
export function measureHistory(entries: readonly Entry[], counting: Counting): Measured {
  const { sizeOf, emptySize, count, placeholder } = counting;
  const blocks = blocksOf(entries);
  const measured: Measured = { entries, blocks, sizes: [], thinking: [], results: [] };
  const sizeWith = (entry: number, content: MessagePart[]): number =>
    sizeOf(entry, { ...entries[entry]!.message, content } as ModelMessage);
  for (let entry = 0, block = 0; entry < entries.length; entry++) {
    if (entry === blocks[block]!.end) block++;
    const { message } = entries[entry]!;
    const size = sizeOf(entry, message);
    const parts: readonly MessagePart[] = typeof message.content === 'string' ? NO_PARTS : message.content;
    const others = parts.some(isBoundThinking) ? parts.filter((part) => !isBoundThinking(part)) : undefined;
    measured.sizes.push(size);
    measured.thinking.push(others ? size - (others.length ? sizeWith(entry, others) : 0) : -1);
    // What a provider's own tool returned stands in the assistant's message, and only that provider can write it.
    if (message.role !== 'tool') continue;
    for (const part of parts) {
      if (part.type !== 'tool-result' || part.output.type === 'execution-denied') continue;
      const text = placeholder(part.toolName);
      const clearedTokens = count(text);
      const around = emptySize ?? sizeWith(entry, [withText(part, text)]) - clearedTokens;
      const tokens = (parts.length === 1 ? size : sizeWith(entry, [part])) - around;
      measured.results.push({ part, entry, block, tokens, clearedTokens });
    }
  }
  return measured;
}

/** Keeps count of what is left of a history, as blocks are added to it and things are taken out. */
export class Ledger {
  readonly history: Measured;
  total = 0;
  readonly dropped = new Set<Block>();
  readonly cleared = new Set<Result>();
  /** The most tokens that each result which is cut may keep. */
  readonly limits = new Map<Result, number>();
  /** The entries that have lost their bound thinking. */
  readonly stripped = new Set<number>();
  /** The tokens of what stands in for the dropped blocks, once there are any. */
  private readonly summaryTokens: number;
  private readonly sizes: number[];
  /** The blocks that would have gone, by the block that answers them. */
  private readonly waiting = new Map<Block, Block[]>();

  constructor(history: Measured, summaryTokens: number) {
    this.history = history;
    this.summaryTokens = summaryTokens;
    this.sizes = [...history.sizes];
  }

  add(block: Block): void {
    this.total += this.sizeOf(block);
  }

  drop(block: Block): void {
    if (block.neverGoes || this.dropped.has(block)) return;
    const { answeredIn } = block;
    if (answeredIn && !this.dropped.has(answeredIn)) {
      this.waiting.set(answeredIn, [...(this.waiting.get(answeredIn) ?? []), block]);
      return;
    }
    if (this.dropped.size === 0) this.total += this.summaryTokens;
    this.dropped.add(block);
    this.total -= this.sizeOf(block);
    for (const earlier of this.waiting.get(block) ?? []) this.drop(earlier);
  }

  /** What a result's output takes now. */
  tokensOf(result: Result): number {
    if (this.dropped.has(this.history.blocks[result.block]!)) return 0;
    return this.cleared.has(result) ? result.clearedTokens : (this.limits.get(result) ?? result.tokens);
  }

  /** Puts the placeholder in a result's place, unless that would save nothing. */
  clear(result: Result): void {
    const saving = this.tokensOf(result) - result.clearedTokens;
    if (saving <= 0) return;
    this.cleared.add(result);
    this.limits.delete(result);
    this.save(result.entry, saving);
  }

  /** Cuts a result to `limit` tokens, if it has more. */
  cut(result: Result, limit: number): void {
    const saving = this.tokensOf(result) - limit;
    if (saving <= 0 || this.cleared.has(result)) return;
    this.limits.set(result, limit);
    this.save(result.entry, saving);
  }

  /** Takes the bound thinking out of a block. */
  strip(block: Block): void {
    for (let entry = block.start; entry < block.end && !this.dropped.has(block); entry++) {
      const tokens = this.history.thinking[entry]!;
      if (tokens < 0 || this.stripped.has(entry)) continue;
      this.stripped.add(entry);
      this.save(entry, tokens);
    }
  }

  /** What a block takes now. */
  sizeOf({ start, end }: Block): number {
    let size = 0;
    for (let entry = start; entry < end; entry++) size += this.sizes[entry]!;
    return size;
  }

  private save(entry: number, tokens: number): void {
    this.sizes[entry]! -= tokens;
    this.total -= tokens;
  }
}
