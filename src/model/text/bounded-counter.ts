import { detached } from './detached.js';

/** How many characters a tokenizer counts before its cache is cleared. They take at most 8 MB. */
const MAX_CHARACTERS = 4_000_000;

/**
 * Bounds the memory of a tokenizer that caches words, as gpt-tokenizer does. Each word is a slice, which keeps its whole
 * text alive. So the tokenizer is given copies, and `clearCache` is called when those add up to a limit.
 */
export function boundedCounter(count: (text: string) => number, clearCache: () => void): (text: string) => number {
  let characters = 0;
  return (text) => {
    const tokens = count(detached(text));
    characters += text.length;
    if (characters > MAX_CHARACTERS) {
      clearCache();
      characters = 0;
    }
    return tokens;
  };
}
