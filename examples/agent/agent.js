// What both loops share: the prompts, the budget, and the one tool.
import { loadPrompt, renderWithSummary } from 'promptree';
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
const summaryPrompt = await loadPrompt(new URL('prompts/summary.mdx', import.meta.url));

/**
 * Fits one conversation into the budget at each step, and keeps its summary. `complete` sends a text to the model and
 * returns the answer. Pass each reply's `usage` to `learn`, and the counts follow the bill.
 */
export function createFitter(complete) {
  const tokenizer = createLearningTokenizer();
  const summarize = async ({ summary, transcript }) => complete(await summaryPrompt.render({ summary, transcript }));
  // An application would store the summary beside the history.
  let summary;
  let result;
  return {
    async fit(history) {
      const options = { maxTokens: BUDGET, tokenizer, summarize };
      ({ result, summary } = await renderWithSummary(prompt, { history, tools, summary }, options));
      return result;
    },
    learn: (usage) => tokenizer.learn(result, usage),
  };
}
