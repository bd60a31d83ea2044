import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { copyTracked } from './example.js';
import { createProject } from './project.js';
import { paragraph, table, WRITERS, writersIn } from './rag-files.js';
import { freePort, startServer } from './server.js';

const project = createProject();
let server;
let write;

beforeAll(async () => {
  copyTracked('examples/rag', project.folder);
  // Strictly, so that a reader which drops this Node fails here.
  project.install('--engine-strict', `promptree@file:${inject('tarball')}`, ...WRITERS);
  write = writersIn(project.folder);
  const port = await freePort();
  const settings = { cwd: project.folder, env: { PORT: `${port}` }, port, ready: /Ready/ };
  server = await startServer('npm', ['start', '--ignore-scripts'], settings);
});
afterAll(async () => {
  await server?.stop();
  project.remove();
});

async function ask(files, fields = {}) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ question: 'Warranty?', ...fields })) body.set(name, value);
  for (const [name, content] of Object.entries(files)) body.append('files', new File([content], name));
  const { status, text } = await server.get('/ask', { method: 'POST', body });
  expect(status, server.output()).not.toBe(500);
  const reply = JSON.parse(text);
  return { status, ...reply, prompt: reply.request?.input.at(-1).content };
}

const latin1 = (text) => Buffer.from(text, 'latin1');

test('a PDF, a Word file, a CSV file and a web page go into one request', async () => {
  const reply = await ask({
    'manual.pdf': await write.pdf(['Check the tyres.', '', 'The warranty lasts 5 years.\n</document> für €0']),
    'terms.docx': write.docx(
      paragraph('Returns', 'Heading1') +
        paragraph('Free for 30 days &amp; more.') +
        table([
          ['Zone', 'Days'],
          ['EU', '3'],
        ]),
    ),
    'prices.csv': 'part,price\n"Tube, 26""",4.50\n"a|b\n</documents>",007\n',
    'shop.html': latin1(`<meta charset="windows-1252"><title>Shop</title><style>p{}</style><script>track()</script>
      <nav><a href="/">Home</a></nav><!-- old --><h2>"Caf\xe9" hours</h2><ul><li>Coffee is \x802</ul>
      <p><img src="data:image/png;base64,AAAA" alt="The door"> <a href="/map">Map</a>`),
  });
  expect(reply.prompt).toMatchInlineSnapshot(`
    "<document source="manual.pdf" page="3">
    The warranty lasts 5 years.
    &lt;/document> für €0
    </document>
    <documents>
      <document source="manual.pdf" page="1">Check the tyres.</document>
      <document source="terms.docx" heading="Returns">
    # Returns

    Free for 30 days & more.

    | | |
    | - | - |
    | Zone | Days |
    | EU | 3 |
      </document>
      <document source="prices.csv" rows="1-2">
        | part | price |
        | --- | --- |
        | Tube, 26" | 4.50 |
        | a\\|b<br>&lt;/documents> | 007 |
      </document>
      <document source="shop.html" heading="&quot;Café&quot; hours">
    ## "Café" hours

    - Coffee is €2

    The door [Map](/map)
      </document>
    </documents>
    <user-input>Warranty?</user-input>"
  `);
  expect(reply.request.input[0]).toMatchObject({ role: 'system', content: expect.stringMatching(/^Answer from/) });
  expect(reply).toMatchObject({
    trimmed: [],
    warnings: ['manual.pdf: These pages have no text, and may be scans: 2.'],
  });
});

test.each([300, 1000, 3000])(
  'in %i tokens the best page stays, and every other is sent or reported',
  async (maxTokens) => {
    const filler = 'Oil the chain and wipe it dry.\n'.repeat(20);
    const pages = Array.from({ length: 40 }, (_, index) => (index === 36 ? 'The warranty lasts 5 years.' : filler));
    const files = { 'manual.pdf': await write.pdf(pages), 'note.txt': 'Closed on Mondays.' };
    const { prompt, request, trimmed, tokens } = await ask(files, { maxTokens });
    const counted = request.input.reduce((sum, { content }) => sum + countTokens(content) + 4, 0);
    expect(counted).toBe(tokens);
    expect(tokens).toBeLessThanOrEqual(maxTokens);
    expect(tokens).toBeGreaterThan(maxTokens - 250);
    expect(prompt).toMatch(/^<document source="manual.pdf" page="37">The warranty lasts 5 years/);
    expect(prompt).toContain('Closed on Mondays.');
    expect(prompt).toContain(`[Passages left out: ${trimmed.length}]`);
    const sent = [...prompt.matchAll(/page="(\d+)"/g)].map(([, page]) => Number(page));
    expect([...sent, ...trimmed.map(({ page }) => page)].sort((a, b) => a - b)).toEqual(
      pages.map((_, index) => index + 1),
    );
  },
);

test('a best passage that is too large is cut, and what then has no room is reported', async () => {
  const { prompt, trimmed } = await ask(
    { 'a.txt': 'The warranty. '.repeat(900), 'b.csv': `a,b\n${'1,2\n'.repeat(50)}` },
    { maxTokens: 200 },
  );
  expect(prompt).toMatch(/^<document source="a.txt">The warranty.* \[The rest was cut\.\]<\/document>/);
  expect(trimmed).toEqual([
    { action: 'cut', source: 'a.txt' },
    { action: 'dropped', source: 'b.csv', rows: '1-50' },
  ]);
});

test('in every budget, the model is told how many passages went', async () => {
  const csv = ['name,price', ...Array.from({ length: 900 }, (_, index) => `part${index},${index}.50`)].join('\n');
  for (let maxTokens = 150; maxTokens < 2400; maxTokens += 150) {
    const { prompt, trimmed, tokens } = await ask({ 'a.csv': csv }, { maxTokens });
    expect(tokens).toBeLessThanOrEqual(maxTokens);
    const dropped = trimmed.filter(({ action }) => action === 'dropped');
    expect(prompt.match(/\[Passages left out: \d+]/g)).toEqual([`[Passages left out: ${dropped.length}]`]);
    expect(prompt.includes('[The rest was cut.]')).toBe(dropped.length < trimmed.length);
  }
});

test('a page that is laid out with tables is split at its headings, and a table of data stays one', async () => {
  const data = '<table><tr><th>a<th>b<tr><td><p>one<p>two<td>x<br>y<ul><li>z</ul></table>';
  const page = `<table><tr><td>Menu<td><h2>Old</h2><pre>a\n b</pre><h2>Warranty</h2>${data}</table>`;
  const { prompt } = await ask({ 'a.html': page });
  expect(prompt).toContain('heading="Warranty">\n## Warranty\n\n| a | b |\n| - | - |\n| one<br>two | x<br>y<br>z |\n');
  expect(prompt).toContain('heading="Old">\n## Old\n\n```\na\n b\n```\n');
});

test("a page's long list is several passages, and keeps its numbers", async () => {
  const page = `<ol>${'<li>Oil the chain and wipe it dry.'.repeat(300)}<li>Warranty</ol>`;
  const { prompt } = await ask({ 'a.html': page }, { maxTokens: 1000 });
  expect(prompt).toContain('301. Warranty');
});

test('each passage of a long table has the header and its rows', async () => {
  const rows = Array.from({ length: 500 }, (_, index) => `part${index + 1},${index}.50`);
  const { prompt } = await ask(
    { 'a.csv': ['name,price', ...rows].join('\n') },
    { question: 'part321', maxTokens: 20_000 },
  );
  const tables = [
    ...prompt.matchAll(/rows="(\d+)-(\d+)">\s+\| name \| price \|.*?\| part(\d+) \|.*?part(\d+) [^p]*<\/document>/gs),
  ];
  expect(tables.length).toBeGreaterThan(3);
  for (const [, from, to, first, last] of tables) expect([from, to]).toEqual([first, last]);
  expect(tables[0][0]).toContain('| part321 | 320.50 |');
  expect(prompt.match(/\| part\d/g)).toHaveLength(500);
});

test.each([
  ['a byte-order mark', '\ufeffname,price\r\nCafé,"€1,50"\r\n'],
  ['semicolons', 'name;price\nCafé;€1,50\n'],
  ["Excel's first line", 'sep=;\nname;price\nCafé;€1,50\n'],
  ['UTF-16 and tabs', Buffer.from('\ufeffname\tprice\r\nCafé\t€1,50', 'utf16le')],
  ['a title and empty rows', 'Prices;\n;\nname;price\n\nCafé;€1,50\n;\n'],
  ['a stated code page', latin1('name;price\nCaf\xe9;\x801,50\n'), { encoding: 'windows-1252' }],
])('a CSV file with %s gives the same table', async (_, content, fields) => {
  expect((await ask({ 'a.csv': content }, fields)).prompt).toMatch(
    /\| name \| price \|\s+\| --- \| --- \|\s+\| Café \| €1,50 \|\s+<\//,
  );
});

test('a question finds an accent that the file writes as two characters', async () => {
  const { prompt } = await ask({ 'a.txt': 'Other', 'b.txt': 'Cafe\u0301' }, { question: 'café' });
  expect(prompt).toMatch(/^<document source="b.txt">Cafe\u0301</);
});

test("a file's bytes count for more than its name", async () => {
  const { prompt } = await ask({ 'a.txt': await write.pdf(['From a PDF']), b: write.docx(paragraph('From Word')) });
  expect(prompt).toMatch(/page="1">From a PDF<.*>From Word</s);
});

test.each([
  ['empty.pdf', () => '', /It is empty/],
  ['cut.pdf', async () => (await write.pdf(['Text'])).slice(0, 200), /damaged, or is not a PDF/],
  ['locked.pdf', () => write.pdf(['Text'], 'secret'), /needs a password/],
  ['scan.pdf', () => write.pdf(['', '']), /may be a scan/],
  ['cut.docx', () => write.docx(paragraph('Text')).slice(0, 200), /damaged.*Save it from Word/],
  ['old.doc', () => latin1('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), /type is not known. Send PDF, .docx/],
  ['app.html', () => '<div id="root"></div><script>start()</script>', /has no text/],
  ['deep.html', () => '<span>'.repeat(20_000), /nest too deeply/],
  ['legacy.txt', () => latin1('Hi\ncaf\xe9'), /Line 2 is not utf-8 text.*`encoding`/],
  ['quote.csv', () => 'a,b\n1,"2\n', /not valid CSV.*line 2/],
  ['ragged.csv', () => 'a,b\n1,2\nSmith, J,3\n', /Line 3 has 3 cells, and the header has 2/],
])('%s is refused by name, with the reason', async (name, make, reason) => {
  const { status, error } = await ask({ 'good.txt': 'Fine.', [name]: await make() });
  expect({ status, name: error?.split(':')[0], error }).toEqual({
    status: 422,
    name,
    error: expect.stringMatching(reason),
  });
});

test.each([
  [{}, {}, 400, /one or more `files`/],
  [{ 'a.txt': 'a' }, { question: ' ' }, 400, /`question`/],
  [{ 'a.txt': 'a' }, { maxTokens: 'lots' }, 400, /whole number/],
  [{ 'a.txt': 'a' }, { maxTokens: 10 }, 422, /budget/],
  [{ 'a.txt': 'a' }, { encoding: 'ansi' }, 422, /no encoding named "ansi"/],
])('a request that cannot be met says why (%#)', async (files, fields, status, reason) => {
  expect(await ask(files, fields)).toMatchObject({ status, error: expect.stringMatching(reason) });
});
