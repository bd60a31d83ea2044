// A server renders pages and prompts in one process. React leaves a page's context values where a prompt could read them.
import { execFileSync } from 'node:child_process';
import { PassThrough } from 'node:stream';
import { text as readAll } from 'node:stream/consumers';
import { build } from 'esbuild';
import { render, renderSync } from 'promptree';
import { Html } from 'promptree/html';
import { Component, createContext, Suspense, use, useContext } from 'react';
import { renderToPipeableStream, renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';
import { root } from '../support/cli.js';
import { folderWith, lines, sleep } from '../support/prompts.js';

const stream = (page) => readAll(renderToPipeableStream(page).pipe(new PassThrough()));
const never = new Promise(() => {});

/** A new context, so that no earlier test has shown its default, and a component that prints it. */
function customers() {
  const Customer = createContext('nobody');
  const page = (name, content) => (
    <Customer value={name}>
      <div>
        <Suspense fallback="…">{content}</Suspense>
      </div>
    </Customer>
  );
  return { Customer, Name: () => useContext(Customer), page };
}

const PAGES = {
  'a streamed page': ({ page }) => stream(page('Ada', sleep(5, 'late'))),
  'renderToString with a Suspense': ({ page }) => renderToString(page('Ada', never)),
  'renderToString that throws': ({ Customer }) =>
    expect(() => renderToString(<Customer value="Ada">{{ not: 'a child' }}</Customer>)).toThrow(),
  'both renderers with the same value': async ({ page }) => {
    await stream(page('Ada', sleep(5, 'late')));
    renderToString(page('Ada', never));
  },
  "another prompt's Html": ({ page }) => renderSync(<Html>{page('Ada', never)}</Html>),
};

test.each(Object.keys(PAGES))('after %s, every way to read a context gives its default', async (name) => {
  const made = customers();
  const { Customer, Name } = made;
  await PAGES[name](made);
  expect([Customer._currentValue, Customer._currentValue2]).toContain('Ada');
  class Class extends Component {
    static contextType = Customer;
    render = () => this.context;
  }
  const Use = () => use(Customer);
  const prompt = [<Name />, ' ', <Use />, ' ', <Class />, ' ', <Customer.Consumer>{String}</Customer.Consumer>];
  expect(await render(prompt)).toBe('nobody nobody nobody nobody');
});

test.each([
  ['streams', stream],
  ['is rendered to a string', renderToString],
])('a render inside a page that %s has the default, and the page keeps its value', async (_, renderPage) => {
  const { Name, page } = customers();
  const Shown = () => `${renderSync(<Name />)} and `;
  expect(await renderPage(page('Ada', [<Shown key={1} />, <Name key={2} />]))).toMatch(/nobody and .*Ada/);
});

test("200 renders beside 200 streaming pages each see their own context or the default, and never another's", async () => {
  const { Customer, Name, page } = customers();
  const Later = async ({ ms }) => sleep(ms, <Name />);
  const numbers = Array.from({ length: 200 }, (_, n) => n);
  const pages = numbers.map((n) => stream(page(`page ${n}`, <Later ms={n % 13} />)));
  const prompts = numbers.map((n) =>
    render([
      <Later ms={3 + (n % 7)} />,
      ', ',
      <Customer value={`prompt ${n}`}>
        <Later ms={n % 11} />
      </Customer>,
    ]),
  );
  expect(await Promise.all(prompts)).toEqual(numbers.map((n) => `nobody, prompt ${n}`));
  expect((await Promise.all(pages)).map((html) => html.match(/(page|prompt) \d+/g))).toEqual(
    numbers.map((n) => [`page ${n}`]),
  );
});

test('with react-dom in a bundle, a default that a page has overwritten is an error, and never that value', async () => {
  const contents = lines(
    "import { createContext as ours, renderSync } from './dist/core.js';",
    "import { createContext, createElement as h, Suspense, useContext } from 'react';",
    "import { renderToString } from 'react-dom/server';",
    "const [Seen, Unseen] = [createContext('nobody'), createContext('nobody')];",
    'const read = (context) => renderSync(h(() => useContext(context)));',
    "const Ours = ours('nobody');",
    'read(Seen);',
    "const waiting = h('div', null, h(Suspense, { fallback: '…' }, new Promise(() => {})));",
    "renderToString(h(Seen, { value: 'Ada' }, h(Unseen, { value: 'Ada' }, h(Ours, { value: 'Ada' }, waiting))));",
    'console.log(read(Seen));',
    'try { console.log(read(Unseen)) } catch (error) { console.log(error.fix) }',
    'console.log(read(Ours));',
  );
  const outfile = folderWith()('server.cjs');
  await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    platform: 'node',
    conditions: ['module'],
    outfile,
    tsconfigRaw: {},
  });
  expect(execFileSync(process.execPath, [outfile], { encoding: 'utf8' })).toBe(
    lines(
      'nobody',
      "Put the context's provider around the prompt, or make the context with promptree's `createContext`.",
      'nobody',
      '',
    ),
  );
});

test("promptree's `useContext` works in a package that has its own copies of promptree and React", async () => {
  const contents = lines(
    "import { createContext, useContext } from './dist/core.js';",
    "export const Language = createContext('English');",
    'export const Style = () => useContext(Language);',
  );
  const outfile = folderWith()('library.mjs');
  await build({ stdin: { contents, resolveDir: root }, bundle: true, format: 'esm', outfile, tsconfigRaw: {} });
  const { Language, Style } = await import(outfile);
  expect(await render([<Style />, ', ', <Language value="German" children={<Style />} />])).toBe('English, German');
});
