// What each kind of content counts, beside what a request builder sends of it.
import { Messages, renderWithMeta } from 'promptree';
import { toOpenAIChat } from 'promptree/providers';
import { o200k_base } from 'promptree/tokenizers';
import { expect, test } from 'vitest';

const render = (messages, options) =>
  renderWithMeta(<Messages messages={messages} />, { tokenizer: o200k_base, ...options });

test('arguments count as the text that OpenAI is sent', async () => {
  const stored = `{"text": "${'\\u4f60\\u597d'.repeat(200)}"}`;
  const result = await render([
    { role: 'assistant', tool_calls: [{ id: 'a', type: 'function', function: { name: 'save', arguments: stored } }] },
    { role: 'tool', tool_call_id: 'a', content: 'ok' },
  ]);
  expect(toOpenAIChat(result).messages[0].tool_calls[0].function.arguments).toBe(stored);
  expect(result.tokens - o200k_base(stored)).toSatisfy((rest) => rest > 0 && rest < 30);
});
