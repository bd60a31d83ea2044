import fc from 'fast-check';
import { ChatHistory, Messages, render, renderMessages, renderWithMeta, User } from 'promptree';
import { toAnthropic } from 'promptree/providers';
import { expect, test } from 'vitest';
import { errorOf } from '../../support/prompts.js';

const tokenizer = (text) => text.match(/\S+/g)?.length ?? 0;
const system = (content) => ({ role: 'system', content });
const turn = (n) => [
  { role: 'user', content: `q${n}` },
  { role: 'assistant', content: `a${n}` },
];
const turns = (count) => Array.from({ length: count }, (_, n) => turn(n)).flat();
const fitted = async (props, maxTokens, after) =>
  (await renderMessages([<Messages priority={1} {...props} />, after], { maxTokens, tokenizer }))
    .map(({ content }) => content)
    .join(' ');

test('a budget takes whole turns, oldest first', async () => {
  expect(await fitted({ messages: turns(3) }, 30)).toBe('q0 a0 q1 a1 q2 a2');
  expect(await fitted({ messages: turns(3) }, 29)).toBe('q1 a1 q2 a2');
  // The last turn is the current one, which never goes whole.
  expect((await errorOf(fitted({ messages: turns(3) }, 9))).code).toBe('over-budget');
});

test('without a priority nothing goes', async () => {
  expect((await errorOf(fitted({ messages: turns(3), priority: undefined }, 29))).code).toBe('over-budget');
});

test('stored system messages stay, wherever they are', async () => {
  const messages = [system('s0'), ...turn(0), system('s1'), ...turn(1)];
  expect(await fitted({ messages }, 20)).toBe('s0 s1 q1 a1');
  const next = <User>now</User>;
  expect(await fitted({ messages }, 15, next)).toBe('s0 s1 now');
  expect(await fitted({ messages, fallback: <User>summary</User> }, 20, next)).toBe('s0 s1 summary now');
  expect((await errorOf(fitted({ messages }, 14, next))).code).toBe('over-budget');
});

test('`step` takes blocks counted from the start, so the first turn seldom changes', async () => {
  const firsts = [];
  for (let count = 5; count <= 12; count++) {
    firsts.push((await fitted({ messages: [system('s'), ...turns(count)], step: 3 }, 55)).split(' ')[1]);
  }
  expect(firsts).toEqual(['q0', 'q3', 'q3', 'q3', 'q6', 'q6', 'q6', 'q9']);
});

test.each([
  [{ step: 0, priority: 1 }, /whole number/],
  [{ step: '5', priority: 1 }, /step=\{10\}/],
  [{ step: 5 }, /no effect without `priority`/],
])('%j is an error', async (props, message) => {
  expect((await errorOf(render(<Messages messages={[]} {...props} />))).message).toMatch(message);
});

test('ChatHistory loses turns in the same way', async () => {
  const prompt = <ChatHistory messages={[system('s'), ...turns(4)]} priority={1} step={2} />;
  expect(await render(prompt, { maxTokens: 14, tokenizer, format: 'text' })).toBe(
    '- system: s\n- user: q3\n- assistant: a3',
  );
  expect(await render(prompt, { maxTokens: 21, tokenizer, format: 'text' })).toMatch(/^- system: s\n- user: q2\n/);
});

test('`cache` marks the end of the turns that are left', async () => {
  const prompt = [<Messages messages={turns(3)} priority={1} cache />, <User>now</User>];
  expect((await renderWithMeta(prompt, { maxTokens: 25, tokenizer })).cacheMarks).toEqual([{ message: 3, part: 0 }]);
});

test("at any budget, Anthropic's history keeps its newest turns whole, results with their calls", async () => {
  const shape = fc.array(fc.record({ calls: fc.nat(3), words: fc.integer({ min: 1, max: 20 }) }), { maxLength: 8 });
  const holds = async (shapes, maxTokens, step) => {
    const stored = shapes.map(({ calls, words }, n) => [
      { role: 'user', content: `q${n}` },
      ...Array.from({ length: calls }, (_, k) => [
        {
          role: 'assistant',
          content: [
            { type: 'thinking', thinking: 'hm', signature: 's' },
            { type: 'tool_use', id: `c${n}_${k}`, name: 'find', input: {} },
          ],
        },
        { role: 'user', content: [{ type: 'tool_result', tool_use_id: `c${n}_${k}`, content: 'word '.repeat(words) }] },
      ]).flat(),
      { role: 'assistant', content: `a${n}` },
    ]);
    const prompt = [<Messages messages={stored.flat()} priority={1} step={step} />, <User>now</User>];
    const meta = await renderWithMeta(prompt, { maxTokens, tokenizer });
    const kept = toAnthropic(meta).messages.slice(0, -1);
    const first = kept.length ? Number(kept[0].content.slice(1)) : stored.length;
    expect(meta.tokens).toBeLessThanOrEqual(maxTokens);
    expect(kept).toEqual(stored.slice(first).flat());
  };
  await fc.assert(fc.asyncProperty(shape, fc.integer({ min: 5, max: 300 }), fc.integer({ min: 1, max: 4 }), holds), {
    seed: 4,
    numRuns: 200,
  });
});
