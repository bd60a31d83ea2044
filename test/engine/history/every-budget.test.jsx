import fc from 'fast-check';
import * as P from 'promptree';
import * as providers from 'promptree/providers';
import { expect, test } from 'vitest';
import { conversation, FORMATS, stored, countWords as tokenizer, words } from '../../support/conversations.js';

const tokenCosts = { image: 60 };
const policy = fc.constantFrom(
  {},
  { step: 2 },
  { compact: true },
  { compact: { keep: 1, maxResultTokens: 50 } },
  { compact: { except: ['read'] } },
  { compact: { maxImages: 2, userShare: 0.05 } },
);
const budget = fc.oneof(fc.integer({ min: 0, max: 150 }), fc.integer({ min: 150, max: 4000 }));
const summary = fc.constantFrom(undefined, 'What went before.');

/** Renders within a budget. If that is refused, the error must say what is enough, and that must work. */
async function fitted(prompt, maxTokens) {
  const result = await P.renderWithMeta(prompt, { maxTokens, tokenizer, tokenCosts }).catch((error) => error);
  if (!(result instanceof Error)) {
    expect(result.tokens).toBeLessThanOrEqual(maxTokens);
    return result;
  }
  expect(result.code).toBe('over-budget');
  const required = Number(/takes (\d+)/.exec(result.problem)[1]);
  // The task, and a step of three calls whose results are cut to their markers.
  expect([required > maxTokens, required < 160]).toEqual([true, true]);
  return P.renderWithMeta(prompt, { maxTokens: required, tokenizer, tokenCosts });
}

function expectCurrentTurn(sent, turns) {
  const { task, steps } = turns.at(-1);
  const last = steps.at(-1);
  for (const text of [task, ...(last ? [last.text, ...last.calls.map(({ id }) => id)] : [])])
    expect(sent).toContain(text);
}

test.each(Object.keys(FORMATS))(
  '%s: every budget keeps the task and the last step, for every provider',
  async (format) => {
    const holds = async (turns, props, maxTokens, standIn) => {
      const messages = stored(turns, format);
      const before = JSON.stringify(messages);
      const history = <P.Messages messages={messages} priority={1} repair cache summary={standIn} {...props} />;
      const result = await fitted([<P.System>Be brief.</P.System>, history], maxTokens);
      const sent = JSON.stringify(result.messages);
      expectCurrentTurn(sent, turns);
      for (const [name, build] of Object.entries(providers).filter(([key]) => key.startsWith('to'))) {
        // Chat Completions takes no image in a result, and no provider takes another's reasoning.
        if (name === 'toOpenAIChat' && sent.includes('image-data')) continue;
        expectCurrentTurn(JSON.stringify(build(result, { dropReasoning: true })), turns);
      }
      expect(JSON.stringify(messages)).toBe(before);

      // All that went is reported, and nothing else.
      const reported = (action) => result.trimmed.filter((one) => one.action === action);
      const dropped = reported('dropped').flatMap(({ type, index }) => (type === 'message' ? index : []));
      messages.forEach((message, index) => {
        const [mark] = JSON.stringify(message).match(/(task|step|call)[\d_]+x/) ?? [];
        if (mark) expect(dropped.includes(index)).toBe(!sent.includes(mark));
      });
      expect(reported('cleared').filter(({ type }) => type === 'tool-result')).toHaveLength(
        sent.split('was cleared').length - 1,
      );
      const cut = result.messages
        .flatMap(({ content }) => content)
        .filter((part) => /cut to save/.test(JSON.stringify(part)));
      expect(reported('cut').filter(({ type }) => type !== 'message')).toHaveLength(cut.length);
      if (props.compact?.maxImages) expect(sent.split('image-data').length - 1).toBeLessThanOrEqual(2);
      if (props.compact && maxTokens > 250) expect(sent).toContain(turns[0].task);
      if (sent.includes('What went before.')) expect(dropped).not.toEqual([]);
    };
    await fc.assert(fc.asyncProperty(conversation, policy, budget, summary, holds), { seed: 1, numRuns: 60 });
  },
);

test('so it is for a quoted history, in text', async () => {
  const holds = async (turns, format, props, maxTokens) => {
    const history = <P.ChatHistory messages={stored(turns, format)} priority={1} repair {...props} />;
    const { text, tokens } = await fitted([<P.Purpose>Go on.</P.Purpose>, history], maxTokens);
    expect(tokens).toBe(tokenizer(text));
    expectCurrentTurn(text, turns);
  };
  const format = fc.constantFrom(...Object.keys(FORMATS));
  await fc.assert(fc.asyncProperty(conversation, format, policy, budget, holds), { seed: 2, numRuns: 100 });
});

test('whatever stands around a history, a section of higher priority never costs it the first task', async () => {
  const manual = words('manual', 500);
  const before = fc.constantFrom(
    <P.Truncate priority={2}>{manual}</P.Truncate>,
    <P.System priority={2}>{manual}</P.System>,
    <P.Documents documents={Array(20).fill(words('manual', 20))} priority={2} />,
  );
  const after = fc.constantFrom(null, <P.User>Next.</P.User>);
  const cap = fc.constantFrom(undefined, 200, '90%');
  const holds = async (turns, History, first, last, ownTokens, maxTokens) => {
    const messages = stored(turns, Object.keys(FORMATS)[0]);
    const history = <History messages={messages} priority={1} maxTokens={ownTokens} repair compact />;
    const render = (prompt) =>
      P.renderWithMeta([<P.System>Be brief.</P.System>, prompt], { maxTokens, tokenizer, tokenCosts }).catch(
        (error) => error,
      );
    const [alone, beside] = [await render([history, last]), await render([first, history, last])];
    fc.pre(alone.code !== 'over-budget');
    expect(beside.tokens).toBeLessThanOrEqual(maxTokens);
    // The first task is all that the user wrote before the first reply.
    const task = turns.slice(0, turns.findIndex(({ steps }) => steps.length > 0) + 1 || undefined);
    const lacksTask = ({ text }) => task.some((turn) => !text.includes(turn.task));
    expect(lacksTask(beside)).toBe(lacksTask(alone));
    expect(beside.warnings.some((warning) => warning.includes('first task'))).toBe(lacksTask(beside));
  };
  const History = fc.constantFrom(P.Messages, P.ChatHistory);
  await fc.assert(fc.asyncProperty(conversation, History, before, after, cap, budget, holds), {
    seed: 3,
    numRuns: 100,
  });
});
