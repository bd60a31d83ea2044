import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cli, cliPath } from '../../support/cli.js';
import { startPreview } from '../../support/preview.js';
import { folderWith } from '../../support/prompts.js';

const JSON_TYPE = { 'content-type': 'application/json' };

/** Serves a project of these files, and follows its events as a page would. */
async function serve(files, ...flags) {
  const path = folderWith({ 'package.json': '{}', ...files });
  const { origin, stop, output } = await startPreview(cliPath, path(), ...flags);
  onTestFinished(stop);
  const open = async (url, { body, ...options } = {}) =>
    (await once(request(origin, { path: url, agent: false, ...options }).end(body), 'response'))[0];
  const send = async (url, options) => {
    const response = await open(url, options);
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
  const ask = async (name, question) =>
    JSON.parse(
      (await send(`/api/${name}`, { method: 'POST', headers: JSON_TYPE, body: JSON.stringify(question) })).body,
    );
  const events = [];
  createInterface(await open('/api/events'))
    .on('line', (line) => line.startsWith('data: ') && events.push(JSON.parse(line.slice(6))))
    .on('error', () => {});
  const listing = () => events.findLast((event) => event.prompts);
  const until = (read) => expect.poll(read, { timeout: 30_000 });
  await until(listing).toBeDefined();
  return {
    ...{ origin, path, output, send, ask, events, listing, until },
    render: (name, more) =>
      ask('render', { file: `prompts/${name}`, case: 'defaults', format: 'xml', view: 'text', ...more }),
    async save(name, content) {
      const before = JSON.stringify(listing());
      writeFileSync(path(name), content);
      await until(() => JSON.stringify(listing())).not.toBe(before);
    },
  };
}

describe('requests', () => {
  const files = {
    'prompts/a.mdx': "import { B } from '../lib/b.tsx'\n\n<B />",
    'lib/b.tsx': 'export const B = () => <b />;',
    'lib/other.tsx': '',
    '.env': 'KEY=1',
  };

  test('a foreign Host or Origin is refused everywhere', async () => {
    const { send, origin } = await serve(files);
    const foreign = [
      { host: 'example.com' },
      { host: '127.0.0.1.example.com' },
      { origin: 'http://example.com' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
    ];
    for (const url of ['/', '/api/events', '/api/render'])
      for (const headers of foreign) expect((await send(url, { headers })).status).toBe(403);
    for (const headers of [{ origin }, { host: 'localhost:9000', origin: 'http://localhost:9000' }])
      expect((await send('/', { headers })).status).toBe(200);
  });

  test('no file is served but the page, the prompts and their imports', async () => {
    const { send, ask, render, path } = await serve(files);
    expect((await send('/')).headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    for (const url of ['/.env', '/prompts/a.mdx', '/../cli.js', '/%2e%2e/cli.js', '/api/constructor'])
      expect((await send(url)).status).toBe(404);
    expect(await ask('source', { file: 'lib/b.tsx', line: 1 })).toEqual({
      answer: { first: 1, lines: [files['lib/b.tsx']] },
    });
    for (const file of ['.env', 'prompts/../.env', path('.env'), 'lib/other.tsx'])
      expect((await ask('source', { file, line: 1 })).fault.message).toMatch(/neither a prompt nor/);
    expect((await render('../lib/b.tsx')).fault.message).toMatch(/not among the prompts/);
  });

  test('a request that is too large or not well formed is refused, with the reason', async () => {
    const { send, render } = await serve(files);
    const post = (body, headers = JSON_TYPE) => send('/api/render', { method: 'POST', headers, body });
    expect(await post(' '.repeat(2 ** 24 + 1))).toMatchObject({ status: 413, body: expect.stringContaining('16 MiB') });
    expect((await post('{}', { 'content-type': 'text/plain' })).status).toBe(415);
    for (const body of ['{', 'null', '[]']) expect((await post(body)).status).toBe(400);
    expect((await post('{"file": 1}')).body).toContain('request.file: expected string');
    expect((await send('/api/render')).status).toBe(405);
    expect((await render('a.mdx')).answer.output).toBe('<b />');
  });

  test('a taken port, a bad one and a missing folder each get a message', async () => {
    const { origin, path } = await serve(files);
    const { port } = new URL(origin);
    const dev = (...args) => cli(['dev', ...args], { cwd: path(), timeout: 30_000 });
    expect(dev('--port', port)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`^Port ${port} is taken.*\nFix: `),
    });
    expect(dev('--port', '70000').stderr).toContain('from 0 to 65535');
    expect(dev('nowhere').stderr).toMatch(/^There is no file at nowhere/);
  });
});

describe('files', () => {
  test('cases come from a data file and from tests, and follow their saves', async () => {
    const { listing, render, save } = await serve({
      'prompts/a.mdx': 'Hi {data.who}',
      'prompts/a.data.json': '{"who": "file"}',
      'prompts/a.ptest': 'test_cases:\n  - name: one\n    variables: { who: test }',
    });
    expect(listing().prompts[0].cases).toEqual(['a.data.json', 'one']);
    expect((await render('a.mdx', { case: 'one' })).answer.output).toBe('Hi test');
    await save('prompts/a.data.json', '{"who": "saved"}');
    const { comparison } = (await render('a.mdx', { case: 'a.data.json', view: 'diff' })).answer;
    expect(comparison.lines.map((line) => line.text)).toEqual(['Hi file', 'Hi saved']);
    await save('prompts/a.ptest', 'test_case: []');
    expect(listing().problems).toEqual([expect.stringMatching(/^prompts\/a\.ptest:1:1: /)]);
  });

  test('a case that names its own template belongs to that prompt', async () => {
    const { listing } = await serve({
      'prompts/a.mdx': 'A',
      'prompts/b.mdx': 'B',
      'prompts/a.ptest': 'test_cases:\n  - name: one\n  - name: two\n    template: b',
    });
    expect(listing().prompts.map(({ cases }) => cases)).toEqual([['one'], ['two']]);
  });

  test('a diff after broken saves is against the last render that worked', async () => {
    const { render, save } = await serve({ 'prompts/a.mdx': 'first' });
    expect((await render('a.mdx', { view: 'diff' })).answer.comparison).toBeNull();
    for (const source of ['{nothing}', '{data.nothing}', 'second']) await save('prompts/a.mdx', source);
    const { comparison } = (await render('a.mdx', { view: 'diff' })).answer;
    expect(comparison.lines.map((line) => line.text)).toEqual(['first', 'second']);
  });

  test('prompts, missing imports and the config file may come and go', async () => {
    const { listing, render, save, path, until } = await serve({
      'prompts/a.mdx': "import B from './_b.mdx'\n\n<B />",
    });
    expect(listing().prompts[0].fault.message).toContain("> 1 | import B from './_b.mdx'");
    await save('prompts/_b.mdx', 'part {data.missing}');
    await save('promptree.config.json', '{"format": "banner", "maxTokens": 99, "strict": false}');
    expect(listing()).toMatchObject({ format: 'banner', maxTokens: 99 });
    expect((await render('a.mdx', { maxTokens: 99 })).answer.warnings).toEqual([
      expect.stringMatching(/^prompts\/_b\.mdx:1:\d+: /),
    ]);
    await save('promptree.config.json', '{"formats": 1}');
    expect(listing().problems[0]).toContain('promptree.config.json:1:');
    rmSync(path('promptree.config.json'));
    rmSync(path('prompts/a.mdx'));
    await until(listing).toMatchObject({ prompts: [], problems: [] });
  });

  test("the slider's lower end allows for a section that has a share of the budget", async () => {
    const { ask, render } = await serve({
      'prompts/a.mdx': `<Section maxTokens="25%">Always here.</Section>\n<Section priority={1}>${'More. '.repeat(50)}</Section>`,
    });
    const { required } = (await ask('sizes', { file: 'prompts/a.mdx', case: 'defaults', format: 'xml' })).answer;
    const { output, rows } = (await render('a.mdx', { maxTokens: required })).answer;
    expect([output, rows[0].scope]).toEqual(['Always here.', `max ${required / 4}`]);
    expect((await render('a.mdx', { maxTokens: required - 1 })).fault.about).toBe('budget');
  });

  test("the slider's lower end is the least budget that renders", async () => {
    const { ask, render } = await serve({
      'prompts/a.mdx': 'Always here.\n<Section id="x" priority={1}>Sometimes here.</Section>',
    });
    const { required, whole } = (await ask('sizes', { file: 'prompts/a.mdx', case: 'defaults', format: 'xml' })).answer;
    expect((await render('a.mdx')).answer.tokens).toBe(whole);
    expect((await render('a.mdx', { maxTokens: required })).answer.output).toBe('Always here.');
    expect((await render('a.mdx', { maxTokens: required - 1 })).fault.about).toBe('budget');
  });
});

describe('code that misbehaves', () => {
  test.each([
    ['loops', '() => { for (;;); }', /did not end within 3 seconds/],
    ['waits for ever', '() => new Promise(() => {})', /did not end within 3 seconds/],
    ['exits', '() => process.exit(1)', /called process\.exit/],
    ['throws what is no error', '() => { throw null; }', /null/],
  ])('a render that %s fails alone', async (_, component, message) => {
    const { render } = await serve(
      { 'prompts/bad.tsx': `export default ${component};`, 'prompts/good.mdx': 'fine' },
      '--timeout',
      '3',
    );
    const [bad, good] = await Promise.all([render('bad.tsx'), render('good.mdx')]);
    expect(bad.fault.message).toMatch(message);
    expect(good.answer.output).toBe('fine');
    expect((await render('good.mdx')).answer.output).toBe('fine');
  });

  test('an import that hangs as it loads is left alone until it is saved', async () => {
    const files = {
      'prompts/a.mdx': "import { x } from './x.ts'\n\n{x}",
      'prompts/x.ts': 'export const x = 1;',
      'prompts/b.mdx': 'fine',
    };
    const { listing, render, save } = await serve(files, '--timeout', '3');
    await save('prompts/x.ts', 'export const x = 2; for (;;);');
    expect(listing().prompts[0].fault.message).toMatch(/^Loading prompts\/a\.mdx did not end/);
    expect((await render('b.mdx')).answer.output).toBe('fine');
    await save('prompts/x.ts', 'export const x = 3;');
    expect((await render('a.mdx')).answer.output).toBe('3');
  });

  test('a late throw or rejection is reported, and the server goes on', async () => {
    const late = "setTimeout(() => { throw new Error('thrown late'); }); Promise.reject(new Error('rejected late'));";
    const { render, events, until, output } = await serve({
      'prompts/a.tsx': `export default () => { ${late} return 'ok'; };`,
    });
    await render('a.tsx');
    await until(() => events).toEqual(expect.arrayContaining(['thrown late', 'rejected late']));
    await until(output).toContain('Outside any render: thrown late');
    expect((await render('a.tsx')).answer.output).toBe('ok');
  });
});
