// Content that takes the room which is left, and what the result says of what went.
import { inspect } from 'node:util';
import fc from 'fast-check';
import * as P from 'promptree';
import { o200k_base } from 'promptree/tokenizers';
import { describe, expect, test } from 'vitest';
import { countWords as tokenizer, words } from '../../support/conversations.js';
import { errorOf, lines } from '../../support/prompts.js';

const fit = (prompt, maxTokens) => P.renderWithMeta(prompt, { maxTokens, tokenizer });

describe('Truncate with a priority and no size', () => {
  const long = Array.from({ length: 400 }, (_, n) => `Line ${n} of </doc> the text.`).join('\n');

  test('fills any budget, as it prints in its place', async () => {
    const holds = async (maxTokens, keep, inMessage) => {
      const doc = <doc>{P.Truncate({ priority: 1, keep, children: long })}</doc>;
      const prompt = [<P.Purpose>Summarise.</P.Purpose>, inMessage ? <P.User>{doc}</P.User> : doc];
      const { tokens, text, trimmed } = await P.renderWithMeta(prompt, { maxTokens, tokenizer: o200k_base });
      expect(tokens).toSatisfy((used) => used <= maxTokens && used > 0.8 * (maxTokens - 30));
      expect([text.split('</doc>').length, trimmed]).toEqual([2, [{ action: 'cut', type: 'text' }]]);
    };
    const keep = fc.constantFrom('start', 'end', 'middle');
    await fc.assert(fc.asyncProperty(fc.integer({ min: 50, max: 3000 }), keep, fc.boolean(), holds), {
      seed: 1,
      numRuns: 25,
    });
  });

  test('is whole with no budget, gives way by its priority, and ends in its fallback', async () => {
    const prompt = [
      <P.Section id="low" priority={0} children="low" />,
      <P.Truncate id="text" priority={1} fallback="no text" children={words('w', 30)} />,
      <P.Section id="high" priority={2} children="high" />,
    ];
    expect(await P.render(prompt)).toContain(words('w', 30));
    const texts = await Promise.all([31, 11, 3, 2].map(async (max) => (await fit(prompt, max)).text));
    expect(texts).toEqual([
      `${words('w', 30)}\n<high>high</high>`,
      `${words('w', 10)}…\n<high>high</high>`,
      'no text\n<high>high</high>',
      '<high>high</high>',
    ]);
    expect((await fit(prompt, 2)).dropped).toEqual(['low', 'text']);
    expect((await errorOf(P.render(<P.Truncate>a</P.Truncate>))).fix).toContain('`priority`');
  });
});

test('a priority inside a fallback counts', async () => {
  const fallback = ['Less.', <P.Section id="more" priority={5} children="a b c" />];
  const prompt = ['Go. ', <P.Section priority={1} fallback={fallback} children={words('w', 20)} />];
  const texts = await Promise.all([10, 2, 1].map(async (max) => (await fit(prompt, max)).text));
  expect(texts).toEqual(['Go. Less.\n<more>a b c</more>', 'Go. Less.', 'Go. ']);
});

describe('lists', () => {
  const documents = ['one', words('big', 50), 'three', words('four', 4)];

  test('Documents can skip one that is too large, and say how many went', async () => {
    const within = async (props, max) =>
      (await fit(<P.Documents priority={1} documents={documents} {...props} />, max)).sections.document;
    expect(await within({}, 20)).toBe('one');
    expect(await within({ skipLarge: true }, 20)).toBe(lines('one', 'three', words('four', 4)));
    expect((await fit(<P.Documents priority={1} documents={documents} skipLarge note />, 12)).text).toBe(
      lines(
        '<documents>',
        '  <document>one</document>',
        '  <document>three</document>',
        '  [2 more documents were left out.]',
        '</documents>',
      ),
    );
    expect(await within({ note: true }, 20)).toBe('one');
    expect((await fit(<P.Documents priority={1} documents={documents} note />, 99)).text).not.toContain('left out');
    expect((await fit(<P.Documents priority={1} documents={documents} note fallback="None." />, 3)).text).toBe(
      '<documents>None.</documents>',
    );
  });

  test('the note stays when every item has gone', async () => {
    const large = <P.Documents priority={1} documents={Array(2).fill('word '.repeat(50))} note />;
    const { text, trimmed } = await fit(large, 20);
    expect([text, trimmed.length]).toEqual(['<documents>[2 more documents were left out.]</documents>', 2]);
  });

  test('a Table ends with its note, outside the table', async () => {
    const table = <P.Table priority={1} rows={[1, 2, 3].map((n) => ({ n }))} note={(count) => `+${count}`} />;
    expect((await fit(table, 10)).text).toBe(lines('| n |', '| --- |', '| 1 |', '', '+2'));
    expect((await fit(table, 9)).text).toBe(lines('| n |', '| --- |', '', '+3'));
    expect((await fit(table, 5)).text).toBe('');
  });

  test.each([{}, { note: true }])('every item that went is reported, with %j', async (props) => {
    const rows = [words('a', 9), words('b', 9), words('c', 9)].map((n) => ({ n }));
    expect((await fit(<P.Table id="t" priority={1} rows={rows} {...props} />, 25)).trimmed).toEqual(
      [1, 2].map((index) => ({ action: 'dropped', type: 'item', within: 't', index })),
    );
  });
});

test('a result that a budget clears keeps its fallback or the placeholder, and is reported', async () => {
  const pair = (id, props, size = 50) => [
    <P.ToolCall id={id} name="read" />,
    P.ToolResult({ id, name: 'read', priority: 1, children: words('x', size), ...props }),
  ];
  const { messages, trimmed } = await fit(
    [pair('a'), pair('b', { fallback: 'less' }), pair('c', { fallback: '' }), pair('d', {}, 1)],
    60,
  );
  const placeholder = '[The result of read was cleared to save space.]';
  expect(messages.flatMap(({ content }) => content[0].output?.value ?? [])).toEqual([
    placeholder,
    'less',
    placeholder,
    'x',
  ]);
  expect(trimmed.map(({ action, type, toolCallId }) => `${action} ${type} ${toolCallId}`)).toEqual(
    ['a', 'b', 'c'].map((id) => `cleared tool-result ${id}`),
  );
});

describe('what is counted', () => {
  const text = `é ${words('cell', 999)}`;
  const bytes = new TextEncoder().encode(text);
  const base64 = Buffer.from(bytes).toString('base64');
  const tokensOf = async (...content) =>
    (await fit(<P.Messages messages={[{ role: 'assistant', content }]} />)).tokens - 4;

  test.each([
    ['bytes', bytes, 'text/csv', 1000],
    ['base64', base64, 'application/json', 1000],
    ['a data URL', `data:text/plain;base64,${base64}`, 'text/plain', 1000],
    ['a data URL that is not base64', `data:text/plain,${encodeURIComponent(text)}`, 'text/plain', 1000],
    ['a link', 'https://example.com/a.txt', 'text/plain', 3000],
    ['a PDF', bytes, 'application/pdf', 3000],
  ])('a file as %s', async (_, data, mediaType, want) => {
    expect(await tokensOf({ type: 'file', data, mediaType })).toBe(want);
  });

  test("a PDF in the result of a provider's own tool is a file, and not its base64", async () => {
    const content = {
      type: 'document',
      source: { type: 'base64', media_type: 'application/pdf', data: 'JVBE'.repeat(1e5) },
    };
    const messages = [{ role: 'assistant', content: [{ type: 'web_fetch_tool_result', tool_use_id: 'a', content }] }];
    expect((await P.renderWithMeta(<P.Messages messages={messages} />)).tokens).toSatisfy(
      (tokens) => tokens > 3000 && tokens < 3200,
    );
  });
});

describe('a step costs what is new', () => {
  const historyOf = (count) => [
    { role: 'user', content: 'task' },
    ...Array.from({ length: count }, (_, n) => [
      { role: 'assistant', content: [{ type: 'tool_use', id: `s${n}`, name: 'read', input: { path: [`f${n}`] } }] },
      { role: 'user', content: [{ type: 'tool_result', tool_use_id: `s${n}`, content: words(`out${n}`, 200) }] },
    ]).flat(),
  ];
  const render = (messages, count, maxTokens = 3000) =>
    P.renderWithMeta(<P.Messages messages={messages} priority={1} compact />, { maxTokens, tokenizer: count });

  test('only new text is counted, also when the history is read anew', async () => {
    let counted = 0;
    const counting = (text) => {
      counted += text.length;
      return tokenizer(text);
    };
    await render(historyOf(100), counting);
    counted = 0;
    await render(historyOf(101), counting);
    expect(counted).toBeLessThan(3000);
  });

  test('a message that is edited in place is counted again', async () => {
    const history = historyOf(2);
    const { tokens } = await render(history, tokenizer);
    history[1].content[0].input.path[0] = 'a b c';
    history[2].content[0].content += ' more';
    expect((await render(history, tokenizer)).tokens).toBe(tokens + 3);
  });

  test('the text is printed when it is read, and the result is still plain', async () => {
    let printed = 0;
    const format = { section: (_, content) => `${++printed && content}` };
    const result = await P.renderWithMeta(<P.Messages messages={historyOf(1)} />, { format });
    expect(printed).toBe(0);
    expect(JSON.parse(JSON.stringify(result)).text).toContain('task');
    expect(structuredClone(result)).toEqual({ ...result });
    expect(inspect(result)).toMatch(/^{\n {2}text: 'task/);
    result.text = 'mine';
    expect({ ...result }.text).toBe('mine');
  });
});
