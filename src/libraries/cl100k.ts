import { clearMergeCache, countTokens } from 'gpt-tokenizer/encoding/cl100k_base';
import { boundedCounter } from '../model/text/bounded-counter.js';

const count = /* @__PURE__ */ boundedCounter(
  (text) => countTokens(text, { disallowedSpecial: new Set() }),
  clearMergeCache,
);

/** Counts tokens in cl100k_base. With no token disallowed, the name of a special one is ordinary text. */
export function countCl100k(text: string): number {
  return count(text);
}
