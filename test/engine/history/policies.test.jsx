import { createHash } from 'node:crypto';
import * as P from 'promptree';
import { toAnthropic } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { countWords as tokenizer, words } from '../../support/conversations.js';
import { errorOf } from '../../support/prompts.js';
import { assistant, call, fit, result, shapeOf, step, steps, user } from './agent-history.jsx';

describe('the current turn', () => {
  const messages = [user('old'), ...step('o', 20), assistant('done'), user('task'), ...steps(3, 50)];

  test.each([
    [225, 'old o done task s0 s1 s2'],
    [224, 'task s0 s1 s2'],
    [184, 'task (s0) s1 s2'],
    [110, 'task (s0) (s1) s2'],
    [90, 'task (s1) s2'],
    [65, 'task s2'],
    [40, 'task s2…'],
  ])('gives way after the earlier ones: at %i, %s', async (maxTokens, want) => {
    expect(shapeOf(await fit({ messages }, maxTokens))).toBe(want);
  });

  test('is over the budget only when its least is', async () => {
    expect((await errorOf(fit({ messages }, 20))).problem).toMatch(/takes 21 tokens/);
  });

  test('is an earlier one when a user message follows, in whatever way', async () => {
    const next = <P.Messages messages={[user('next')]} priority={2} />;
    for (const after of [<P.User>next</P.User>, 'next', next])
      expect(shapeOf(await fit({ messages }, 150, { after }))).toBe('next');
    expect(shapeOf(await fit({ messages }, 70, { after: <P.System>last</P.System> }))).toBe('task s2 last');
  });

  test('has its last results cut only after all other sections have gone, and takes back their room', async () => {
    const before = (size) => <P.System priority={9}>{words('doc', size)}</P.System>;
    expect(shapeOf(await fit({ messages }, 72, { before: before(1) }))).toBe('doc task s2');
    expect(shapeOf(await fit({ messages }, 110, { before: before(60) }))).toBe('task (s0) (s1) s2');
  });

  test('stays when the section around it goes', async () => {
    const prompt = (
      <P.Section priority={0}>
        <P.System>rules</P.System>
        <P.Messages messages={messages} priority={1} />
      </P.Section>
    );
    expect(shapeOf(await P.renderWithMeta(prompt, { maxTokens: 65, tokenizer }))).toBe('task s2');
  });

  test('keeps the task beside a remark that came with results', async () => {
    const remark = (id) => [
      assistant([call(id)]),
      user([result(id, words(id, 50)), { type: 'text', text: `note-${id}` }]),
    ];
    const history = [user('task'), ...remark('a'), ...remark('b'), ...steps(2, 50)];
    for (const compact of [false, { maxResultTokens: 99 }])
      expect(shapeOf(await fit({ messages: history, compact }, 72))).toBe('task note-b s1');
  });

  test('shares the room among parallel results, and leaves a small one whole', async () => {
    const long = (id) => result(id, `head ${words(id, 500)} tail`);
    const history = [
      user('task'),
      assistant(['a', 'b', 'c'].map((id) => call(id))),
      user([long('a'), result('b', 'small'), long('c')]),
    ];
    const rendered = await fit({ messages: history }, 200);
    expect(shapeOf(rendered)).toBe('task a… b c…');
    expect(rendered.messages.at(-1).content[2].output.value).toMatch(/^head (c ?){30,}\n\[.*\]\n(c ){30,}tail$/);
    expect(rendered.tokens).toBeGreaterThan(190);
  });

  test("keeps a provider's own summary, and a call of its own with its later result", async () => {
    const summary = { type: 'text', text: 'summary', providerOptions: { anthropic: { type: 'compaction' } } };
    const history = [user('old'), assistant([summary]), user('mid'), assistant(words('a', 50)), user('task')];
    expect(shapeOf(await fit({ messages: history }, 20))).toBe('summary task');
    const hosted = { toolCallId: 'h', toolName: 'code', providerExecuted: true };
    const spanning = [
      user('task'),
      assistant([{ type: 'tool-call', ...hosted, input: {} }, call('a')]),
      user([result('a', 'small')]),
      assistant([{ type: 'tool-result', ...hosted, output: { type: 'text', value: 'ran' } }]),
    ];
    expect((await errorOf(fit({ messages: spanning }, 15))).code).toBe('over-budget');
  });
});

describe('summary and fallback', () => {
  const messages = [user('old'), assistant(words('a', 40)), user('task'), ...steps(3, 20)];

  test('the summary stands where messages were dropped, and only then', async () => {
    const shapes = await Promise.all(
      [200, 120, 60, 36].map(async (max) => shapeOf(await fit({ messages, summary: 'sum' }, max))),
    );
    expect(shapes.slice(1)).toEqual(['sum task s0 s1 s2', 'sum task (s1) s2', 'task s2']);
    expect(shapes[0]).not.toContain('sum');
    expect(shapeOf(await fit({ messages: messages.slice(2), summary: <P.System>sum</P.System> }, 40))).toBe(
      'task sum s2',
    );
  });

  test('it may be async, and one that cannot fit takes nothing with it', async () => {
    const Later = async () => 'sum';
    expect(shapeOf(await fit({ messages, summary: <Later /> }, 120))).toBe('sum task s0 s1 s2');
    const without = await fit({ messages, summary: words('sum', 200) }, 120);
    expect([shapeOf(without), without.trimmed[0]]).toEqual(['task s0 s1 s2', { action: 'dropped', type: 'summary' }]);
  });

  test('the fallback stands for all of the earlier turns', async () => {
    expect(shapeOf(await fit({ messages, fallback: 'less' }, 120))).toBe('less task s0 s1 s2');
  });
});

describe('compact', () => {
  const messages = [user('old'), ...steps(4, 100, 'o'), assistant('done'), user('task'), ...steps(4, 100)];
  const compacted = async (compact, maxTokens = 700) => shapeOf(await fit({ messages, compact }, maxTokens));

  test('changes nothing that fits, and else clears a batch before any turn goes', async () => {
    expect(await compacted(true, 895)).toBe('old o0 o1 o2 o3 done task s0 s1 s2 s3');
    expect(await compacted(true)).toBe('old (o0) (o1) (o2) (o3) done task (s0) s1 s2 s3');
  });

  test('`keep`, `except` and `placeholder` say what is cleared, and how', async () => {
    expect(await compacted({ keep: 4 }, 600)).toMatch(/task s0 s1 s2 s3$/);
    expect(await compacted({ except: ['read'] })).not.toContain('(');
    for (const placeholder of ['[gone: read]', (name) => `[gone: ${name}]`])
      expect((await fit({ messages, compact: { placeholder } }, 700)).messages[2].content[0].output.value).toBe(
        '[gone: read]',
      );
  });

  test('no result takes more than its share, even where it would fit', async () => {
    const history = [user('task'), ...step('a', 500)];
    const sizeWith = async (compact) =>
      tokenizer((await fit({ messages: history, compact }, 900)).messages[2].content[0].output.value);
    expect(await sizeWith(true)).toSatisfy((size) => size > 290 && size <= 300);
    expect(await sizeWith({ maxResultTokens: 50 })).toSatisfy((size) => size > 45 && size <= 50);
  });

  test('a long earlier turn loses its steps before what its user said', async () => {
    const history = [user('task'), ...steps(60, 5), user('continue')];
    expect(shapeOf(await fit({ messages: history, compact: true }, 300))).toMatch(/^task \| s5\d .* s59 continue$/);
  });

  test.each([
    [{ compact: { kep: 1 } }, /no setting `kep`/],
    [{ compact: { except: 'read' } }, /array of tools' names/],
    [{ compact: { placeholder: ' ' } }, /not blank/],
    [{ compact: { pin: 'plan' } }, /array of tools' names, or a function/],
    [{ compact: { reminders: [''] } }, /texts that are not blank/],
    [{ compact: { userShare: 20 } }, /from 0 to 1/],
    [{ compact: { maxImages: -1 } }, /whole number/],
    [{ compact: { gapNote: '' } }, /not blank, or false/],
    [{ compact: 'yes' }, /is a string/],
    [{ compact: true, step: 2 }, /no effect with `compact`/],
    [{ compact: true, priority: undefined }, /`compact` has no effect without `priority`/],
    [{ summary: 'a', priority: undefined }, /`summary` has no effect without `priority`/],
  ])('%j is an error', async (props, message) => {
    expect((await errorOf(fit({ messages, ...props }, 100))).message).toMatch(message);
  });
});

describe('over the requests of a long loop', () => {
  const hash = (messages) => {
    const unmarked = JSON.stringify(messages, (key, value) => (key === 'cache_control' ? undefined : value));
    return createHash('sha1').update(unmarked).digest('base64');
  };
  const asBlocks = ({ role, content }) => ({
    role,
    content: typeof content === 'string' ? [{ type: 'text', text: content }] : content,
  });
  const withoutThinking = (messages) =>
    messages.map(({ role, content }) => ({ role, content: content.filter(({ type }) => type !== 'thinking') }));

  /** Runs 120 steps. As Claude does, it signs each thinking block with the messages that it was given. */
  async function* loop(props) {
    const history = [user('task')];
    for (let n = 0; n < 120; n++) {
      const rendered = await fit({ messages: history, cache: true, ...props }, 2000);
      const sent = toAnthropic(rendered).messages.map(asBlocks);
      yield { sent, rendered };
      const thinking = { type: 'thinking', thinking: words('hm', 10), signature: hash(withoutThinking(sent)) };
      history.push(assistant([thinking, call(`s${n}`)]), user([result(`s${n}`, words('out', 20 + ((n * 37) % 150)))]));
    }
  }

  const firstCall = (sent) => sent.find(({ role }) => role === 'assistant').content.at(-1).id;

  /** For each thinking block, how many messages follow it, if the messages before it have changed. */
  const staleIn = (sent) =>
    sent.flatMap(({ content: [first] }, at) =>
      first.type === 'thinking' && first.signature !== hash(withoutThinking(sent.slice(0, at)))
        ? sent.length - 1 - at
        : [],
    );

  test.each([
    ['last', [1]],
    ['none', []],
  ])("with keepThinking: '%s', the only stale thinking is %j messages from the end", async (keepThinking, want) => {
    const stale = new Set();
    let blocks = 0;
    for await (const { sent } of loop({ compact: { keepThinking } })) {
      for (const distance of staleIn(sent)) stale.add(distance);
      blocks += sent.filter(({ content }) => content[0].type === 'thinking').length;
    }
    expect([...stale]).toEqual(want);
    expect(blocks).toBeGreaterThan(300);
  });

  test("'all' keeps it, for a model that binds nothing", async () => {
    for await (const { sent } of loop({ compact: { keepThinking: 'all' } }))
      for (const { role, content } of sent) expect(content[0].type === 'thinking').toBe(role === 'assistant');
  });

  test('most requests only add to the one before, and the others still hit a mark', async () => {
    const cached = new Set();
    let [previous, changes, hits, hasJustChanged] = [[], 0, 0, false];
    for await (const { sent, rendered } of loop({ compact: { keepThinking: 'none' } })) {
      const marked = sent.flatMap(({ content }, at) =>
        content.at(-1).cache_control ? hash(sent.slice(0, at + 1)) : [],
      );
      expect([marked.at(-1), marked.length <= 2]).toEqual([hash(sent), true]);
      const hasChanged = hash(sent.slice(0, previous.length)) !== hash(previous);
      if (hasChanged) {
        changes++;
        const hasDropped = firstCall(sent) !== firstCall(previous);
        // The mark is written by the first request after a batch.
        if (changes > 1 && !hasDropped && !hasJustChanged) expect(cached.has(marked[0])).toBe(++hits > 0);
      }
      hasJustChanged = hasChanged;
      for (const mark of marked) cached.add(mark);
      expect(rendered.tokens).toBeLessThanOrEqual(2000);
      previous = sent;
    }
    expect(changes).toBeLessThan(30);
    expect(hits).toBeGreaterThan(5);
  });

  test('a small change in the rest of the prompt moves no cut', async () => {
    const messages = [user('task'), ...steps(100, 60)];
    const shapeBeside = async (size) =>
      shapeOf(
        await fit({ messages, compact: true }, 2000, { after: <P.System>{words('x', size)}</P.System> }),
      ).replaceAll(' x', '');
    expect(await shapeBeside(60)).toBe(await shapeBeside(1));
  });
});

test('a budget of 0, by which the preview finds what is required, says the same as any that is too small', async () => {
  const messages = [user('task'), ...steps(5, 60)];
  const required = (max) =>
    fit({ messages, compact: true }, max).catch(({ message }) => /takes (\d+)/.exec(message)[1]);
  expect(await required(0)).toBe(await required(1));
});

describe('the result', () => {
  const messages = [user('old'), assistant('done'), user('task'), ...steps(3, 50)];

  test('says what went, by the indices of the stored messages', async () => {
    const { trimmed, outline } = await fit({ messages, id: 'chat' }, 90);
    expect(trimmed).toEqual([
      ...['user', 'assistant'].map((role, index) => ({
        action: 'dropped',
        type: 'message',
        within: 'chat',
        role,
        index,
      })),
      ...['assistant', 'tool'].map((role, at) => ({
        action: 'dropped',
        type: 'message',
        within: 'chat',
        role,
        index: 3 + at,
      })),
      {
        action: 'cleared',
        type: 'tool-result',
        within: 'chat',
        role: 'tool',
        index: 6,
        toolCallId: 's1',
        toolName: 'read',
      },
    ]);
    expect(outline.map(({ status }) => status[0]).join('')).toBe('sddiddisii');
  });

  test('and when all of it went', async () => {
    const { trimmed, dropped, outline } = await fit({ messages, id: 'chat' }, 10, { after: <P.User>next</P.User> });
    expect(trimmed.flatMap(({ index }) => index ?? [])).toEqual([...messages.keys()]);
    expect([dropped, outline[0].tokens > 150]).toEqual([['chat'], true]);
  });

  test('honours a filter, a replacement and formatters', async () => {
    const options = { maxTokens: 20, tokenizer };
    const prompt = (
      <P.Messages id="chat" messages={[{ role: 'system', content: 'rules' }, ...messages.slice(0, 3)]} priority={1} />
    );
    expect(
      shapeOf(await P.renderWithMeta(prompt, { ...options, maxTokens: 15, filter: ({ role }) => role !== 'system' })),
    ).toBe('old done task');
    expect(shapeOf(await P.renderWithMeta(prompt, { ...options, replace: { chat: 'new' } }))).toBe('new');
    const formatters = [
      [(value) => typeof value === 'string', (value) => Promise.resolve(<P.Raw>{[...value].length}</P.Raw>)],
    ];
    expect(
      await P.render(<P.ChatHistory messages={messages.slice(0, 3)} priority={1} />, {
        ...options,
        formatters,
        format: 'text',
      }),
    ).toBe('- 9\n- 15\n- 10');
  });
});

test('a quoted history that a question follows may go whole, unless its last turn is still open', async () => {
  const quoted = (messages) =>
    P.render([<P.ChatHistory messages={messages} priority={1} />, <P.UserInput>Why?</P.UserInput>], {
      maxTokens: 25,
      tokenizer,
    });
  expect(await quoted([user('old'), assistant(words('a', 50))])).toBe('<user-input>Why?</user-input>');
  expect(await quoted([user('task'), ...steps(2, 50)])).toMatch(/task.*s1.*cut to save/s);
});
