import { readdirSync, readFileSync } from 'node:fs';
import { Validator } from '@cfworker/json-schema';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseConfig } from '../../../src/node/project/config.js';
import * as keys from '../../../src/tools/ptest/keys.js';
import { readTestFile } from '../../../src/tools/ptest/read-ptest.js';
import { editorSettings } from '../../../src/tools/scaffold/editor-settings.js';
import { root } from '../../support/cli.js';

const read = (name) => readFileSync(root + name, 'utf8');
const [config, ptest] = ['config', 'ptest'].map((name) => JSON.parse(read(`schemas/${name}.schema.json`)));
const accepts = (schema, text) => new Validator(schema, '7').validate(parse(text)).valid;
const succeeds = (work) =>
  Promise.resolve()
    .then(work)
    .then(Boolean, () => false);

test("the schemas have the readers' keys", async () => {
  const { fix } = await parseConfig('a.json', '{ "nothing-like-a-key": 1 }').catch((error) => error);
  expect(Object.keys(config.properties)).toEqual(expect.arrayContaining(fix.split(': ')[1].match(/[$\w]+/g)));
  const { definitions } = ptest;
  const pairs = [
    [ptest, keys.FILE_KEYS],
    [definitions.case, keys.CASE_KEYS],
    [definitions.options, keys.OPTION_KEYS],
    [definitions.provider, keys.PROVIDER_KEYS],
    [definitions.render, keys.RENDER_KEYS],
    [definitions.assertion, { ...keys.ASSERTION_KEYS, ...Object.fromEntries(keys.ASSERTIONS.map((kind) => [kind])) }],
  ];
  for (const [schema, known] of pairs) expect(Object.keys(schema.properties).sort()).toEqual(Object.keys(known).sort());
  expect(definitions.assertion.properties.type.enum).toEqual(keys.ASSERTIONS);
});

test.each([
  [true, '{ "$schema": "a", "prompts": "ai", "indent": "\\t", "format": "banner", "tokenizer": "cl100k_base" }'],
  [true, '{ "prompts": ["a", "b"], "indent": 0, "escape": "all", "strict": false, "maxTokens": 10 }'],
  [true, '{ "mdx": "mdx.config.mjs" }'],
  [false, '{ "mdx": {} }'],
  [false, '{ "promts": [] }'],
  [false, '{ "format": "html" }'],
  [false, '{ "indent": "a" }'],
  [false, '{ "maxTokens": -1 }'],
])('the schema and the reader both say %s of the config %s', async (isValid, text) => {
  expect([accepts(config, text), await succeeds(() => parseConfig('a.json', text))]).toEqual([isValid, isValid]);
});

const withCase = (rest) => `test_cases: [{ name: a, ${rest} }]`;

test.each([
  ...readdirSync(`${root}prompts`).flatMap((name) =>
    name.endsWith('.ptest') ? [[true, read(`prompts/${name}`)]] : [],
  ),
  [true, withCase('assertions: [snapshot, { contains: [a, 1] }, { type: equals, field: a.b, value: {} }]')],
  [
    true,
    `providers: [mock, { name: a, model: b }]\n${withCase('repeat: 3, threshold: 0.5, render: { without: [a] }')}`,
  ],
  [false, withCase('assertions: [{ contain: a }]')],
  [false, withCase('assertions: [contains]')],
  [false, withCase('threshold: 0')],
  [false, withCase('render: { format: html }')],
  [false, 'test_cases: []'],
])('the schema and the reader both say %s of test file %#', async (isValid, text) => {
  const path = `${root}prompts/unsaved.ptest`;
  expect([accepts(ptest, text), await succeeds(() => readTestFile(path, text))]).toEqual([isValid, isValid]);
});

test('`init` marks the prompt folders, and recommends no other extension', () => {
  const prompts = ['/app/prompts', '/app/src/[lang]/ai', '/shared', '/app/one.mdx'];
  const patterns = ['**/prompts/**/*.mdx', '**/src/[[]lang]/ai/**/*.mdx', '**/shared/**/*.mdx', '**/one.mdx'];
  const associations = [['*.ptest', 'yaml'], ...patterns.map((pattern) => [pattern, 'promptree'])];
  expect(editorSettings({ root: '/app', prompts })).toEqual([
    ['.vscode/settings.json', associations.map(([files, language]) => [['files.associations', files], language])],
  ]);
});
