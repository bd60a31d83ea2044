import { expect, test } from 'vitest';
import { mdx } from '../../support/prompts.js';
import { useEditor } from './project.js';

const editor = useEditor();
const IGNORE = 'Allow it with promptree-ignore';
const AS_TEXT = 'Print it as text';

/** The quick fixes for the first finding in a text, each with the text that it leaves. */
async function fixesOf(text, name = 'prompts/a.mdx') {
  const { textDocument } = editor.write(name, text);
  const [{ range }] = await editor.diagnostics(name);
  const context = { diagnostics: [], only: ['quickfix'] };
  const actions = await editor.connection.sendRequest('textDocument/codeAction', { textDocument, range, context });
  return actions.map((one) => ({ ...one, text: editor.edited(name, one.edit.changes[textDocument.uri]) }));
}

async function findingsIn(text, name = 'prompts/a.mdx') {
  editor.write(name, text);
  return editor.diagnostics(name);
}

const withField = (field) => `---\nschema:\n  ${field}\n---\n{data.${field.split(':')[0]}}`;

test.each([
  ['<Purpos>a</Purpos>', '<Purpose>a</Purpose>', 'Change to `Purpose`'],
  ['{data.a && <Purpos><b>a</b></Purpos>}', '{data.a && <Purpose><b>a</b></Purpose>}'],
  ['{data.a && <Separatr />}', '{data.a && <Separator />}'],
  ['About {topic}', 'About {data.topic}', 'Change to `data.topic`'],
  [withField('a: { defalt: 1 }'), withField('a: { default: 1 }')],
  [withField('a: strng'), withField('a: string')],
  [withField('strong: strng'), withField('strong: string')],
  ['<Section titel="a">a</Section>', '<Section title="a">a</Section>'],
  ['<Purpose when="data.a">a</Purpose>', '<Purpose when={data.a}>a</Purpose>'],
  ['<Section title="{data.a}">a</Section>', '<Section title={data.a}>a</Section>'],
  ['Run `{data.a}`.', 'Run <Code inline>{data.a}</Code>.'],
  ['Read <doc>{data.a}</ doc> now.', 'Read <doc>{data.a}</doc> now.'],
  ['<doc>\n{data.a}\n</doc\n', '<doc>\n{data.a}\n</doc>\n'],
  ['😀 <userInput>{data.a}</userInput>', '😀 <UserInput>{data.a}</UserInput>'],
  ['Hello $' + '{data.name}', 'Hello {data.name}', 'Remove `$`'],
  ['Match \\{.*\\}', 'Match \\\\{.*\\\\}', 'Insert `\\`'],
  ['{ "promts": [] }', '{ "prompts": [] }', undefined, 'promptree.config.json'],
  ['test_cases:\n  - nme: a', 'test_cases:\n  - name: a', undefined, 'prompts/a.ptest'],
])('%j is mended to %j, which has no finding', async (text, expected, title, name) => {
  const [fix] = await fixesOf(text, name);
  expect(fix).toMatchObject({ text: expected, isPreferred: true, ...(title && { title }) });
  expect(await findingsIn(expected, name)).toEqual([]);
});

test.each([
  '<Purpose when="no">a</Purpose>',
  '<Section title="On {data.a}">a</Section>',
  'Run `ls {data.a}`.',
  '<doc>{data.a}</doc id="a">',
  '<Rules>a</Rules>',
])('%j could mean several things, so no fix is preferred', async (text) => {
  expect((await fixesOf(text)).filter(({ isPreferred }) => isPreferred)).toEqual([]);
});

test.each(['About {topic}.', 'About {{ user.name }}.', '<Rules kind="a">Be brief.</Rules>', 'Use <Purpose> tags.'])(
  '%j can be made to print as written',
  async (text) => {
    const fixed = (await fixesOf(text)).find(({ title }) => title === AS_TEXT).text;
    expect(await findingsIn(fixed)).toEqual([]);
    expect(await mdx(fixed)).toBe(text);
  },
);

test.each([
  'Hello $' + '{data.a}',
  '---\r\nname: b\r\n---\r\nOne.\r\n\r\n{% if x %}\r\n',
  '<Purpose>\n  Like this:\n  ```\n  {data.a}\n  ```\n</Purpose>',
  '<Section\n  title="On {data.a}"\n>\n  A\n</Section>',
  'A\n{data.a && <>One.\n\nTwo.</>}',
])('%j can be allowed, and prints as before', async (text) => {
  const fixed = (await fixesOf(text)).find(({ title }) => title === IGNORE).text;
  expect(await findingsIn(fixed)).toEqual([]);
  expect(await mdx(fixed, { a: 'x' })).toBe(await mdx(text, { a: 'x' }));
  expect(new Set(fixed.match(/\r?\n/g)).size).toBe(1);
});

test.each([
  ['---\nshema:\n  a: string\n---\n{data.a}', 'prompts/a.mdx'],
  ['Hello {data.a}', 'prompts/a.md'],
  ['{topic}', 'prompts/a.mdx'],
])('no comment is offered for %j in %s, where it would print or not help', async (text, name) => {
  expect((await fixesOf(text, name)).map(({ title }) => title)).not.toContain(IGNORE);
});
