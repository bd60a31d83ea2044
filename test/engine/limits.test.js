import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cliPath, projectWith } from '../support/cli.js';

/** Runs Node with a small heap, and kills it if it runs on. */
function capped(args, files = {}, prepare = () => {}) {
  const at = projectWith(files);
  prepare(at);
  const options = { cwd: at(), encoding: 'utf8', timeout: 40_000 };
  const { stdout, stderr, signal } = spawnSync(
    process.execPath,
    ['--max-old-space-size=256', '--expose-gc', ...args],
    options,
  );
  expect(signal).toBeNull();
  return (stdout + stderr).trim();
}

const script = (body) =>
  capped([
    '--input-type=module',
    '-e',
    `import * as P from 'promptree'; import { createElement as h } from 'react';\n${body}`,
  ]);
const outcome = (work) =>
  script(`console.log(await (async () => ${work})().then(() => 'done', (error) => error.code))`);
const nested = (depth) =>
  `(await P.compilePrompt('<Section id="a">\\nx\\n'.repeat(${depth}) + '{data.a}' + '</Section>'.repeat(${depth}))).renderWithMeta({ a: 1 }, { trace: true })`;
const endless = '(function* () { for (;;) yield { a: 1 }; })()';

describe('under a cap on memory and time', () => {
  test.each([
    ['a source of 8 MiB', "(await P.compilePrompt('Plain prose.\\n\\n'.repeat(599_000))).render()", 'done'],
    ['a larger source', "P.compilePrompt('a'.repeat(8 * 2 ** 20 + 1))", 'limit'],
    ['nesting of 500', nested(500), 'done'],
    [
      'nesting of 500 in JSX',
      "P.render(Array(500).fill().reduce((inner) => h(P.Section, { id: 'a' }, 'x', inner), 'x'))",
      'done',
    ],
    ['nesting of 501', nested(501), 'limit'],
    ['nesting of 100,000 in JSX', "P.render(Array(1e5).fill().reduce((inner) => h('a', null, inner), 'x'))", 'limit'],
    ['a component that renders itself', 'P.render(h(function Loop() { return h(Loop); }))', 'limit'],
    ['an async one that does', 'P.render(h(async function Loop() { return h(Loop); }))', 'limit'],
    ['a circular object', '{ const a = {}; a.a = a; return P.render(a); }', 'unprintable-value'],
    ['a circular array', '{ const a = []; a.push(a); return P.render(a); }', 'limit'],
    ['a circular list', '{ const a = []; a.push(a); return P.render(h(P.List, { items: a })); }', 'limit'],
    ['an endless iterable', `P.render(${endless})`, 'limit'],
    ['an endless prop', `P.render(h(P.Table, { rows: ${endless} }))`, 'limit'],
    ['1 MB of {', "(await P.compilePrompt('{'.repeat(1e6))).render()", 'done'],
    ['1 MB of <a', "(await P.compilePrompt('<a'.repeat(5e5))).render()", 'done'],
    ['1 MB of backticks', "(await P.compilePrompt('`'.repeat(1e6))).render()", 'done'],
    ['1 MB of {[', "P.compilePrompt('{['.repeat(5e5))", 'limit'],
    [
      '100 kB of each mark in a value, in each component',
      `{ for (const mark of ['<', '</', '< ', ' ', '\\n', '\\n ', '\\\\', '\`', '|', '- ', '&a', '<a ', '<a>', '\`\`\`\\n']) {
        const value = 'x' + mark.repeat(1e5 / mark.length) + 'x';
        const props = { children: value, href: '/', keep: 'middle' };
        const blocks = ['UserInput', 'Item', 'Quote', 'Code', 'Bold', 'Link', 'Heading', 'Truncate'].map((name) =>
          P[name](name === 'Truncate' ? { ...props, maxTokens: 50 } : props));
        const all = [blocks, P.Table({ rows: [{ value }] }), P.Fields({ value: { value } })];
        for (const escape of ['boundary', 'all']) for (const one of all) P.renderSync(h('a', null, one), { format: 'markdown', escape });
      } }`,
      'done',
    ],
  ])('%s', (_, work, want) => {
    expect(outcome(work)).toBe(want);
  });

  const render = (data, files, prepare) =>
    capped([cliPath, 'render', 'a.mdx', '--data', data], { 'a.mdx': '{data.j}', ...files }, prepare);

  test('a data file over its limit, or with no end', () => {
    expect(render('d.json', { 'd.json': '' }, (at) => truncateSync(at('d.json'), 2 ** 27 + 1))).toMatch(
      /larger than 128 MiB/,
    );
    expect(render('d.yaml', { 'd.yaml': '' }, (at) => truncateSync(at('d.yaml'), 2 ** 23 + 1))).toMatch(
      /larger than 8 MiB/,
    );
    expect(render('/dev/zero')).toMatch(/larger than 128 MiB/);
  });

  test('YAML aliases that multiply, and data that nests without end', () => {
    const names = [...'abcdefghij'];
    const laughs = names.map(
      (name, index) => `${name}: &${name} [${Array(9).fill(index ? `*${names[index - 1]}` : 'x')}]`,
    );
    expect(render('d.yaml', { 'd.yaml': laughs.join('\n') })).toMatch(/^d\.yaml:1:1: The YAML cannot be expanded/);
    expect(render('d.yaml', { 'd.yaml': `j: ${'['.repeat(1e5)}${']'.repeat(1e5)}` })).toMatch(
      /^d\.yaml:\d+:\d+: The YAML/,
    );
    expect(render('d.json', { 'd.json': `{"j": ${'['.repeat(1e5)}${']'.repeat(1e5)}}` })).toMatch(/nests too deeply/);
  });

  test.each([
    ['100,000 renders', 100_000, "prompt.renderSync({ tag: 'a' + n, text: 'b' + n }, { without: ['x'] })"],
    [
      '10,000 sources',
      10_000,
      "(await P.compilePrompt('<Purpose>{data.a}</Purpose>' + 'text '.repeat(200) + n)).renderSync({ a: n })",
    ],
  ])('%s leave the heap flat', (_, count, work) => {
    const growth = script(`
      const components = { Tag: ({ name }) => h(name) };
      const prompt = await P.compilePrompt('<Tag name={data.tag} /><Section id="x">a</Section><Purpose>{data.text}</Purpose>', { components });
      const heapAfter = async (from, to) => {
        for (let n = from; n < to; n++) ${work};
        gc();
        return process.memoryUsage().heapUsed;
      };
      const early = await heapAfter(0, ${count / 5});
      console.log(await heapAfter(${count / 5}, ${count}) - early);`);
    expect(Number(growth)).toBeLessThan(1_000_000);
  });
});
