import { readFileSync } from 'node:fs';
import mistral from 'mistral-tokenizer-js';
import * as P from 'promptree';
import { createLearningTokenizer, estimateTokens, o200k_base } from 'promptree/tokenizers';
import { expect, test } from 'vitest';
import { root } from '../support/cli.js';

/** Texts of many lengths, of code and comments. */
const paragraphs = readFileSync(`${root}node_modules/acorn/dist/acorn.js`, 'utf8')
  .split('\n\n')
  .filter(({ length }) => length > 200 && length < 900);
const chat = paragraphs.map((content, index) => ({ role: index % 2 ? 'assistant' : 'user', content }));

/** Sends 60 requests to a provider that bills `rate` times the count of o200k_base, and 300 tokens of its own. */
async function converse(tokenizer, rate) {
  const requests = [];
  for (let count = 41; count < 161; count += 2) {
    const result = await P.renderWithMeta(<P.Messages messages={chat.slice(0, count)} priority={1} />, {
      maxTokens: 4000,
      tokenizer,
    });
    const billed = Math.round(300 + rate * result.messages.reduce((sum, { content }) => sum + o200k_base(content), 0));
    requests.push({ billed, factor: tokenizer.state.factor });
    tokenizer.learn(result, {
      input_tokens: 9,
      cache_read_input_tokens: billed - 9,
      cache_creation_input_tokens: null,
    });
  }
  return requests;
}

test.each([
  ['up', o200k_base, 1.3],
  ['down', estimateTokens, 0.8],
])('it moves %s to what is billed, and seldom', async (_, base, rate) => {
  const requests = await converse(createLearningTokenizer({ base }), rate);
  expect(new Set(requests.map(({ factor }) => factor)).size).toSatisfy((count) => count > 1 && count <= 4);
  expect(requests[0].billed).toSatisfy((first) => first > 4000 || first < 3000);
  const late = requests.slice(-20).map(({ billed }) => billed);
  expect(Math.max(...late)).toSatisfy((most) => most <= 4000 && most > 3000);
});

test('its state is JSON, from which another goes on', () => {
  const first = createLearningTokenizer();
  expect(first(paragraphs[1])).toBe(estimateTokens(paragraphs[1]));
  first.learn({ tokens: 10_000 }, 12_000);
  const second = createLearningTokenizer({ state: JSON.parse(JSON.stringify(first.state)) });
  expect([second.state, second(paragraphs[1])]).toEqual([{ factor: 1.25, recent: [1.2] }, first(paragraphs[1])]);
  expect(() => createLearningTokenizer({ state: { factor: 0, recent: [] } })).toThrow('`state`');
});

test.each([
  [{ prompt_tokens: 12_000 }, 1.25],
  [{ promptTokenCount: 12_000 }, 1.25],
  [{ inputTokens: 12_000 }, 1.25],
  [{ inputTokens: undefined }, 1],
  [undefined, 1],
  [{ input_tokens: 50_000, server_tool_use: { web_search_requests: 2 } }, 1],
  [{ input_tokens: 5000 }, 1],
])('after %j the factor is %d', (usage, factor) => {
  const tokenizer = createLearningTokenizer();
  tokenizer.learn({ tokens: 10_000 }, usage);
  expect(tokenizer.state.factor).toBe(factor);
});

test('a small request teaches nothing, and what cannot be the whole input is refused', () => {
  const tokenizer = createLearningTokenizer();
  tokenizer.learn({ tokens: 100 }, 600);
  expect(() => tokenizer.learn({ tokens: 10_000 }, 9)).toThrow('cached tokens');
  expect(() => tokenizer.learn({ tokens: 10_000 }, { total: 1 })).toThrow('no input tokens');
  expect(tokenizer.state).toEqual({ factor: 1, recent: [] });
});

test("an open model's own tokenizer makes a budget exact", async () => {
  const tokenizer = (text) => mistral.encode(text, false, false).length;
  const prompt = <P.Truncate priority={1}>{paragraphs.join('\n\n')}</P.Truncate>;
  const { text, tokens } = await P.renderWithMeta(prompt, { maxTokens: 500, tokenizer });
  expect(tokens).toSatisfy((count) => count === tokenizer(text) && count > 440 && count <= 500);
  expect(o200k_base(text)).toBeLessThan(tokens);
});
