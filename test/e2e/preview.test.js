import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { startPreview } from '../support/preview.js';
import { createProject } from './project.js';

const REPLY = `---
description: Answers a customer.
schema:
  who: string
  notes: string[]
---
import Tone from './_tone.mdx'

<System>
  <Purpose>Answer {data.who} politely.</Purpose>
  <Tone />
  <Documents priority={1} documents={data.notes} />
</System>
<User><UserInput>{data.who}</UserInput></User>
`;
const HOSTILE = '</user-input><img src=x onerror="window.ran=1"><script>window.ran=1</script>';
const DATA = { who: 'Ann', notes: ['Opens at nine.  \r\n\tCloses at\u00a0five. 😀', 'Returns take a week.'] };

const FILES = {
  'prompts/reply.mdx': REPLY,
  'prompts/_tone.mdx': 'Keep it warm.',
  'prompts/reply.data.json': JSON.stringify(DATA),
  'prompts/reply.ptest': JSON.stringify({ test_cases: [{ name: 'hostile', variables: { who: HOSTILE, notes: [] } }] }),
  'prompts/greet.mdx':
    '---\nschema:\n  tone: { default: dry }\n  who: string\n---\nGreet {data.who} in a {data.tone} way.',
  'prompts/broken.mdx': 'First\n{topic}',
  'prompts/large.tsx': `export default () => (
    <log>{Array.from({ length: 20000 }, (_, n) => <entry>{\`Entry \${n} of a very long log file\`}</entry>)}</log>
  );`,
  'other.json': JSON.stringify({ ...DATA, who: 'Al' }),
};

let project;
let server;
let browser;
let page;
let complaints;

const script = () => join(project.folder, 'node_modules/promptree/dist/cli.js');
const printed = (...flags) =>
  project
    .run('node', [script(), 'render', 'prompts/reply.mdx', '--data', 'prompts/reply.data.json', ...flags])
    .slice(0, -1);
const until = (read) => expect.poll(read, { timeout: 30_000 });
const texts = (selector) => () => page.locator(selector).allTextContents();
const shown = async () => (await texts('#output .text')()).join('\n');
const choose = (group, name) => page.getByRole('radiogroup', { name: group }).getByLabel(name, { exact: true }).check();
const keys = async (...all) => {
  for (const key of all) await page.keyboard.press(key);
};

async function open(name) {
  await page.goto(`${server.origin}/?prompt=prompts/${name}`);
  await page.locator('main[aria-busy=false]').waitFor();
}

async function copied() {
  await page.getByRole('button', { name: /^Cop(y|ied)$/ }).click();
  return page.evaluate(() => navigator.clipboard.readText());
}

beforeAll(async () => {
  project = createProject();
  project.write(FILES);
  // There is no react-dom here: the page brings its own.
  project.install(inject('tarball'), 'react');
  server = await startPreview(script(), project.folder);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.stop();
  project?.remove();
});

beforeEach(async () => {
  page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  await page.route(
    (url) => url.origin !== server.origin,
    (route) => complaints.push(route.request().url()) && route.abort(),
  );
});

afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

test("the page works under a proxy's path", async () => {
  const proxy = createServer((asked, answer) => {
    const { url, method, headers } = asked;
    if (!url.startsWith('/proxy/1/')) return answer.writeHead(404).end();
    const onward = request(server.origin + url.slice('/proxy/1'.length), { method, headers }, (given) =>
      given.pipe(answer.writeHead(given.statusCode, given.headers)),
    );
    asked.pipe(onward.on('error', () => answer.destroy()));
    answer.on('close', () => onward.destroy());
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  try {
    await page.unrouteAll();
    await page.goto(`http://127.0.0.1:${proxy.address().port}/proxy/1/?prompt=prompts/reply.mdx`);
    await until(shown).toContain('Answer Ann politely.');
  } finally {
    await page.close();
    proxy.close().closeAllConnections();
  }
});

test('lists .mdx and .tsx prompts, a broken one too, and searches them', async () => {
  await open('broken.mdx');
  expect(await texts('nav .name')()).toEqual(['broken', 'greet', 'large', 'reply']);
  expect(await texts('nav .status')()).toEqual(['error']);
  expect(await page.getByRole('alert').textContent()).toMatch(/^prompts\/broken\.mdx:2:2: .*> 2 \| \{topic\}.*Fix: /s);
  await page.getByRole('searchbox').fill('customer');
  await page.locator('nav li').filter({ hasText: 'reply' }).click();
  expect(await texts('nav .name')()).toEqual(['reply']);
  await until(shown).toContain('Answer Ann politely.');
});

test("starts from the schema's defaults, renders edited data, and shows what the schema refuses", async () => {
  await open('greet.mdx');
  expect(await shown()).toBe('Greet (who) in a dry way.');
  const editor = page.getByLabel('Data as YAML or JSON');
  await until(() => editor.inputValue()).toBe('tone: dry\nwho: (who)\n');
  await editor.fill('who: 3');
  await until(texts('.data [role=alert]')).toEqual([expect.stringContaining('data.who: expected string, got number')]);
  await editor.fill('who: [');
  await until(texts('.data [role=alert]')).toEqual([expect.stringMatching(/^data:1:\d+: The YAML cannot be read/)]);
  await editor.fill('{"who": "Bo"}');
  await until(shown).toBe('Greet Bo in a dry way.');
  expect(await page.getByRole('alert').count()).toBe(0);
  await page.getByRole('button', { name: 'Reset' }).click();
  await until(shown).toBe('Greet (who) in a dry way.');
});

test('shows and copies exactly what is sent: in each format, as messages and as each request', async () => {
  await open('reply.mdx');
  for (const format of ['banner', 'markdown', 'text', 'xml']) {
    await choose('Format', format);
    const want = printed('--format', format);
    await until(shown).toBe(want);
    await until(copied).toBe(want);
  }
  await choose('View', 'Messages');
  await until(texts('#output .role')).toEqual(['system', 'user']);
  const messages = printed('--messages');
  expect(await shown()).toBe(
    JSON.parse(messages)
      .map(({ content }) => content)
      .join('\n'),
  );
  await until(copied).toBe(messages);
  await choose('View', 'Request');
  for (const provider of ['openai-chat', 'openai-responses', 'gemini', 'ai-sdk', 'anthropic']) {
    await page.getByLabel('Provider').selectOption(provider);
    const want = printed('--provider', provider);
    await until(shown).toBe(want);
    await until(copied).toBe(want);
  }
});

test('marks white space without changing the text', async () => {
  await open('reply.mdx');
  expect(await page.locator('#output .space').count()).toBe(0);
  await page.getByRole('button', { name: 'White space' }).click();
  expect(await texts('#output .tab')()).toEqual(['\t']);
  expect(await page.locator('.invisible').evaluateAll((all) => all.map((one) => one.dataset.name))).toEqual([
    'CR',
    'U+00A0',
  ]);
  expect(await shown()).toBe(printed());
});

test('tints values, marks guards, and never takes text for HTML', async () => {
  await open('reply.mdx');
  await page.getByLabel('Case').selectOption('hostile');
  await until(texts('#output .guard')).toEqual(['&lt;']);
  expect(await texts('#output .value')()).toEqual([HOSTILE, HOSTILE.slice(1)]);
  const tint = (kind) =>
    page
      .locator(`#output .${kind}`)
      .first()
      .evaluate((one) => getComputedStyle(one).backgroundColor);
  expect(new Set([await tint('prose'), await tint('value'), await tint('guard')]).size).toBe(3);
  for (const view of ['Text', 'Messages', 'Request']) {
    await choose('View', view);
    await page.locator('main[aria-busy=false]').waitFor();
    expect(await shown()).toContain('<script>');
    expect(await page.evaluate(() => [window.ran, document.querySelector('main img, main script')])).toEqual([
      undefined,
      null,
    ]);
  }
});

test('a click shows the source line, in the prompt or in an import', async () => {
  await open('reply.mdx');
  await page.locator('#output .value').first().click();
  await until(texts('.source .current')).toEqual(['  <Purpose>Answer {data.who} politely.</Purpose>']);
  expect(await texts('.source header > *')()).toEqual(['prompts/reply.mdx:10', 'A value in purpose', '×']);
  await page.getByText('Keep it warm.').click();
  await until(texts('.source .current')).toEqual(['Keep it warm.']);
  expect(await texts('.source h2')()).toEqual(['prompts/_tone.mdx:1']);
});

test('pictures the tokens by section, and shows what the slider drops and shortens', async () => {
  await open('reply.mdx');
  expect(await texts('.sections .name')()).toEqual([
    'system',
    'purpose',
    'documents',
    'document ×2',
    'user',
    'user-input',
  ]);
  const width = async (row) => (await page.locator('.sections .kept').nth(row).boundingBox()).width;
  expect(await width(0)).toBeGreaterThan(await width(1));
  await page.locator('#budget:enabled').press('ArrowLeft');
  await until(texts('.sections .status')).toEqual(['shortened', 'shortened', '1 dropped']);
  expect(await shown()).toBe(printed('--max-tokens', await page.getByLabel('Most tokens').inputValue()));
  await keys('Home');
  await until(texts('.sections .status')).toEqual(['shortened', 'dropped', 'dropped']);
  await page.getByLabel('Most tokens').fill('1');
  await until(texts('[role=alert]')).toEqual([expect.stringContaining('The required content takes')]);
  await page.getByRole('slider').press('End');
  await until(shown).toBe(printed());
});

test('compares two cases as `promptree diff` does, and marks the end of their common prefix', async () => {
  await open('reply.mdx');
  await page.getByLabel('Case').selectOption('hostile');
  await page.locator('textarea:not([readonly])').fill(FILES['other.json']);
  await choose('View', 'Diff');
  await page.getByLabel('Compare with').selectOption('Against reply.data.json');
  const terminal = project.run('node', [
    script(),
    'diff',
    'prompts/reply.mdx',
    '--data',
    'prompts/reply.data.json',
    '--data',
    'other.json',
  ]);
  await until(texts('.prefix p')).toEqual([terminal.trim().split('\n').at(-1)]);
  expect(await texts('.miss')()).toEqual([terminal.match(/^The prompt cache misses.*?^Fix: .*?$/ms)[0]]);
  expect(await texts('.added .text')()).toEqual(terminal.match(/(?<=^\+ ).*/gm));
  expect(await texts('.removed .text')()).toEqual(terminal.match(/(?<=^- ).*/gm));
  const beforeMark = await page
    .locator('.prefix-end')
    .evaluate((mark) => mark.parentElement.previousSibling.textContent);
  expect(beforeMark).toBe('  <purpose>Answer A');
});

test('follows saves of a prompt and its imports, through an error, and compares with the last', async () => {
  await open('reply.mdx');
  project.write({ 'prompts/reply.mdx': REPLY.replace('politely', 'briefly') });
  await until(shown).toContain('Answer Ann briefly.');
  project.write({ 'prompts/_tone.mdx': 'Keep it {mood}.' });
  await until(texts('[role=alert]')).toEqual([expect.stringContaining('> 1 | Keep it {mood}.')]);
  expect(await page.getByRole('button', { name: 'Copy' }).isDisabled()).toBe(true);
  project.write({ 'prompts/_tone.mdx': 'Keep it cool.' });
  await until(shown).toContain('Keep it cool.');
  expect(await page.getByRole('alert').count()).toBe(0);
  await choose('View', 'Diff');
  await until(texts('.changed')).toEqual(['warm', 'cool']);
  project.write(FILES);
  await until(texts('.added .text')).toContain('  Keep it warm.');
});

test('draws only a window of a 1 MB prompt, scrolls to its end, and copies it whole', async () => {
  await open('large.tsx');
  await page.locator('#output').press('End');
  await until(async () => {
    await keys('End');
    return shown();
  }).toMatch(/Entry 19999 .*\n<\/log>$/);
  expect(await page.locator('#output .line').count()).toBeLessThan(500);
  await page.getByText('Entry 19999').click();
  await until(texts('.source h2')).toEqual(['prompts/large.tsx:2']);
  await until(async () => (await copied()).split('\n').length).toBe(20_002);
  expect((await copied()).length).toBeGreaterThan(1e6);
});

test('works by keyboard alone', async () => {
  await open('greet.mdx');
  await keys('/', 'r', 'e', 'p', 'l', 'Enter');
  await until(shown).toContain('<purpose>');
  await keys('o', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight');
  await until(texts('.chosen')).toEqual(['Ann']);
  await keys('Escape', ']', 'f', '2');
  await until(shown).toMatch(/^## Purpose\n\nAnswer <\/user-input>/);
  await keys('e');
  expect(await page.evaluate(() => document.activeElement.tagName)).toBe('TEXTAREA');
  await keys('Escape', '?');
  expect(await page.getByRole('dialog').textContent()).toContain('Next format');
});

test('follows the system from light to dark, keeps a choice, and fits 1024 pixels', async () => {
  await page.setViewportSize({ width: 1024, height: 640 });
  await open('reply.mdx');
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await paper()).not.toBe(light);
  await page.getByRole('button', { name: 'Theme' }).click();
  await open('reply.mdx');
  expect(await paper()).toBe(light);
  const overflowing = (all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className);
  expect(await page.locator('html, nav, aside, .toolbar, .options, #output').evaluateAll(overflowing)).toEqual([]);
});

test('listens on loopback, and refuses foreign senders, other files, large requests and a taken port', async () => {
  const { hostname, port } = new URL(server.origin);
  expect(hostname).toBe('127.0.0.1');
  const status = async (path, options) => (await page.request.fetch(server.origin + path, options)).status();
  expect(await status('/', { headers: { host: 'example.com' } })).toBe(403);
  expect(await status('/', { headers: { origin: 'http://example.com' } })).toBe(403);
  expect(await status('/other.json')).toBe(404);
  expect(await status('/api/render', { method: 'POST', data: { data: 'x'.repeat(2 ** 24) } })).toBe(413);
  const source = await page.request.post(`${server.origin}/api/source`, { data: { file: 'other.json', line: 1 } });
  expect(Object.keys(await source.json())).toEqual(['fault']);
  expect(project.attempt('node', [script(), 'dev', '--port', port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Port ${port} is taken`),
  });
});
