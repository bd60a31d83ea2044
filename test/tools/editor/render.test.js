import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test, vi } from 'vitest';
import { useEditor } from './project.js';

const editor = useEditor(
  {
    'promptree.config.json': '{ "components": "shared/index.ts", "tokenizer": "o200k_base" }',
    'prompts/a.data.yaml': 'items: [one two, three]',
    'prompts/a.ptest': 'test_cases:\n  - name: none\n    variables: { items: [] }\n',
  },
  {},
  { textDocument: { inlayHint: {} }, window: { showDocument: { support: true } } },
);
const PROMPT = `<Purpose>
  Sort these words.
</Purpose>
<Each items={data.items} as="item">
  <Section id="item">{item}</Section>
</Each>
<Documents documents={data.items} />
`;
const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const hints = async (text) =>
  (await editor.ask('inlayHint', 'prompts/a.mdx', text, { range })).map((one) => `${one.position.line}: ${one.label}`);
const titles = async (text) => (await editor.ask('codeLens', 'prompts/a.mdx', text)).map((one) => one.command.title);
const last = (method) => editor.heard.findLast(([name]) => name === method)?.[1];

test('a count names the scope that its section is', async () => {
  const capped = '<Documents documents={data.items} maxTokens={15} isolate />\n';
  await hints(capped);
  await editor.command('promptree.render', 'prompts/a.mdx', 'a.data.yaml');
  expect(await hints(capped)).toEqual([expect.stringMatching(/^0: \d+ tokens, max 15, isolated, shortened$/)]);
});

test('a render of the unsaved text gives counts, which last until their section is edited', async () => {
  expect(await titles(PROMPT)).toEqual(['Render: a.data.yaml', 'Render: none']);
  expect(await hints(PROMPT)).toEqual([expect.stringMatching(/^0: ~\d tokens of prose$/)]);

  const { text, tokens, estimated } = await editor.command('promptree.render', 'prompts/a.mdx', 'a.data.yaml');
  expect(text).toContain('<purpose>Sort these words.</purpose>\n<item>one two</item>\n<item>three</item>');
  expect(estimated).toBe(false);
  await vi.waitFor(() => expect(readFileSync(fileURLToPath(last('window/showDocument').uri), 'utf8')).toBe(text));
  expect(await titles(PROMPT)).toEqual([`Render: a.data.yaml (${tokens} tokens)`, 'Render: none']);
  expect(await hints(PROMPT)).toEqual(['0: 4 tokens', '4: 3 tokens in 2', expect.stringMatching(/^6: \d\d tokens$/)]);

  const edited = PROMPT.replace('Sort', 'Now\nsort');
  expect(await titles(edited)).toEqual(['Render: a.data.yaml', 'Render: none']);
  expect((await hints(edited)).slice(0, 2)).toEqual([expect.stringContaining('of prose'), '5: 3 tokens in 2']);
  expect((await editor.command('promptree.render', 'prompts/a.mdx', 'none')).text).not.toContain('<item>');
});

test('a <Prompt> has the total after a render, unless something prints beside it', async () => {
  const text = '{/* A note. */}\n<Prompt>\n  Sort these words.\n  {data.items}\n</Prompt>\n';
  editor.write('prompts/a.mdx', text);
  const { tokens } = await editor.command('promptree.render', 'prompts/a.mdx', 'a.data.yaml');
  expect(await hints(text)).toEqual([`1: ${tokens} tokens`]);
  editor.write('prompts/a.mdx', `${text}More.`);
  await editor.command('promptree.render', 'prompts/a.mdx');
  expect(await hints(`${text}More.`)).toEqual([expect.stringContaining('of prose')]);
});

test.each([
  ['{data.nmae}', undefined, /^prompts\/a\.mdx:1:\d+: `data\.nmae` is undefined/],
  ['{process.exit()}', undefined, /ended its process/],
  ['A', 'nine', /no case named "nine"\. Did you mean `none`/],
])('a render of %j that fails is a message', async (text, name, message) => {
  editor.write('prompts/a.mdx', text);
  expect(await editor.command('promptree.render', 'prompts/a.mdx', name)).toBeNull();
  expect(last('window/showMessage').message).toMatch(message);
});

test("what a prompt's code prints does not reach the protocol", async () => {
  editor.write('prompts/a.mdx', "{console.log('Content-Length: 9\\r\\n\\r\\n')}Fine");
  expect((await editor.command('promptree.render', 'prompts/a.mdx')).text).toBe('Fine');
});
