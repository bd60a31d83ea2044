import fc from 'fast-check';
import { compilePrompt } from 'promptree';
import { explainCacheMiss, toAnthropic } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { errorOf, lines } from '../support/prompts.js';

const rules = 'Answer from the help articles. '.repeat(100);
const characters = (text) => text.length;
const stored = (result) => JSON.parse(JSON.stringify(result));

async function renders(source, all, options) {
  const prompt = await compilePrompt(source, { path: '/prompts/case.mdx' });
  const settings = { trace: true, tokenizer: characters, ...options };
  return Promise.all(all.map((data) => prompt.renderWithMeta({ rules, ...data }, settings)));
}
const missOf = async (source, first, second, options) =>
  explainCacheMiss(...(await renders(source, [first, second], options)));

const user = (content) => ({ role: 'user', content });
const assistant = (content) => ({ role: 'assistant', content });
const step = (id, input = {}, value = 'Done.') => [
  assistant([{ type: 'tool-call', toolCallId: id, toolName: 'read', input }]),
  {
    role: 'tool',
    content: [{ type: 'tool-result', toolCallId: id, toolName: 'read', output: { type: 'text', value } }],
  },
];
const CHAT = '<System cache>{data.rules}</System>\n<Messages messages={data.log} cache />';

describe('text', () => {
  const source = lines(
    '<System cache>',
    '  {data.rules}',
    '  <Purpose>',
    '    Be kind.',
    '    Help {data.name}',
    '    {data.rules}',
    '  </Purpose>',
    '</System>',
    '<User>Hi</User>',
  );

  test('a miss says what changed, where, and what it costs', async () => {
    const [before, after] = await renders(source, [{ name: 'Ada' }, { name: 'Bo' }]);
    expect(explainCacheMiss(before, after)).toEqual({
      message: lines(
        'The prompt cache misses because the system message at messages[0] changed.',
        '  before: "…pose>\\n  Be kind.\\n  Help Ada\\n  Answer from the help articles. Ans…"',
        '  after:  "…pose>\\n  Be kind.\\n  Help Bo\\n  Answer from the help articles. Answ…"',
        'The change is in the section `purpose`, at /prompts/case.mdx:5.',
        `About ${before.system.length.toLocaleString('en')} cached tokens cannot be reused.`,
        'Fix: Move what changes after the last `cache` mark.',
      ),
      lostTokens: before.system.length,
      messageIndex: 0,
      section: 'purpose',
      file: '/prompts/case.mdx',
      line: 5,
    });
  });

  test.each([
    ['Adam', 'Ada'],
    ['Ada', 'Adam'],
    ['Ada', ''],
    ['</system>a', '</system>b'],
  ])('the line is that of the value, from %j to %j', async (first, second) => {
    for (const format of ['xml', 'markdown', 'text', 'banner'])
      expect(await missOf(source, { name: first }, { name: second }, { format })).toMatchObject({ line: 5 });
  });

  test('a section that is switched on or off is the cause, and not the section after it', async () => {
    const switched =
      '<System cache>\n  <Section id="a" when={data.on}>A</Section>\n  <Section id="b">B</Section>\n</System>';
    for (const on of [true, false])
      expect(await missOf(switched, { on }, { on: !on })).toMatchObject({ section: 'a', line: 2 });
  });

  test('a short message is not mistaken for the tag of its role', async () => {
    const short = '<System>A</System>\n<User cache>\n  u{data.a}\n</User>';
    expect(await missOf(short, { a: 'ser' }, { a: 's' })).toMatchObject({ messageIndex: 1, line: 3 });
  });

  test('characters that cannot be seen are shown', async () => {
    const { message } = await missOf(source, { name: 'A a' }, { name: 'A\u00a0a' });
    expect(message).toContain('A\\u{a0}a');
  });

  test('without a trace there is a section and no line', async () => {
    const miss = await missOf(source, { name: 'Ada' }, { name: 'Bo' }, { trace: false });
    expect(miss).toMatchObject({ section: 'purpose', messageIndex: 0 });
    expect(miss).not.toHaveProperty('line');
  });

  test('stored results keep their place, and borrow the tokenizer of a live result', async () => {
    const [before, after] = await renders(source, [{ name: 'Ada' }, { name: 'Bo' }]);
    expect(explainCacheMiss(stored(before), after)).toEqual(explainCacheMiss(before, after));
    const miss = explainCacheMiss(stored(before), stored(after));
    expect(miss.line).toBe(5);
    expect(miss.lostTokens).toBeGreaterThan(1000);
    expect(miss.lostTokens).toBeLessThan(2000);
  });

  test('what is not a result is refused', async () => {
    const error = await errorOf(() => explainCacheMiss({ messages: [] }, Promise.resolve({})));
    expect(error.message).toContain('The second argument of `explainCacheMiss` has no `messages`');
  });
});

describe('marks', () => {
  const inside =
    '<User>\n<Section id="a" cache={data.a}>{data.rules}</Section>\n<Section id="b" cache={data.b}>{data.q}</Section>\nEnd\n</User>';

  test('a change after a mark inside a message is no miss', async () => {
    expect(await missOf(inside, { a: true, q: 'x' }, { a: true, q: 'y' })).toBeUndefined();
  });

  test('an earlier mark still hits', async () => {
    const miss = await missOf(inside, { a: true, b: true, q: 'x' }, { a: true, b: true, q: 'y' });
    expect(miss.section).toBe('b');
    expect(miss.lostTokens).toBeGreaterThanOrEqual('<b>x</b>'.length);
    expect(miss.lostTokens).toBeLessThan(12);
  });

  test('a mark that is removed, or moves inside one text, is a miss', async () => {
    expect((await missOf(inside, { a: true, q: 'x' }, { q: 'x' })).message).toMatch(/the cache mark .* was removed/);
    expect((await missOf(inside, { a: true, q: 'x' }, { b: true, q: 'x' })).message).toContain('was moved');
    expect(await missOf(inside, { a: true, q: 'x' }, { a: true, b: true, q: 'x' })).toBeUndefined();
  });

  test('a marked text that grows is a miss', async () => {
    const miss = await missOf('<System cache>{data.rules}{data.more}</System>', { more: 'A' }, { more: 'AB' });
    expect(miss.message).toContain('the system message at messages[0] changed');
  });

  test('a mark in a stored message counts, and may move forward', async () => {
    const marked = (text) => user([{ type: 'text', text, cache_control: { type: 'ephemeral' } }]);
    const source = '<Messages messages={data.log} />';
    const log = [marked('A')];
    expect(await missOf(source, { log }, { log: [user('A'), assistant('B'), marked('C')] })).toBeUndefined();
    expect(await missOf(source, { log }, { log: [marked('B')] })).toMatchObject({ lostTokens: 1 });
  });

  test('with no mark, a new question is no miss, and a change before shared content is', async () => {
    const source = '<System>Help {data.who}.</System>\n<User>{data.name} {data.rules} {data.q}</User>';
    const data = { who: 'a', name: 'a', q: 'a' };
    expect(await missOf(source, data, { ...data, q: 'b' })).toBeUndefined();
    const miss = await missOf(source, data, { ...data, name: 'b', q: 'b' });
    expect(miss).toMatchObject({ messageIndex: 1, lostTokens: rules.length + 4 });
    expect(await missOf(source, data, { ...data, who: 'b' })).toMatchObject({ messageIndex: 0 });
  });
});

describe('tools and the output schema', () => {
  const source = lines(
    '<System cache>{data.rules}</System>',
    '<User>Hi</User>',
    '<Tools tools={data.tools} print={false} />',
    '<OutputFormat schema={data.schema} print={false} />',
  );
  const object = (...keys) => ({
    type: 'object',
    properties: Object.fromEntries(keys.map((key) => [key, { type: 'string' }])),
  });
  const tool = (name, ...keys) => ({ name, inputSchema: object(...keys) });
  const [a, b] = [tool('a', 'x', 'y'), tool('b')];

  test.each([
    [{ tools: [a, b] }, { tools: [b, a] }, 'the tools are in another order', 3],
    [{ tools: [a] }, { tools: [a, b] }, 'the tool `b` was added', 3],
    [{ tools: [a] }, {}, 'the tool `a` was removed', 3],
    [{ tools: [a] }, { tools: [tool('a', 'x', 'z')] }, 'the definition of the tool `a` changed', 3],
    [{ tools: [a] }, { tools: [tool('a', 'y', 'x')] }, 'with its keys in another order', 3],
    [{ schema: object('x') }, { schema: object('y') }, 'the output schema changed', 4],
    [{}, { schema: object('y') }, 'the output schema was added', 4],
  ])('%j to %j', async (first, second, cause, line) => {
    const miss = await missOf(source, first, second);
    expect(miss).toMatchObject({ message: expect.stringContaining(cause), line });
    expect(miss.lostTokens).toBeGreaterThanOrEqual(rules.length);
    expect(miss).not.toHaveProperty('messageIndex');
  });
});

describe('a history', () => {
  const log = [user('Go'), ...step('1', { a: 1, b: 2 })];

  test('a step that only appends is no miss', async () => {
    expect(await missOf(CHAT, { log }, { log: [...log, ...step('2')] })).toBeUndefined();
  });

  test('the order of arguments matters, and that of the fields around them does not', async () => {
    const miss = await missOf(CHAT, { log }, { log: [user('Go'), ...step('1', { b: 2, a: 1 })] });
    expect(miss).toMatchObject({ messageIndex: 2, line: 2, message: expect.stringContaining('keys in another order') });
    expect(miss.lostTokens).toBe('Go{"a":1,"b":2}Done.'.length);
    const turned = structuredClone(log);
    turned[1].content[0] = Object.fromEntries(Object.entries(turned[1].content[0]).reverse());
    expect(await missOf(CHAT, { log }, { log: turned })).toBeUndefined();
  });

  test('a new id is a miss', async () => {
    const miss = await missOf(CHAT, { log }, { log: [user('Go'), ...step('2', { a: 1, b: 2 })] });
    expect(miss.message).toMatch(/a field of the call of `read`.*toolCallId: 1.*toolCallId: 2/s);
  });

  test('an image is compared by its bytes, whatever their form', async () => {
    const image = (source) => ({ log: [user([{ type: 'image', image: source, mediaType: 'image/png' }])] });
    const sources = [Uint8Array.of(1, 2, 3, 4), Buffer.of(1, 2, 3, 4), 'AQIDBA==', Uint8Array.of(1, 2, 3, 5)];
    const [bytes, buffer, base64, other] = await renders(CHAT, sources.map(image), { tokenCosts: { image: 900 } });
    for (const same of [stored(bytes), stored(buffer), base64]) expect(explainCacheMiss(same, bytes)).toBeUndefined();
    const miss = explainCacheMiss(bytes, other);
    expect(miss.message).toContain('an image in messages[1] changed');
    expect(miss.lostTokens).toBeGreaterThanOrEqual(900);
    expect(miss.lostTokens).toBeLessThan(950);
  });
});

describe('a budget', () => {
  const source =
    '<System cache>Help {data.name}.</System>\n<User>It is {data.time} now.</User>\n<Messages messages={data.log} priority={1} cache />';
  const turns = (count) =>
    Array.from({ length: count }, (_, n) => (n % 2 ? assistant : user)(`${n} ${'x'.repeat(90)}`));
  const steps = (count) => [
    user('Go'),
    ...Array.from({ length: count }, (_, n) => step(`c${n}`, {}, 'x'.repeat(200))).flat(),
  ];
  const over = (first, second, changed) =>
    missOf(
      source,
      { name: 'A', time: 1, log: first },
      { name: 'A', time: 1, log: second, ...changed },
      { maxTokens: 600 },
    );

  test('is named when it drops a message or clears a result', async () => {
    expect((await over(turns(5), turns(7))).message).toContain('the token budget dropped a message of the history');
    expect((await over(turns(7), turns(9))).message).toContain('the token budget dropped a message of the history');
    expect((await over(steps(2), steps(3))).message).toContain('the token budget cleared a result of `read`');
  });

  test('is not named for a change before what it trimmed', async () => {
    expect((await over(turns(5), turns(7), { name: 'B' })).message).not.toContain('budget');
    expect((await over(turns(5), turns(7), { time: 2 })).message).not.toContain('budget');
  });

  test('is named when it drops a section', async () => {
    const sections =
      '<System cache>\nA\n<Section id="tips" priority={1}>{data.rules}</Section>\nB\n</System>\n<User>{data.q}</User>';
    const [short, long] = await renders(sections, [{ q: 'a' }, { q: rules }], { maxTokens: 4000 });
    expect(explainCacheMiss(short, long)).toMatchObject({
      message: expect.stringContaining('the token budget dropped the section `tips`,'),
      line: 3,
    });
    expect(explainCacheMiss(long, short).message).toContain('`tips` in the earlier request only');
  });
});

test('there is a miss exactly when the blocks that Anthropic is sent lose their last cached prefix', async () => {
  const prompt = await compilePrompt(
    '<System cache>{data.system}</System>\n<Each items={data.turns} as="turn, index"><Message role={index % 2 ? "assistant" : "user"} cache={turn.cache}>{turn.text}</Message></Each>',
  );
  const text = fc.constantFrom('a', 'a', 'a', 'a', 'ab', 'b');
  const turns = fc.array(fc.record({ text, cache: fc.boolean() }), { minLength: 1, maxLength: 3 });
  const data = fc.record({ system: text, turns });
  const cachedBlocks = (result) => {
    const { system, messages } = toAnthropic(result);
    const blocks = [system, ...messages.map(({ content }) => content)].flat();
    return blocks
      .slice(0, blocks.findLastIndex((block) => block.cache_control) + 1)
      .map((block) => block.text ?? block);
  };
  const property = fc.asyncProperty(data, data, async (first, second) => {
    const results = [await prompt.renderWithMeta(first), await prompt.renderWithMeta(second)];
    const [old, now] = results.map(cachedBlocks);
    expect(explainCacheMiss(...results) === undefined).toBe(old.every((block, index) => block === now[index]));
  });
  await fc.assert(property, { seed: 23, numRuns: 400 });
});
