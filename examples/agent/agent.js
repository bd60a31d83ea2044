// What both loops share: the prompt, its budget, and the one tool.
import { loadPrompt } from 'promptree';
import { createLearningTokenizer } from 'promptree/tokenizers';
import { z } from 'zod';

export const MODEL = 'claude-fable-5-1';
export const BUDGET = 16_000;
export const MAX_STEPS = 300;

export const tools = {
  read_log: {
    description: "Reads one page of the service's log.",
    inputSchema: z.object({ page: z.number() }),
    // The log is made up. Most pages are short, and every fiftieth is larger than the whole budget.
    execute: async ({ page }) =>
      Array.from(
        { length: page % 50 === 25 ? 3000 : 5 + ((page * 37) % 60) },
        (_, line) => `${page}.${line} GET /orders/${page * line} took ${(page + line) % 90} ms`,
      ).join('\n'),
  },
};

const prompt = await loadPrompt(new URL('prompts/agent.mdx', import.meta.url));

/** Fits one conversation into the budget at each step. Tell it each reply's `usage`, and its counts follow the bill. */
export function createFitter() {
  const tokenizer = createLearningTokenizer();
  let latest;
  return {
    async fit(history) {
      latest = await prompt.renderWithMeta({ history, tools }, { maxTokens: BUDGET, tokenizer });
      return latest;
    },
    learn: (usage) => tokenizer.learn(latest, usage),
  };
}
