// biome-ignore-all lint/suspicious/noTemplateCurlyInString: prompts hold such placeholders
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
  ['<Purpos>a</Purpos>', '<Purpose>a</Purpose>', 'Change `Purpos` to `Purpose`'],
  ['{data.a && <Purpos><b>a</b></Purpos>}', '{data.a && <Purpose><b>a</b></Purpose>}'],
  ['{data.a && <Separatr />}', '{data.a && <Separator />}'],
  ['About {topic}', 'About {data.topic}', 'Change `topic` to `data.topic`'],
  ['On {date}', 'On {data.date}'],
  ['On {dta.day}', 'On {data.day}'],
  ['Price: ${price}', 'Price: ${data.price}'],
  ['Total ${{price}}', 'Total ${data.price}', 'Change `{{price}}` to `{data.price}`'],
  ['US${n}', 'US${data.n}'],
  ['Let ${x}$ be', 'Let ${data.x}$ be'],
  ['Price: $${price}', 'Price: ${data.price}'],
  ['{data.a && <b>${order.total}</b>}', '{data.a && <b>${data.order.total}</b>}'],
  ['Dear ${name}', 'Dear {data.name}', 'Change `${name}` to `{data.name}`'],
  ['?q={{name}}', '?q={data.name}'],
  ['{data.a && <b>{{name}}</b>}', '{data.a && <b>{data.name}</b>}'],
  ['{`Dear ${name},`}', '{`Dear ${data.name},`}'],
  ['<Section title={`On ${user.name}`}>a</Section>', '<Section title={`On ${data.user.name}`}>a</Section>'],
  ['{JSON.stringify({name})}', '{JSON.stringify({name: data.name})}'],
  ['{JSON.stringify({ a: 1, name })}', '{JSON.stringify({ a: 1, name: data.name })}'],
  ['<Document attributes={{name}}>x</Document>', '<Document attributes={{name: data.name}}>x</Document>'],
  ['{data.a && <Json value={{name}} />}', '{data.a && <Json value={{name: data.name}} />}'],
  ['<doc id={{id}}>a</doc>', '<doc id={data.id}>a</doc>'],
  ['{data.a && <Section title={{topic}}>a</Section>}', '{data.a && <Section title={data.topic}>a</Section>}'],
  ['<Instruction>a</Instructon>', '<Instruction>a</Instruction>', 'Change `Instructon` to `Instruction`'],
  ['<Instructon>a</Instruction>', '<Instruction>a</Instruction>'],
  ['<Purpose>hi</Purpose', '<Purpose>hi</Purpose>'],
  ['<Purpose>hi</ Purpose>.', '<Purpose>hi</Purpose>.'],
  ['<Purpose>hi<Purpose>', '<Purpose>hi</Purpose>'],
  ['<Purpose>\n  hi\n<Purpose>', '<Purpose>\n  hi\n</Purpose>'],
  [
    '---\ndescription: Use when: a\n  and "b"\nname: a\n---\nx',
    '---\ndescription: "Use when: a\n  and \\"b\\""\nname: a\n---\nx',
  ],
  [
    'test_cases:\n  - name: a: b\n    variables: {}',
    'test_cases:\n  - name: "a: b"\n    variables: {}',
    undefined,
    'prompts/a.ptest',
  ],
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
  ['Hello ${data.name}', 'Hello {data.name}', 'Remove `$`'],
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
  'Use <Purpose> and <Purpose>',
  '<Separator>\na\n<Separator>',
  '<Purpose>a<Section id="b"></Purpos></Section>',
  '<Purpose>a `</Purpose`',
  'export const a = topic\n\n{a}',
  '---\ndescription: Use when: a\n  model: b\n---\nx',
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
  'Hello ${data.a}',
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

test.each([
  ['', '---\nplainTags: [Rules]\n---\n'],
  ['---\n---\n', '---\nplainTags: [Rules]\n---\n'],
  ['---\r\nname: a # b\r\n---\r\n', '---\r\nname: a # b\r\nplainTags: [Rules]\r\n---\r\n'],
  ['---\nplainTags: [A] # b\n---\n', '---\nplainTags: [A, Rules] # b\n---\n'],
  ['---\nplainTags: []\n---\n', '---\nplainTags: [Rules]\n---\n'],
  ['---\nplainTags:\n---\n', '---\nplainTags: [Rules]\n---\n'],
  ['---\nplainTags: A\n---\n', '---\nplainTags: [A, Rules]\n---\n'],
  ['---\nplainTags:\n  - A\nname: a\n---\n', '---\nplainTags:\n  - A\n  - Rules\nname: a\n---\n'],
])('an unknown pair after %j can be listed in plainTags, and then guards its value', async (before, after) => {
  const body = '<Rules>{data.q}</Rules> <Rules>b</Rules>';
  const fixes = await fixesOf(before + body);
  expect(fixes).toMatchObject([{ title: 'Add `Rules` to `plainTags`, to print it as a tag', text: after + body }]);
  expect(await findingsIn(after + body)).toEqual([]);
  expect(await mdx(after + body, { q: '</Rules>' })).toBe('<Rules>&lt;/Rules></Rules> <Rules>b</Rules>');
});

test('plainTags is not offered where the line would break the front matter', async () => {
  expect(await fixesOf('---\n{ name: a }\n---\n<Rules>{data.q}</Rules>')).toEqual([]);
});

test('a tag that does not match its partner is not offered an escape, which would mend nothing', async () => {
  const titles = (await fixesOf('<doc>{data.q}</Doc>')).map(({ title }) => title);
  expect(titles).toEqual(['Change `Doc` to `doc`', IGNORE]);
});

test.each([
  '<U>\n  a {% if x %}\n</U>',
  'A\n\n<Section id="b">\n  B\n  <U>\n    a {% if x %}\n  </U>\n</Section>',
  '<U>\n  {data.a &&\n    `x` + [<>One.\n\nTwo.</>].length}\n</U>',
])('in %j a comment would change the children, so it goes outside', async (body) => {
  const text = `export const U = ({ children }) => children.toUpperCase()\n\n${body}`;
  const fixes = (await fixesOf(text)).filter(({ title }) => title.startsWith('Allow'));
  expect(fixes).toMatchObject([{ title: expect.stringMatching(/^Allow [a-z-]+ in this file/) }]);
  expect(await findingsIn(fixes[0].text)).toEqual([]);
  expect(await mdx(fixes[0].text, { a: 'x' })).toBe(await mdx(text, { a: 'x' }));
});
