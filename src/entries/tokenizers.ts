import { countCl100k } from '#cl100k';
import { countO200k } from '#o200k';
import type { Tokenizer } from '../model/options/options.js';

export { estimateTokens } from '../model/text/estimate-tokens.js';
export {
  createLearningTokenizer,
  type LearningTokenizer,
  type TokenizerState,
} from '../providers/usage/learning-tokenizer.js';

/** Exact counts for OpenAI's GPT-4o and later models. Needs the package gpt-tokenizer. */
export const o200k_base: Tokenizer = countO200k;

/** Exact counts for OpenAI's GPT-4, GPT-3.5 and embedding models. Needs the package gpt-tokenizer. */
export const cl100k_base: Tokenizer = countCl100k;
