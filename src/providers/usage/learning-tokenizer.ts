import { DEFAULT_COSTS } from '../../engine/fit/count-media.js';
import { messageCounter } from '../../engine/fit/count-messages.js';
import { readMedia } from '../../engine/fit/read-media.js';
import type { RenderResult } from '../../engine/render/result.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { SCALING, type Scaling, type Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { billedTokens } from './billed-tokens.js';

/** What a learning tokenizer knows. It is JSON, so store it with the model's name and pass it to the next one. */
export interface TokenizerState {
  /** What each count of the base tokenizer is multiplied by. */
  factor: number;
  /** The factors that recent requests would have needed, oldest first. */
  recent: number[];
}

/** The options of `createLearningTokenizer`. */
export interface LearningOptions {
  /** The tokenizer whose counts are corrected. By default the estimate. A real one leaves less to correct. */
  base?: Tokenizer | undefined;
  /** The `state` of an earlier one with the same base. */
  state?: TokenizerState | null | undefined;
}

/** The result of `renderWithMeta`, or any object with its `tokens`. */
type Counted = { tokens: number } & Partial<Pick<RenderResult, 'messages' | 'tools'>>;

/** A tokenizer that corrects itself by what a provider bills. */
export interface LearningTokenizer extends Tokenizer {
  /** Takes a result that this tokenizer counted, and the reply's `usage` or the input tokens in it. */
  learn(result: Counted, usage: number | object | null | undefined): void;
  readonly state: TokenizerState;
}

/** In a smaller request, what the provider wraps around tools and messages outweighs the text. */
const MIN_TOKENS = 2000;

/** How many requests are remembered, and how many must agree before counts go down. */
const WINDOW = 50;
const AGREEING = 5;

/** The factor is a multiple of this. It keeps a margin of at least one, and goes down only by more than three. */
const GRAIN = 0.05;

/**
 * Makes a tokenizer that learns from the input tokens that a provider bills. It goes up at once when it has counted
 * too few, and down only when it has been far too high for some time, because each move shifts a history's cuts.
 */
export function createLearningTokenizer({ base = estimateTokens, state }: LearningOptions = {}): LearningTokenizer {
  const isFactor = (value: unknown): boolean => typeof value === 'number' && value > 0 && value < Infinity;
  if (state != null && !(isFactor(state.factor) && Array.isArray(state.recent) && state.recent.every(isFactor)))
    throw invalid('`state` is not that of a learning tokenizer.', "Pass a tokenizer's `state`, or leave it out.");
  let factor = state?.factor ?? 1;
  let recent = [...(state?.recent ?? [])];
  const learn: LearningTokenizer['learn'] = (result, usage) => {
    const { tokens } = result;
    const billed = billedTokens(usage);
    if (billed === undefined || !(tokens >= MIN_TOKENS)) return;
    // A low bill may only mean that this provider charges less for media or tools, which says nothing about text.
    if (billed < tokens && assumedTokens(result) > tokens / 10) return;
    if (billed < tokens / 4) {
      const problem = `The request was counted as ${tokens} tokens, and only ${billed} were billed.`;
      throw invalid(problem, 'Pass the whole `usage` of that one request, which has the cached tokens too.');
    }
    recent = [...recent.slice(1 - WINDOW), Math.round((1000 * factor * billed) / tokens) / 1000];
    const needed = Math.max(...recent);
    const withMargin = Math.ceil(needed / GRAIN + 1) * GRAIN;
    if (needed > factor || (recent.length >= AGREEING && factor - needed > 3 * GRAIN))
      factor = Number(withMargin.toFixed(2));
  };
  const scalingBy = (fixed: number): Scaling => ({ base, scale: (tokens) => Math.ceil(tokens * fixed) });
  const tokenizer = Object.assign((text: string) => scalingBy(factor).scale(base(text)), { learn });
  // A render takes the factor as it is then, so that what its result counts later agrees with its total.
  Object.defineProperty(tokenizer, SCALING, { get: () => scalingBy(factor) });
  return Object.defineProperty(tokenizer, 'state', {
    get: () => ({ factor, recent: [...recent] }),
  }) as LearningTokenizer;
}

/** The default costs of a result's media, encrypted content and tools, which no tokenizer counted. */
function assumedTokens({ messages = [], tools = [] }: Counted): number {
  const ofMessage = messageCounter(() => 0, undefined, { readMedia });
  const ofTools = tools.length > 0 ? DEFAULT_COSTS.tools : 0;
  return messages.reduce<number>((total, message) => total + ofMessage(message) - DEFAULT_COSTS.message, ofTools);
}

function invalid(problem: string, fix: string): PromptError {
  return new PromptError('invalid-option', problem, { fix });
}
