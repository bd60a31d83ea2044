import { largestSections } from '../../engine/render/budget.js';
import type { RenderResult } from '../../engine/render/result.js';
import { suggest } from '../../model/errors/nearest.js';
import type { Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';

interface Verdict {
  pass: boolean;
  message(): string;
  actual?: unknown;
  expected?: unknown;
}

/** The matchers, as Vitest's `expect` has them once they are added. */
export interface PromptMatchers<Result = unknown> {
  /** The result of `renderWithMeta` has this section; with `content`, the section holds that text or matches that pattern. */
  toHaveSection(id: string, content?: string | RegExp): Result;
  /** A result of `renderWithMeta` takes at most this many tokens. A string is counted by `tokenizer`, or estimated. */
  toFitTokens(maxTokens: number, tokenizer?: Tokenizer): Result;
}

/** Matchers for Vitest or Jest: `expect.extend(matchers)`. */
export const matchers = {
  toHaveSection(received: unknown, id: string, content?: string | RegExp): Verdict {
    const result = asResult(received, 'toHaveSection');
    if (!result.included.includes(id))
      return { pass: false, message: () => `Expected the section \`${id}\`, but ${whyAbsent(result, id)}` };
    const actual = result.sections[id]!;
    if (content === undefined)
      return { pass: true, message: () => `Expected no section \`${id}\`, but it holds:\n${actual}` };
    const pass = typeof content === 'string' ? actual.includes(content) : actual.search(content) >= 0;
    const wanted = typeof content === 'string' ? `hold ${JSON.stringify(content)}` : `match ${content}`;
    return {
      pass,
      message: () => `Expected the section \`${id}\` ${pass ? 'not ' : ''}to ${wanted}. It holds:\n${actual}`,
    };
  },

  toFitTokens(received: unknown, maxTokens: number, tokenizer?: Tokenizer): Verdict {
    const result = typeof received === 'string' ? undefined : asResult(received, 'toFitTokens');
    if (result && tokenizer)
      throw new TypeError('Give the tokenizer to renderWithMeta, which counts the messages too.');
    const tokens = result?.tokens ?? (tokenizer ?? estimateTokens)(received as string);
    const size = `${(result ? result.estimated : !tokenizer) ? 'an estimated ' : ''}${tokens}`;
    const pass = tokens <= maxTokens;
    const largest = result && !pass ? largestSections(result.outline) : '';
    return {
      pass,
      message: () =>
        `Expected ${pass ? 'more than' : 'at most'} ${maxTokens} tokens, and the prompt takes ${size}.${largest}`,
    };
  },
};

/** The rest of a sentence that says why a result lacks a section. */
export function whyAbsent({ included, excluded, dropped }: RenderResult, id: string): string {
  if (dropped.includes(id)) return 'the budget dropped it.';
  if (excluded.includes(id)) return 'it is switched off or empty.';
  return `the prompt has none. ${suggest(id, [...included, ...excluded, ...dropped])}`.trimEnd();
}

function asResult(received: unknown, matcher: string): RenderResult {
  if (Array.isArray((received as RenderResult | null | undefined)?.outline)) return received as RenderResult;
  throw new TypeError(`${matcher} needs the result of \`await renderWithMeta(…)\`.`);
}
