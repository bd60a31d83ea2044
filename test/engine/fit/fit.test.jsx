import fc from 'fast-check';
import * as P from 'promptree';
import { cl100k_base, estimateTokens, o200k_base } from 'promptree/tokenizers';
import { describe, expect, test } from 'vitest';
import { errorOf, lines } from '../../support/prompts.js';

const tokenizer = (text) => text.match(/\S+/g)?.length ?? 0;

describe('over random trees and every budget', () => {
  const priority = fc.option(fc.integer({ min: 1, max: 3 }), { nil: undefined });
  const size = fc.integer({ min: 1, max: 4 });
  const { content } = fc.letrec((tie) => ({
    content: fc.array(
      fc.oneof(
        { maxDepth: 3 },
        fc.record({ words: size }),
        fc.record({ list: fc.constantFrom('Documents', 'Examples', 'Table'), items: size, priority }),
        fc.record({ children: tie('content'), priority, hasFallback: fc.boolean() }),
      ),
      { minLength: 1, maxLength: 3 },
    ),
  }));
  const chat = fc.array(
    fc.oneof(
      fc.record({ role: fc.constantFrom('User', 'Assistant'), children: content, priority }),
      fc.record({ call: priority, result: priority }),
      fc.record({ turns: size, priority }),
    ),
    { minLength: 1, maxLength: 4 },
  );

  /** Builds elements from a plan. A word that nothing may drop starts with `keep`. */
  function build(plans, isRequired = true, ids = { next: 0 }) {
    return plans.map((plan) => {
      const { priority } = plan;
      const id = `n${ids.next++}`;
      const stays = isRequired && priority === undefined;
      const words = (count) => Array.from({ length: count }, () => `${stays ? 'keep' : 'word'}${ids.next++}x`);
      if (plan.words) return <p>{words(plan.words).join(' ')}</p>;
      if (plan.list) {
        const items = words(plan.items);
        return P[plan.list]({ priority, documents: items, examples: items, rows: items.map((cell) => ({ cell })) });
      }
      if (plan.turns) {
        const messages = words(plan.turns).flatMap((word) => [
          { role: 'user', content: word },
          { role: 'assistant', content: [{ type: 'tool-call', toolCallId: word, toolName: 't', input: {} }] },
          {
            role: 'tool',
            content: [{ type: 'tool-result', toolCallId: word, toolName: 't', output: { type: 'text', value: 'a b' } }],
          },
        ]);
        return <P.Messages messages={messages} priority={priority} />;
      }
      if ('call' in plan)
        return [
          <P.ToolCall id={id} name="t" priority={plan.call} />,
          P.ToolResult({ id, name: 't', priority: plan.result, children: 'a b' }),
        ];
      const children = build(plan.children, stays, ids);
      if (plan.role) return P[plan.role]({ priority, children });
      return P.Section({ id, priority, children, fallback: priority && plan.hasFallback ? 'less' : undefined });
    });
  }

  /** The result for each budget from the whole size down to the first that is refused. */
  async function descend(tree) {
    const whole = await P.renderWithMeta(tree, { tokenizer });
    const results = [];
    for (let maxTokens = whole.tokens; maxTokens >= 0; maxTokens--) {
      const result = await P.renderWithMeta(tree, { tokenizer, maxTokens }).catch((error) => error);
      if (result instanceof Error) {
        expect(result.code).toBe('over-budget');
        expect(result.message).toContain(`takes ${maxTokens + 1} tokens, and the budget is ${maxTokens}`);
        break;
      }
      expect(result.tokens).toBeLessThanOrEqual(maxTokens);
      for (const word of whole.text.match(/keep\d+x/g) ?? []) expect(result.text).toContain(word);
      const open = [];
      for (const [, closing, name] of result.text.matchAll(/<(\/?)([\w-]+)[^>]*(?<!\/)>/g)) {
        if (closing) expect(open.pop()).toBe(name);
        else open.push(name);
      }
      expect(open).toEqual([]);
      // The last drop was needed: what one more token gave is given again for as long as it fits.
      const roomier = results.at(-1) ?? whole;
      if (roomier.tokens <= maxTokens) expect(result.text).toBe(roomier.text);
      results.push(result);
    }
    return results;
  }

  test('text fits, keeps what is required and balanced, and loses nothing needlessly', () =>
    fc.assert(
      fc.asyncProperty(content, async (plans) => {
        for (const { text, tokens } of await descend(build(plans))) expect(tokens).toBe(tokenizer(text));
      }),
      { seed: 5, numRuns: 150 },
    ));

  test('so do messages, and tool calls keep their results', () =>
    fc.assert(
      fc.asyncProperty(chat, async (plans) => {
        for (const { messages, tokens } of await descend(build(plans))) {
          const parts = messages.flatMap(({ content }) => (typeof content === 'string' ? { text: content } : content));
          const idsOf = (type) => parts.filter((part) => part.type === type).map((part) => part.toolCallId);
          expect(idsOf('tool-result')).toEqual(idsOf('tool-call'));
          const sizes = parts.map((part) =>
            part.type === 'tool-call' ? 2 : tokenizer(part.text ?? part.output.value),
          );
          expect(tokens).toBe(sizes.reduce((sum, size) => sum + size, 4 * messages.length));
        }
      }),
      { seed: 5, numRuns: 80 },
    ));
});

test('lists shrink by whole items from the last, and a header goes with the last row', () => {
  const table = <P.Table priority={1} rows={[{ n: 'a' }, { n: 'b' }]} />;
  const within = (maxTokens) => P.renderSync(table, { tokenizer, maxTokens });
  expect([within(11), within(8)]).toEqual([lines('| n |', '| --- |', '| a |'), '']);
});

test('a section left with no content goes, and is reported', async () => {
  const prompt = [
    'Go.',
    P.Section({ id: 'outer', children: P.Section({ id: 'inner', priority: 1, children: 'a b' }) }),
  ];
  expect(await P.renderWithMeta(prompt, { tokenizer, maxTokens: 3 })).toMatchObject({
    text: 'Go.',
    dropped: ['outer', 'inner'],
  });
});

test('required content that is too large names the largest sections', async () => {
  const error = await errorOf(
    P.render([<P.Purpose>a</P.Purpose>, <P.UserInput>b c d</P.UserInput>], { tokenizer, maxTokens: 2 }),
  );
  expect(error.problem).toBe(
    'The required content takes 4 tokens, and the budget is 2. The largest sections: user-input (3), purpose (1).',
  );
});

test('tool definitions and media count towards a budget', async () => {
  const tools = <P.Tools print={false} tools={[{ name: 'find', description: 'one two three' }]} />;
  const user = P.User({ children: ['Hi', <P.Image src="https://example.com/a.png" />] });
  expect((await P.renderWithMeta([tools, user], { tokenizer, tokenCosts: { image: 100 } })).tokens).toBe(
    3 + 4 + 1 + 100 + 675,
  );
});

test('thousands of chunks are fitted in a few passes of the tokenizer', () => {
  const documents = Array.from({ length: 3000 }, (_, n) => `chunk ${n} ${'word '.repeat((n * 7) % 40)}`);
  const tree = <P.Documents priority={1} documents={documents} />;
  const whole = P.renderSync(tree);
  let counted = 0;
  const counting = (text) => {
    counted += text.length;
    return tokenizer(text);
  };
  P.renderSync(tree, { tokenizer: counting, maxTokens: tokenizer(whole) / 2 });
  expect(counted / whole.length).toBeLessThan(3.6);
});

describe('tokenizers', () => {
  test('count exactly, and take the name of a special token as text', () => {
    expect([o200k_base('hello world'), cl100k_base('hello world')]).toEqual([2, 2]);
    expect([o200k_base('<|endoftext|>'), cl100k_base('<|endoftext|>')]).toEqual([7, 7]);
  });

  test('take 200,000 characters with no space', () => {
    expect(o200k_base('a'.repeat(200_000))).toBe(25_000);
  });

  test.each([
    'Frames and forks are covered for five years, and other parts for two.',
    'for (let i = 0; i < rows.length; i++) {\n  total += rows[i].price * 1.2;\n}',
    '[509, 0, 227, 0, 150, 4, 294, 9, 1368, 2, 2, 1, 6, 3, 41, 2]',
    '车架和前叉保修五年，其他零件保修两年。',
  ])('the estimate is cautious for %j', (text) => {
    const exact = Math.max(o200k_base(text), cl100k_base(text));
    expect(estimateTokens(text)).toBeGreaterThanOrEqual(exact);
    expect(estimateTokens(text)).toBeLessThan(2 * exact);
  });

  test('an estimate is marked as one', async () => {
    expect(await P.renderWithMeta('Hi', { maxTokens: 9 })).toMatchObject({
      estimated: true,
      warnings: [expect.stringContaining('estimate')],
    });
    expect(await P.renderWithMeta('Hi', { maxTokens: 9, tokenizer })).toMatchObject({ estimated: false, warnings: [] });
  });
});

test('a long text that samples take for too large is counted before anything goes', () => {
  // Only the first characters of each twentieth, which are sampled, hold tokens.
  const body = `${'x '.repeat(250)}${'-'.repeat(9500)}`.repeat(20);
  const tokenizer = (text) => text.match(/x/g)?.length ?? 0;
  const prompt = [body, P.Section({ priority: 1, children: 'x' })];
  expect(P.renderSync(prompt, { maxTokens: 5001, tokenizer })).toBe(`${body}x`);
  expect(() => P.renderSync(body, { maxTokens: 10, tokenizer })).toThrow('takes 5000 tokens');
});

test('the sizes in an error count images', async () => {
  const user = P.User({ children: ['Hi', <P.Image src="https://example.com/a.png" />] });
  expect((await errorOf(P.renderMessages(user, { tokenizer, maxTokens: 100 }))).problem).toContain('user (1605)');
});
