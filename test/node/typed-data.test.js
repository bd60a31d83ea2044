import { compilePrompt } from 'promptree';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { readFrontMatter } from '../../src/compile/front-matter.js';
import { parseYaml } from '../../src/compile/parse-yaml.js';
import { Source } from '../../src/compile/source.js';
import { misspeltColumn, usualSpelling } from '../../src/node/files/cell-types.js';
import { numbersAsTyped } from '../../src/node/files/numbers-as-typed.js';
import { parseData } from '../../src/node/files/read-data.js';
import { readRows } from '../../src/node/files/read-rows.js';
import { folderWith } from '../support/prompts.js';

describe('a `#` in YAML', () => {
  test.each([
    ['note: Where is order #123?', ['1:22']],
    ['a:\n  - one\n    two #2\ncolor: #fff', ['3:9', '4:8']],
    ['a: b # a comment\nc: d  #aligned\ne: f ## x\ng: "h" #i\nj: 3 #items\nk: l#m\nn: #list\n  - o\np: |\n  q #r', []],
    ['a:  #aligned', []],
    ['# promptree-ignore\na: b #c', []],
  ])('%j warns at %j', async (text, places) => {
    const warnings = [];
    await parseData('d.yaml', text, (warning) => warnings.push(warning));
    expect(warnings.map((warning) => /^d\.yaml:(\d+:\d+): YAML reads this `#`/.exec(warning)[1])).toEqual(places);
  });

  test('gives at most 20 warnings, and says that there are more', async () => {
    const warnings = [];
    await parseData('d.yaml', `a:\n${'- b #1\n'.repeat(50)}`, (warning) => warnings.push(warning));
    expect(warnings.slice(20)).toEqual(['d.yaml: There are more such warnings, from line 22 on.']);
  });

  test('warns in front matter, and not in prose between two rules', async () => {
    const warningsIn = async (text) => {
      const source = new Source('a.mdx', text);
      await readFrontMatter(source);
      return source.warnings.map(({ code, start }) => `${code} ${text.slice(start, start + 3)}`);
    };
    expect(await warningsIn('---\ndescription: Fixes #12\nmodel: #ab\n---\n')).toEqual([
      'yaml-comment #12',
      'yaml-comment #ab',
    ]);
    expect(await warningsIn('---\nThe first rule here: be #1 now\n---\n')).toEqual(['front-matter-prints ---']);
  });
});

describe.each([
  ['data', (text) => parseData('d.yaml', text)],
  ['a test file', (text) => parseYaml(new Source('a.ptest', text), 'invalid-test').value],
])('numbers in the YAML of %s', (_, read) => {
  const render = async (source, yaml) => {
    const prompt = await compilePrompt(source);
    return prompt.render(numbersAsTyped(await read(yaml), prompt.schema));
  };

  test.each([
    [
      '{data.v} {data.p} {data.e} {data.z} {data.n}',
      'v: 1.10\np: 12.50\ne: 12e3\nz: 007\nn: 1.5',
      '1.10 12.50 12e3 007 1.5',
    ],
    ['{data.p + 1} {data.p.toFixed(1)} {JSON.stringify(data)}', 'p: 12.50', '13.5 12.5 {"p":12.5}'],
    ['{JSON.stringify(data)}', 'a:\nb: [~]\nc: 12e4567', '{"a":null,"b":[null],"c":"12e4567"}'],
    ["{data.p ? 'on' : 'off'}", 'p: 0.00', 'off'],
    ['<Table rows={data.r} />', 'r: [{p: 2.50}]', '| p |\n| --- |\n| 2.50 |'],
    ['<List items={data.r} />', 'r: [2.50, 1.0]', '- 2.50\n- 1.0'],
    ['<Yaml value={data} />', 'p: 2.50', '```yaml\np: 2.5\n```'],
    [
      '{data.b.p} {data.b.q} {data.c} {data.d.p}',
      'a: &a {p: &p 1.10, q: 2.0}\nb: {<<: *a, q: 2}\nc: *p\nd: *a',
      '1.10 2 1.10 1.10',
    ],
    [
      '---\nschema: {v: string, p: number, n: integer}\n---\n{data.v} {data.p} {data.n}',
      'v: 1.10\np: 12.50\nn: 007',
      '1.10 12.5 7',
    ],
  ])('%j with %j', async (source, yaml, text) => {
    expect(await render(source, yaml)).toBe(text);
  });

  test("pass another library's schema", async () => {
    const schema = z.object({ a: z.array(z.number()), b: z.record(z.string(), z.number()), c: z.tuple([z.number()]) });
    const data = numbersAsTyped(await read('a: [1.50]\nb: {x: 2.0}\nc: [3.0]'), schema);
    expect(schema.parse(data)).toEqual({ a: [1.5], b: { x: 2 }, c: [3] });
  });
});

describe('CSV', () => {
  const rowsOf = (text) => readRows(folderWith({ 't.csv': text })('t.csv')).rows.map(({ values }) => values);

  test.each([
    ['name, city\nAda, "Rome, Italy"', { name: 'Ada', city: 'Rome, Italy' }],
    ['name | city\nAda  | Rome ', { name: 'Ada', city: 'Rome' }],
    ['name,code\nAda,  indented ', { name: 'Ada', code: '  indented ' }],
    ['name\tcity\n\tRome', { name: '', city: 'Rome' }],
  ])('%j', (text, row) => {
    expect(rowsOf(text)).toEqual([row]);
  });

  test.each(['Orders\na,b\n1,2', 'Orders,\n,\na,b\n1,2', 'Orders\n\na;b\n1;2'])('the title in %j is named', (text) => {
    expect(() => rowsOf(text)).toThrow(/t\.csv:1:1: .* reads as a title/);
  });

  const spelt = (cell, type, hasSemicolons) =>
    usualSpelling('n', cell, { N: { type } }, { hasSemicolons, site: { file: { path: 't.csv' }, line: 2, column: 1 } });

  test('booleans and decimal commas are read by the type of their field', () => {
    expect(['Yes', 'no', '1', ' 0', 'maybe'].map((cell) => spelt(cell, 'boolean'))).toEqual([
      'true',
      'false',
      'true',
      'false',
      'maybe',
    ]);
    expect(['1200,5', '-0,125', '1.200,50'].map((cell) => spelt(cell, 'number', true))).toEqual([
      '1200.5',
      '-0.125',
      '1200.50',
    ]);
    expect([spelt('yes', 'string'), spelt('1,5', 'string', true), spelt('1,5', 'number')]).toEqual([
      'yes',
      '1,5',
      '1,5',
    ]);
    for (const cell of ['1.200', '1,200']) expect(() => spelt(cell, 'number', true)).toThrow(/every country/);
  });

  test('a column is misspelt only if the field that it resembles has no column', () => {
    expect(misspeltColumn(['text', 'notes'], ['text', 'note'])).toEqual(['notes', 'note']);
    expect(misspeltColumn(['Note', 'notes', 'author'], ['note', 'text'])).toBeUndefined();
  });

  test.each(['rows.csv', 'standard input'])('a table as the data of one render, in %s, is named', async (name) => {
    await expect(parseData(name, 'a,b\n1,2\n')).rejects.toThrow(/is a table.*--jsonl/s);
  });
});
