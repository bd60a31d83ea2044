import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SCHEMA, useEditor } from './project.js';

const editor = useEditor();
const runs = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };

const MARKS = [
  '{',
  '}',
  '<',
  '>',
  '</',
  '/>',
  '"',
  "'",
  '`',
  '```',
  '.',
  '=',
  '(',
  ')',
  '[',
  '{/*',
  '<!--',
  '=> ',
  '\\',
];
const SPACES = ['\n', '\r\n', '\r', ' ', '\u2028', '\ufeff', '\0'];
const WORDS = ['a', '😀', '\ud83d', '__proto__', 'constructor', '# ', '{data.', '{data.qestion}', '$', 'data.question'];
const TAGS = [
  '<Each items={data.orders} as="a">',
  '</Each>',
  '<Ins',
  '<Purpose>',
  '</Purpose>',
  '<Signature ',
  '<doc>',
];
const CODE = ['import A from "./a.mdx"\n', 'export const a = 1\n', 'export const schema = '];
const YAML = ['---\n', 'schema:\n', '  a: ', '&a ', '*a', 'name: ', 'test_cases:\n  - ', 'cases: ', SCHEMA];
const soup = fc
  .array(fc.constantFrom(...MARKS, ...SPACES, ...WORDS, ...TAGS, ...CODE, ...YAML), { maxLength: 10 })
  .map((some) => some.join(''));

/** The server answers `null` if it has thrown, and so only a hover may be that. */
async function askAll(text) {
  const range = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };
  const where = { ...editor.write('prompts/a.mdx', text), range, context: { diagnostics: [] } };
  const about = `in ${JSON.stringify(text.slice(0, 300))}`;
  const ask = (method) =>
    editor.connection
      .sendRequest(`textDocument/${method}`, where)
      .catch(({ message }) => expect.fail(`${method} ${about}: ${message}`));
  for (const { range } of await editor.diagnostics('prompts/a.mdx'))
    for (const number of [range.start, range.end].flatMap(Object.values)) expect(number, about).toBeGreaterThan(-1);
  for (const method of ['completion', 'definition', 'documentSymbol', 'codeLens', 'codeAction', 'inlayHint'])
    expect(await ask(method), `${method} ${about}`).toBeInstanceOf(Array);
  await ask('hover');
}

test('no half-typed text ends the server, or leaves a question unanswered', async () => {
  for (const [before, after] of fc.sample(fc.tuple(soup, soup), runs)) await askAll(`${before}‸${after}`);
});

test('nor does a long or a deep one', async () => {
  for (const piece of ['{', '{(', '<A>', '<a>\n', '{<a>', '# a\n', '`']) await askAll(`${piece.repeat(5000)}‸`);
  await askAll(`${'<Section>\n'.repeat(400)}‸${'</Section>\n'.repeat(400)}`);
  await askAll(`{data${'.a'.repeat(20_000)}‸}`);
  await askAll(`---\nschema: ${'['.repeat(5000)}‸\n---\n`);
  await askAll(`‸${'a'.repeat(9 * 2 ** 20)}`);
});

test.each(['prompts/a.ptest', 'promptree.config.json'])('nor any text in %s', async (name) => {
  for (const text of [...fc.sample(soup, runs), `{"a":${'['.repeat(20_000)}`]) {
    editor.write(name, text);
    await editor.diagnostics(name);
  }
  editor.write('prompts/a.mdx', '{topic}');
  expect(await editor.diagnostics('prompts/a.mdx')).toHaveLength(1);
});
