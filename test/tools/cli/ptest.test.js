import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { loadPromptTests } from 'promptree/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cli, projectWith, root, startCli } from '../../support/cli.js';
import { lines, sleep } from '../../support/prompts.js';

const prompt = lines(
  '---',
  'schema:',
  '  who: string',
  '---',
  '<Purpose>Greet {data.who}.</Purpose>',
  '<MustInclude terms={["Hello"]} />',
);
const ptest = (cases, more = {}) => JSON.stringify({ template: 'greet', ...more, test_cases: cases }, null, 1);
const ada = (name, ...assertions) => ({ name, variables: { who: 'Ada' }, assertions });
const project = (text) => projectWith({ 'prompts/greet.mdx': prompt, 'prompts/tests/greet.ptest': text });
const run = (text, ...flags) => cli(['test', ...flags], { cwd: project(text)() });

describe('the example prompts, run from Vitest', async () => {
  for (const { name, run } of await loadPromptTests(`${root}prompts`))
    test(name, () => expect(run()).resolves.toBeUndefined());
});

test('assertions apply to the prompt when there is no provider, or mock', () => {
  const text = lines(
    'template: greet',
    'description: Both forms.',
    'providers: [{ name: mock, model: any }]',
    'test_cases:',
    '  - name: passes',
    '    variables: { who: "1.50" }',
    '    assertions:',
    '      - { type: contains, value: 1.50 }',
    '      - not_contains: [Bo, Cy]',
    '      - matches: /^<PURPOSE>/i',
    '      - max_tokens: 100',
    '      - includes_section: purpose',
    '  - name: fails',
    '    variables: { who: Ada }',
    '    assertions:',
    '      - contains: Bo',
    '      - not_contains: Ada',
    '      - max_tokens: 1',
    '      - includes_section: purpse',
    '  - name: bad data',
  );
  const { status, stdout } = run(text);
  expect(status).toBe(1);
  for (const part of [
    /\[\d\/3\] ok {3}prompts\/tests\/greet\.ptest > passes/,
    'greet.ptest:16:9: The prompt does not contain "Bo".',
    'Line 17: The prompt contains "Ada", on its line 1.',
    /Line 18: .* more than 1\. The largest sections/,
    /Line 19: .*Did you mean `purpose`/,
    '| <purpose>Greet Ada.</purpose>',
    /greet\.ptest:20:5: The data does not match.*\n.*data\.who: required/,
    '1 passed, 2 failed',
  ])
    expect(stdout).toMatch(part);
});

test('a snapshot is written only by --update, and a change shows as a diff', () => {
  const at = project(
    ptest([ada('a/b', 'snapshot'), { ...ada('A b', { type: 'snapshot' }), variables: { who: 'Bo' } }]),
  );
  const command = (...flags) => cli(['test', ...flags], { cwd: at() });
  expect(command().stdout).toMatch(/no snapshot yet.*--update/s);
  expect([command('--update').status, command().status]).toEqual([0, 0]);
  expect(readFileSync(at('prompts/tests/__snapshots__/greet.ptest/a-b.txt'), 'utf8')).toMatch(/^<purpose>Greet Ada/);
  writeFileSync(at('prompts/greet.mdx'), prompt.replace('Greet', 'Thank'));
  expect(command().stdout).toMatch(/-<purpose>Greet Ada.*\n\s+\+<purpose>Thank Ada/);
});

test.each([
  [ptest([ada('a', { type: 'contain', value: 'x' })]), /Did you mean `contains`/],
  [ptest([ada('a', { type: 'contains' })]), /needs a value/],
  [ptest([ada('a', { matches: '(' })]), /Invalid regular expression/],
  [ptest([ada('a'), { ...ada('a'), template: 'other' }]), /FAIL .* > a \(2\)\n.*no prompt named "other"/],
  [ptest([]), /no test cases/],
  [ptest([ada('a')], { template: 'gret' }), /greet\.ptest:2:2: There is no prompt named "gret".*Did you mean `greet`/s],
  [ptest([ada('a')], { providers: [{ name: 'mine', model: 'm' }] }), /MINE_BASE_URL/],
])('a faulty file fails (%#)', (text, message) => {
  expect(run(text)).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});

test('it fails when it finds no tests', () => {
  expect(cli(['test'], { cwd: projectWith({ 'prompts/a.mdx': '' })() })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no \.ptest files/),
  });
});

describe('with a provider', () => {
  async function ask(cases, answer, ...flags) {
    const seen = { requests: [], open: 0, most: 0 };
    const server = createServer(async (request, response) => {
      seen.most = Math.max(seen.most, ++seen.open);
      seen.requests.push({ url: request.url, key: request.headers.authorization, ...(await json(request)) });
      const content = await answer(seen);
      seen.open--;
      response.setHeader('content-type', 'application/json');
      response.end(JSON.stringify({ choices: [{ message: { role: 'assistant', content }, finish_reason: 'stop' }] }));
    }).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const providers = [
      { name: 'local', model: 'small', temperature: 0, base_url: `http://127.0.0.1:${server.address().port}/v1` },
    ];
    const options = { cwd: project(ptest(cases, { providers }))(), env: { ...process.env, LOCAL_API_KEY: 'key' } };
    return { ...(await startCli(['test', ...flags], options).ended), ...seen };
  }

  test('assertions and the MustInclude terms apply to the reply', async () => {
    const cases = [ada('a', { contains: 'friend' }, { not_contains: 'purpose' }, { includes_section: 'purpose' })];
    cases[0].options = { max_tokens: 9 };
    const good = await ask(cases, () => 'hello, friend');
    expect(good.status, good.stdout).toBe(0);
    expect(good.requests).toMatchObject([
      {
        url: '/v1/chat/completions',
        key: 'Bearer key',
        model: 'small',
        temperature: 0,
        max_tokens: 9,
        messages: [{ role: 'user', content: expect.stringContaining('Greet Ada.') }],
      },
    ]);
    expect((await ask(cases, () => 'Bye, \x1b[2Jfriend')).stdout).toMatch(/lacks "Hello".*\| Bye, \\x1b\[2Jfriend/s);
    expect(await ask([ada('a')], () => '', '--provider', 'mock')).toMatchObject({ status: 0, requests: [] });
  });

  test('no more requests are open than --concurrency allows', async () => {
    const cases = [...'abcdef'].map((name) => ada(name));
    const answer = async (seen) => {
      while (seen.most < 2) await sleep(5);
      return sleep(30, 'Hello');
    };
    expect(await ask(cases, answer, '--concurrency', '2')).toMatchObject({ status: 0, most: 2 });
  });

  test('a model that does not answer fails its case', async () => {
    expect((await ask([ada('a')], () => new Promise(() => {}), '--timeout', '1')).stdout).toMatch(
      /did not answer within 1 s/,
    );
  });
});
