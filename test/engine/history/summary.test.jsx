import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import * as P from 'promptree';
import { toAnthropic } from 'promptree/providers';
import { describe, expect, test, vi } from 'vitest';
import { FORMATS, stored, countWords as tokenizer, words } from '../../support/conversations.js';
import { errorOf } from '../../support/prompts.js';
import { assistant, call, fit, result, shapeOf, step, steps, user } from './agent-history.jsx';

const LABEL = '[A summary of the earlier conversation, which was removed to save space:]\n';
const shapeWith = (rendered) => shapeOf(rendered).replace(LABEL, '§');

describe('a stored summary', () => {
  const messages = [user('task'), assistant('one'), user('more'), assistant('two'), user('go'), ...steps(3, 5)];
  const upTo = (index, props) =>
    fit({ messages, compact: true, summary: { text: 'sum', upTo: index }, ...props }, 1000);

  test.each([
    [0, '§sum task one more two go s0 s1 s2'],
    [2, 'task §sum more two go s0 s1 s2'],
    [3, 'task §sum two go s0 s1 s2'],
    // The index 6 is between the call `s0` and its result.
    [6, 'task | go §sum s0 s1 s2'],
    [7, 'task | go §sum s1 s2'],
    [11, 'task | go §sum s2'],
  ])('up to %i gives %s', async (index, want) => {
    const rendered = await upTo(index);
    expect(shapeWith(rendered)).toBe(want);
    expect(toAnthropic(rendered).messages.at(-1).content[0].tool_use_id).toBe('s2');
  });

  test('is reported as standing for its messages', async () => {
    expect((await upTo(3)).trimmed.map(({ action, index }) => action + index)).toEqual(['cleared1', 'cleared2']);
  });

  test('leaves a pinned call, and a system message', async () => {
    const history = [user('task'), ...step('p', 5, 'plan'), { role: 'system', content: 'rule' }, ...steps(3, 5)];
    expect(shapeWith(await upTo(6, { messages: history, compact: { pin: ['plan'] } }))).toBe('task p rule §sum s1 s2');
  });

  test('holds without `compact`, without a budget, and in text', async () => {
    const props = { messages: messages.slice(0, 5), priority: 1, summary: { text: 'a </chat-history>', upTo: 4 } };
    expect(shapeWith(await fit(props, 1000))).toBe('task §a </chat-history> go');
    expect(shapeWith(await P.renderWithMeta(<P.Messages {...props} />))).toBe('task §a </chat-history> go');
    for (const options of [{}, { maxTokens: 1000 }])
      expect(await P.render(<P.ChatHistory {...props} />, options)).toMatch(
        /task<\/message>\s+\[A summary.*\na &lt;\/chat-history>\s+<message>user: go/,
      );
  });

  test('may stand for all of a history that a user message follows', async () => {
    const props = { messages: messages.slice(0, 4), compact: true, summary: { text: 'sum', upTo: 4 } };
    expect(shapeWith(await fit(props, 1000, { after: <P.User>next</P.User> }))).toBe('task §sum next');
  });

  test.each([true, false])('is reported if it goes with the whole history, with compact=%s', async (compact) => {
    const props = { messages: messages.slice(0, 4), compact, summary: { text: 'sum', upTo: 2 } };
    const { trimmed } = await fit(props, 6, { after: <P.User>next</P.User> });
    expect(trimmed).toContainEqual({ action: 'dropped', type: 'summary' });
  });

  test('is cut to a third of the budget', async () => {
    const { trimmed, tokens } = await upTo(2, { summary: { text: words('sum', 5000), upTo: 2 } });
    expect([trimmed.at(-1), tokens > 330 && tokens < 420]).toEqual([{ action: 'cut', type: 'summary' }, true]);
  });

  test('is cut before the first task is', async () => {
    const history = [user(words('task', 150)), ...messages.slice(1, 5)];
    const before = <P.System>{words('rule', 720)}</P.System>;
    const summary = { text: words('sum', 300), upTo: 4 };
    const { trimmed } = await fit({ messages: history, compact: true, summary }, 1000, { before });
    expect(trimmed.filter(({ action }) => action !== 'cleared')).toEqual([{ action: 'cut', type: 'summary' }]);
  });

  test.each([
    [{ text: 'a', upTo: 12 }, /`summary.upTo` is 12.*only 11 messages/s],
    [{ text: 'a', upTo: 1.5 }, /`summary.upTo` is 1.5/],
    [{ text: 'a', upTo: -1 }, /`summary.upTo` is -1/],
    [{ text: 'a', upTo: '2' }, /`summary.upTo` is a string/],
    [{ text: ' ', upTo: 2 }, /`summary.text` is blank/],
    [{ upTo: 2 }, /`summary.text` is /],
    [{ text: 'a', upTo: 2, writtenAt: 'now' }, /`summary.writtenAt` is a string/],
  ])('%j is an error', async (summary, message) => {
    expect((await errorOf(upTo(0, { summary }))).message).toMatch(message);
  });
});

describe('renderWithSummary', () => {
  const Agent = ({ history, summary, compact = true }) => (
    <P.Messages messages={history} priority={1} compact={compact} summary={summary} />
  );
  const options = { maxTokens: 1000, tokenizer };
  const talk = (n, more = []) => [
    assistant([...more, { type: 'text', text: `<${n}> ${words('so', 60)}` }, call(`s${n}`)]),
    user([result(`s${n}`, 'ok')]),
  ];
  const long = [user('task'), ...Array.from({ length: 60 }, (_, n) => talk(n)).flat()];
  /** A summariser whose summaries vary in length. */
  const summarizer = () => vi.fn(async ({ transcript }) => words('sum', 10 + (transcript.length % 90)));
  const numbersIn = (summarize) =>
    summarize.mock.calls.flatMap(([{ transcript }]) => [...transcript.matchAll(/<(\d+)>/g)].map(([, n]) => Number(n)));
  const expectWithin = (summarize, most) => {
    for (const [{ summary, transcript }] of summarize.mock.calls)
      expect(tokenizer(summary) + tokenizer(transcript)).toBeLessThanOrEqual(most);
  };

  test('a short result between two long ones of the same step reaches the summariser', async () => {
    const summarize = summarizer();
    const results = [result('a', words('a', 900)), result('b', 'FAILED'), result('c', words('c', 900))];
    const history = [long[0], assistant(['a', 'b', 'c'].map((id) => call(id))), user(results), ...long.slice(1)];
    await P.renderWithSummary(Agent, { history }, { ...options, summarize });
    expect(summarize.mock.calls.filter(([{ transcript }]) => transcript.includes('FAILED'))).toHaveLength(1);
    expectWithin(summarize, 750);
  });

  test('over a loop, each message is summarised once, the prefix breaks once for each summary, and no thinking is stale', async () => {
    const summarize = summarizer();
    const history = [user('task')];
    const signatureOf = (messages) =>
      createHash('sha1')
        .update(
          JSON.stringify(messages.map(({ content }) => [content].flat().filter(({ type }) => type !== 'reasoning'))),
        )
        .digest('base64')
        .slice(0, 8);
    let [summary, previous, breaks, summaries] = [undefined, [], 0, 0];
    for (let n = 0; n < 100; n++) {
      const data = { history, summary, compact: { keepThinking: 'none' } };
      const next = await P.renderWithSummary(Agent, data, { ...options, summarize });
      const { messages, trimmed } = next.result;
      if (next.summary !== summary) summaries++;
      if (JSON.stringify(messages.slice(0, previous.length)) !== JSON.stringify(previous)) breaks++;
      expect(next.summary?.upTo ?? 0).toBeGreaterThanOrEqual(summary?.upTo ?? 0);
      expect(trimmed.filter(({ action, type }) => action === 'dropped' && type === 'message')).toEqual([]);
      messages.forEach(({ content: [first] }, at) => {
        if (first.type === 'reasoning')
          expect(first.providerOptions.anthropic.signature).toBe(signatureOf(messages.slice(0, at)));
      });
      [summary, previous] = [next.summary && JSON.parse(JSON.stringify(next.summary)), messages];
      history.push(...talk(n, [{ type: 'thinking', thinking: 'hm', signature: signatureOf(messages) }]));
      if (n % 17 === 16) history.push(assistant('done'), user('go on'));
    }
    expect(summaries).toBeGreaterThan(8);
    expect(breaks).toBe(summaries);
    expect(numbersIn(summarize)).toEqual([...Array(numbersIn(summarize).length).keys()]);
    expectWithin(summarize, 750);
  });

  test.each(Object.keys(FORMATS))('%s: a large backlog is folded in over several requests', async (format) => {
    const calls = (n) => [{ id: `c${n}`, result: words('out', n === 3 ? 5000 : 20) }];
    const turnSteps = Array.from({ length: 40 }, (_, n) => ({ text: `<${n}> ${words('so', 60)}`, calls: calls(n) }));
    const history = stored([{ task: 'task', steps: turnSteps }], format);
    const summarize = summarizer();
    const { result: rendered, summary } = await P.renderWithSummary(
      Agent,
      { history },
      { ...options, summarize, maxInputTokens: 400 },
    );
    const sent = [...JSON.stringify(rendered.messages).matchAll(/<(\d+)>/g)].map(([, n]) => Number(n));
    expect([...numbersIn(summarize), ...sent]).toEqual([...Array(40).keys()]);
    expectWithin(summarize, 400);
    const texts = await Promise.all(summarize.mock.results.map(({ value }) => value));
    expect([...summarize.mock.calls.map(([request]) => request.summary), summary.text]).toEqual(['', ...texts]);
  });

  test('takes a loaded prompt with its options, and a quoted history', async () => {
    const prompt = await P.compilePrompt(
      '---\nname: agent\n---\n<ChatHistory messages={data.history} priority={1} compact summary={data.summary} />',
    );
    const { result: rendered, summary } = await P.renderWithSummary(
      prompt.with(options),
      { history: long },
      { summarize: () => 'All went well.' },
    );
    expect([rendered.name, summary.text, summary.writtenAt]).toEqual(['agent', 'All went well.', 121]);
    expect(rendered.text).toMatch(/user: task.*All went well.*<59>/s);
  });

  test('takes the budget of a history that has its own', async () => {
    const summarize = summarizer();
    const Capped = ({ summary }) => <P.Messages messages={long} maxTokens="25%" compact summary={summary} />;
    const { result: rendered } = await P.renderWithSummary(Capped, {}, { maxTokens: 4000, tokenizer, summarize });
    expect([rendered.tokens <= 1000, shapeWith(rendered).slice(0, 9)]).toEqual([true, 'task §sum']);
    expectWithin(summarize, 750);
  });

  test('leaves a small rest for the next summary, in place of a second request', async () => {
    const data = { history: long.slice(0, 31) };
    const whole = vi.fn(() => 'sum');
    const { summary: all } = await P.renderWithSummary(Agent, data, { ...options, summarize: whole });
    const maxInputTokens = tokenizer(whole.mock.calls[0][0].transcript) - 20;
    const summarize = vi.fn(() => 'sum');
    const { result: rendered, summary } = await P.renderWithSummary(Agent, data, {
      ...options,
      summarize,
      maxInputTokens,
    });
    expect([summarize.mock.calls.length, summary.upTo]).toEqual([1, all.upTo - 2]);
    const sent = [...JSON.stringify(rendered.messages).matchAll(/<(\d+)>/g)].map(([, n]) => Number(n));
    expect([...numbersIn(summarize), ...sent]).toEqual([...Array(15).keys()]);
  });

  test('a transcript has only the reasoning that has text', async () => {
    const turn = (n) => [
      { type: 'reasoning', summary: n ? [] : [{ type: 'summary_text', text: 'I wonder' }], encrypted_content: 'gAAA' },
      { type: 'message', role: 'assistant', content: [{ type: 'output_text', text: words('so', 200) }] },
      user('more'),
    ];
    const summarize = summarizer();
    const history = [user('task'), ...[0, 1, 2, 3, 4].flatMap(turn)];
    await P.renderWithSummary(Agent, { history }, { ...options, summarize });
    const { transcript } = summarize.mock.calls[0][0];
    expect(transcript.match(/<assistant>/g).length).toBeGreaterThan(1);
    expect(transcript.match(/<reasoning>.*/g)).toEqual([expect.stringContaining('I wonder')]);
  });

  test('calls nothing while all fits', async () => {
    const summarize = summarizer();
    const { summary } = await P.renderWithSummary(Agent, { history: long.slice(0, 5) }, { ...options, summarize });
    expect([summary, summarize.mock.calls]).toEqual([undefined, []]);
  });

  test('a summariser that throws or is aborted changes nothing', async () => {
    const data = { history: long, summary: { text: 'old', upTo: 3 } };
    const before = structuredClone(data);
    const failure = new Error('down');
    await expect(
      P.renderWithSummary(Agent, data, { ...options, summarize: () => Promise.reject(failure) }),
    ).rejects.toBe(failure);
    const controller = new AbortController();
    const summarize = vi.fn(() => new Promise(() => setTimeout(() => controller.abort(failure))));
    await expect(P.renderWithSummary(Agent, data, { ...options, summarize, signal: controller.signal })).rejects.toBe(
      failure,
    );
    expect(summarize.mock.calls[0][0].signal).toBe(controller.signal);
    expect(data).toEqual(before);
  });

  const summarize = () => 'sum';
  test.each([
    ['an element', <Agent history={long} />, {}, { summarize }, /Pass a loaded prompt, or a function/],
    ['no summariser', Agent, {}, {}, /`summarize` is /],
    ['a blank summary', Agent, {}, { summarize: () => ' ' }, /returned a blank text/],
    ['a whole reply', Agent, {}, { summarize: () => ({ text: 'sum' }) }, /returned an object/],
    ['a bad limit', Agent, {}, { summarize, maxInputTokens: 0 }, /`maxInputTokens`/],
    ['a text as the stored summary', Agent, { summary: 'old' }, { summarize }, /with no `upTo`/],
    [
      'a prompt that ignores the summary',
      () => <Agent history={long} />,
      {},
      { summarize },
      /no history in the prompt was given/,
    ],
    ['two histories', (props) => [<Agent {...props} />, <Agent {...props} />], {}, { summarize }, /Several histories/],
  ])('%s is an error', async (_, prompt, data, more, message) => {
    expect(
      (await errorOf(P.renderWithSummary(prompt, { history: long, ...data }, { ...options, ...more }))).message,
    ).toMatch(message);
  });

  test('is not in a bundle that does not use it', async () => {
    const resolveDir = fileURLToPath(new URL('../../../dist', import.meta.url));
    const isInBundleOf = async (names) => {
      const stdin = { contents: `export { ${names} } from './core.js';`, resolveDir };
      const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', external: ['react'], write: false });
      return outputFiles[0].text.includes('maxInputTokens');
    };
    expect([await isInBundleOf('Messages, renderWithMeta'), await isInBundleOf('renderWithSummary')]).toEqual([
      false,
      true,
    ]);
  });
});
