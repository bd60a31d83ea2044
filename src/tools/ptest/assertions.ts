import { largestSections } from '../../engine/render/budget.js';
import type { RenderResult } from '../../engine/render/result.js';
import type { Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { whyAbsent } from '../testing/matchers.js';
import { type Assertion, patternOf } from './read-ptest.js';

/** What assertions are held against. */
export interface Subject {
  result: RenderResult;
  /** The model's reply. Without one, assertions about text apply to the prompt. */
  reply: string | undefined;
  tokenizer: Tokenizer | undefined;
  compareSnapshot(): string | undefined;
}

/** What is wrong, if an assertion does not hold. */
export function failureOf({ type, value }: Assertion, subject: Subject): string | undefined {
  const { result, reply, tokenizer } = subject;
  const text = reply ?? result.text;
  const noun = reply === undefined ? 'The prompt' : 'The reply';
  switch (type) {
    case 'contains':
      return text.includes(value) ? undefined : `${noun} does not contain ${JSON.stringify(value)}.`;
    case 'not_contains': {
      const at = text.indexOf(value);
      return at < 0
        ? undefined
        : `${noun} contains ${JSON.stringify(value)}, on its line ${text.slice(0, at).split('\n').length}.`;
    }
    case 'matches':
      return patternOf(value).test(text) ? undefined : `${noun} does not match ${patternOf(value)}.`;
    case 'max_tokens': {
      const tokens = reply === undefined ? result.tokens : (tokenizer ?? estimateTokens)(reply);
      if (tokens <= Number(value)) return undefined;
      const largest = reply === undefined ? largestSections(result.outline) : '';
      return `${noun} takes ${tokenizer ? '' : 'an estimated '}${tokens} tokens, more than ${value}.${largest}`;
    }
    case 'includes_section':
      return result.included.includes(value)
        ? undefined
        : `Expected the section \`${value}\`, but ${whyAbsent(result, value)}`;
    case 'snapshot':
      return subject.compareSnapshot();
  }
}
