import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { loadPromptTests } from 'promptree/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runAll } from '../../../src/tools/ptest/run-all.js';
import { projectWith, startCli } from '../../support/cli.js';
import { lines } from '../../support/prompts.js';

const PROMPT = lines(
  '---',
  'schema:',
  '  text: string',
  '  orders?: integer',
  '  club?: boolean',
  '---',
  "export const shape = { type: 'object', properties: { kind: { enum: ['bug', 'wish'] }, size: { type: 'number' } }, required: ['kind'] }",
  '',
  '<Purpose>Sort "{data.text}" {JSON.stringify([data.orders, data.club])}</Purpose>',
  '<OutputFormat schema={shape} />',
);

const project = (file, more = {}) =>
  projectWith({ 'prompts/sort.mdx': PROMPT, 'prompts/sort.ptest': JSON.stringify(file, null, 1), ...more });
const oneCase = (own, file = {}) => ({ ...file, test_cases: [{ name: 'a', variables: { text: 'x' }, ...own }] });

/** The address of a model whose reply is a function of the request and of how many came before it. */
async function serve(answer) {
  let count = 0;
  const server = createServer(async (request, response) => {
    const given = answer(await json(request), count++);
    const choices = [{ message: typeof given === 'string' ? { content: given } : given, finish_reason: 'stop' }];
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ choices, usage: { prompt_tokens: 10, completion_tokens: 2 } }));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** The message of each case, or `ok`. */
async function outcomes(at, answer) {
  const options = answer ? { provider: 'local', model: 'small', baseUrl: await serve(answer) } : {};
  const messages = [];
  for (const { run } of await loadPromptTests(at('prompts'), options))
    messages.push(
      await run().then(
        () => 'ok',
        ({ message }) => message.replaceAll(at('prompts/'), ''),
      ),
    );
  return messages;
}

const REPLY = '```json\n{"kind": "Bug", "size": "1.50", "tags": ["ab", 2], "more": {"note": null}}\n```';

test.each([
  [[{ contains: 'bug' }], 'Sorry, it is a bug I think', /expected a JSON object.*\| Sorry/s],
  [[], '{"kind": "rant"}', /reply\.kind: expected "bug" or "wish"/],
  [[], { tool_calls: [{ id: 'a', type: 'function', function: { name: 'find', arguments: '{}' } }] }, /^ok$/],
  [
    [
      { field: 'kind', equals: 'bug' },
      { type: 'equals', field: 'size', value: 1.5 },
      { field: 'more.note', equals: null },
    ],
    REPLY,
    /^ok$/,
  ],
  [
    [
      { field: 'tags', equals: ['ab', 2] },
      { field: 'tags', contains: 2 },
      { field: 'tags', not_contains: 'a' },
      { field: 'tags[0]', matches: '^a' },
    ],
    REPLY,
    /^ok$/,
  ],
  [[{ equals: { size: 2, kind: 'bug' } }], '{"kind": "bug", "size": 2}', /^ok$/],
  [[{ equals: { kind: 'bug' } }], '{"kind": "bug", "size": 2}', /The reply is .*, not \{"kind":"bug"\}/],
  [[{ field: 'kind', equals: 'wish' }], REPLY, /sort\.ptest:\d+:\d+: The reply's `kind` is "bug", not "wish"/],
  [[{ field: 'knd', not_contains: 'x' }], REPLY, /no field `knd`\. Did you mean `kind`/],
])('a reply is held to the schema and to %j', async (assertions, reply, message) => {
  expect(await outcomes(project(oneCase({ assertions })), () => reply)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [0.6, /^ok$/],
  [0.7, /3 of 5 replies passed, and 4 must.*\| no/s],
])('a case passes if its share of the replies does (%d)', async (threshold, message) => {
  const at = project(oneCase({ threshold }, { repeat: 5, threshold: 1 }));
  expect(await outcomes(at, (_, count) => (count % 2 ? 'no' : REPLY))).toEqual([expect.stringMatching(message)]);
});

test("a case's render options lie over the file's", async () => {
  const render = { without: ['output-format'] };
  const assertions = [{ equals: '## Purpose\n\nSort "x" [null,null]' }];
  expect(
    await outcomes(project(oneCase({ render, assertions }, { render: { format: 'markdown', without: [] } }))),
  ).toEqual(['ok']);
});

test.each([
  [{ render: { format: 'html' } }, /`format` cannot be `html`/],
  [{ render: { max_tokens: 1 } }, /Did you mean `maxTokens`/],
  [{ repeat: 0 }, /less than 1/],
  [{ threshold: 80 }, /at most 1/],
  [{ assertions: [{ contains: 'a', matches: 'b' }] }, /more than one assertion/],
  [{ assertions: [{ type: 'equals', column: 'a' }] }, /needs a table/],
  [{ assertions: [{ feild: 'a', equals: 'b' }] }, /Did you mean `field`/],
  [{ cases: 'gone.csv' }, /sort\.ptest:\d+:\d+: There is no file/],
])('refuses %j', async (own, message) => {
  expect(await outcomes(project(oneCase(own)))).toEqual([expect.stringMatching(message)]);
});

describe('cases from a table', () => {
  const withTable = (name, text, assertions = [{ type: 'contains', column: 'want' }]) =>
    project(oneCase({ cases: name, assertions }), { [`prompts/${name}`]: text });
  const CSV = 'text,orders,club,want\n"a,\n""é""",2,TRUE,"a,\n""é"""" [2,true]"\n007,,,"007"" [null,null]"\n,,,wrong\n';

  test.each([
    ['t.csv', CSV, 6],
    ['t.csv', `\ufeff${CSV.replaceAll('\n', '\r\n')},,,\r\n`, 6],
    ['t.csv', Buffer.from(`\ufeff${CSV}`, 'utf16le'), 6],
    ['t.csv', 'sep=;\nText; orders;want;\n1,5;2;"1,5"" [2,null]";\n\nb;;;\n;;wrong;', 6],
    ['t.tsv', 'text\twant\na,b\ta,b\nb\tb\n\twrong', 4],
    ['t.jsonl', '{"orders": 2, "want": ["x", 2]}\r\n\r\n{"text": "b"}\r\n{"want": "wrong"}', 4],
  ])('%s (%#)', async (name, text, line) => {
    const failure = expect.stringContaining(`${name}:${line}:1: The prompt does not contain "wrong"`);
    expect(await outcomes(withTable(name, text))).toEqual(['ok', 'ok', failure]);
  });

  test.each([
    ['t.csv', 'text,want\na,b,c', /t\.csv:2:1: Column 3 has a value and no name/],
    ['t.csv', 'text,want\na', /t\.csv:2:1: The row has 1 of/],
    ['t.csv', 'text,want\n"a,b', /t\.csv:2:1: The CSV cannot be read/],
    ['t.csv', 'text,text,want\na,b,c', /two columns named `text`/],
    ['t.csv', 'text,wants\na,b', /Did you mean `wants`/],
    ['t.csv', 'text,want\n', /no rows/],
    ['t.csv', 'orders,want\n"1,5",x', /t\.csv:2:1: The data does not match.*orders/s],
    ['t.jsonl', '{"want": "x"}\n{"want": }', /t\.jsonl:2:10: The JSON cannot be read/],
  ])('refuses %s: %j', async (name, text, message) => {
    expect(await outcomes(withTable(name, text))).toEqual([expect.stringMatching(message)]);
  });
});

test('the command compares providers, gives JSON, and says what mock did not check', async () => {
  const base_url = await serve(({ model }) => (model === 'large' ? REPLY : 'no'));
  const providers = ['mock', ...['small', 'large'].map((model) => ({ name: 'local', model, base_url }))];
  const cwd = project(oneCase({ assertions: [{ field: 'kind', equals: 'bug' }] }, { providers }))();
  const run = (...flags) => startCli(['test', '--repeat', '2', ...flags], { cwd }).ended;
  const { status, stdout } = await run();
  expect(status).toBe(1);
  expect(
    stdout
      .replace(/\d\.\d\d/g, '0.00')
      .split('\n')
      .slice(-11),
  ).toEqual([
    '                local small  local large',
    'a               FAIL 0/2     ok 2/2',
    'Cases passed    0/1          1/1',
    'Median seconds  0.00         0.00',
    'Tokens in       20           20',
    'Tokens out      4            4',
    '',
    'No model was asked in 1 case (mock): the assertions met the prompt, and not a reply.',
    'Not checked, for want of a reply: 1 assertion on a field.',
    '2 passed, 1 failed',
    '',
  ]);
  expect(JSON.parse((await run('--json')).stdout)).toMatchObject({
    passed: 2,
    failed: 1,
    cases: [
      { provider: 'mock', checked: 'prompt', skipped: 1, runs: [] },
      { provider: 'local small', passed: false, runs: [{ reply: 'no', passed: false }, {}] },
      { case: 'a', checked: 'reply', error: null, runs: [{ value: { kind: 'bug', size: 1.5 } }, {}] },
    ],
  });
});

test('a long run says what it is waiting for', async () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => [vi.useRealTimers(), write.mockRestore()]);
  const outcome = (onReply) => new Promise((resolve) => setTimeout(resolve, 15_000, { replied: onReply() }));
  const running = runAll([{ name: 'slow', outcome }], 1, undefined);
  await vi.advanceTimersByTimeAsync(60_000);
  await running;
  expect(write.mock.calls).toEqual([['0 of 1 case done, 1 reply, 10 s. Waiting for slow\n']]);
});

test.each(['1.200', '1,200'])('%s is no sure number in a table with semicolons', async (cell) => {
  const at = project(oneCase({ cases: 't.csv' }), { 'prompts/t.csv': `text;orders\na;${cell}\n` });
  expect(await outcomes(at)).toEqual([expect.stringMatching(/^t\.csv:2:1: `orders` is .* every country/)]);
});

test("a schema is sent as strict only if it is in strict mode's form", async () => {
  const sent = [];
  const answer = ({ response_format: format }) => sent.push(format.json_schema.strict) && '{"kind": "bug", "size": 1}';
  const strict = PROMPT.replace(
    "required: ['kind']",
    "required: ['kind', 'size'], additionalProperties: false",
  ).replace('{ enum', "{ type: 'string', enum");
  for (const prompt of [PROMPT, strict]) await outcomes(project(oneCase({}), { 'prompts/sort.mdx': prompt }), answer);
  expect(sent).toEqual([false, true]);
});
