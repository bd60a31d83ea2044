import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { SCHEMA, useEditor } from './project.js';

const editor = useEditor({ 'prompts/taken.mdx': 'Taken.', 'prompts/named.mdx': 'Named.' }, { zod: 'zod' });
const brief = (found) => found.map(({ code, text }) => `${code} ${text}`);
const USES = '{data.question} {data.tone} {data["first-name"]} {data.orders}\n';

async function found(text, name = 'prompts/a.mdx') {
  editor.write(name, text);
  return brief(await editor.diagnostics(name));
}

test.each([
  ['LF', (text) => text],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
])('ranges are exact after emoji, with %s, and a quick fix mends the fault', async (_, convert) => {
  const text = convert(`${SCHEMA}${USES}👩‍👩‍👧 😀 {data.qestion}\n`);
  expect(await found(text)).toEqual(['undeclared-field qestion']);
  const [{ range }] = await editor.diagnostics('prompts/a.mdx');
  const textDocument = { uri: editor.uriOf('prompts/a.mdx') };
  const context = { diagnostics: [], only: ['quickfix'] };
  const [action] = await editor.connection.sendRequest('textDocument/codeAction', { textDocument, range, context });
  expect(action.title).toBe('Change `qestion` to `question`');
  expect(editor.edited('prompts/a.mdx', action.edit.changes[textDocument.uri])).toBe(
    text.replace('qestion', 'question'),
  );
});

test('a byte-order mark that the editor keeps moves the first line', async () => {
  expect(await found('\ufeff😀 {topic}')).toEqual([expect.stringMatching(/^unknown-name \{?topic\}?$/)]);
});

test('it finds what `check` finds', async () => {
  const text = `import { z } from 'zod'
export const schema = z.object({ a: z.string(), unused: z.string() })

<Purpose id="x">{data.a} {data.b} \`{data.a}\` {[0, 1]}</Purpose>
<Section id="x"><Signature team="a" /><Footer /><Purpos>a</Purpos></Section>
`;
  editor.save('other/same.mdx', text);
  const { findings } = JSON.parse(cli(['check', 'other', '--json'], { cwd: editor.folder }).stdout);
  editor.write('other/same.mdx', text);
  const ours = await editor.diagnostics('other/same.mdx');
  expect(findings.length).toBeGreaterThan(5);
  expect(
    ours.map(({ code, range }) => [code, range.start.line + 1, range.start.character + 1, range.end.character + 1]),
  ).toEqual(findings.map(({ code, line, column, endColumn }) => [code, line, column, endColumn]));
});

test('names that a registry would refuse', async () => {
  expect(await found('---\nname: taken\n---\nA', 'prompts/named.mdx')).toEqual(['duplicate-name name: taken']);
  expect(await found('---\nname: a\ngroup: Mail\n---\nA', 'prompts/named.mdx')).toEqual(['invalid-name group: Mail']);
  expect(await found('---\nname: C# Expert\n---\nA', 'prompts/named.mdx')).toEqual([]);
  expect(await found('---\nname: Taken\n---\nA', 'prompts/named.mdx')).toEqual(['duplicate-name name: Taken']);
  expect(await found('---\nname: free\n---\nA', 'prompts/named.mdx')).toEqual([]);
});

test('unsaved tests and config files', async () => {
  expect(await found('{ "promts": [] }', 'promptree.config.json')).toEqual(['invalid-option "promts"']);
  expect(await found('test_cases:\n  - name: a\n    asertions: []', 'prompts/a.ptest')).toEqual([
    'invalid-test asertions',
  ]);
});

test('findings follow what changes on the disk', async () => {
  expect((await found("import Late from './_late.mdx'\n\n<Late /><Banner />")).length).toBe(2);
  editor.save('prompts/_late.mdx', 'Late.');
  editor.save('shared/signature.tsx', 'export const Banner = () => null, Signature = Banner;');
  expect(await editor.diagnostics('prompts/a.mdx', (now) => now.length === 0)).toEqual([]);
});

test('no code runs until a render is asked for', async () => {
  const trap = (name) => `(await import('node:fs')).writeFileSync(${JSON.stringify(join(editor.folder, name))}, '')`;
  editor.save('lib/trap.js', `${trap('by-import')};\nexport const Trap = () => 'a';`);
  const text = `import { Trap } from '../lib/trap.js'\nexport const a = ${trap('by-export')}\n\n<Tr‸ap />`;
  for (const method of ['completion', 'hover', 'definition', 'documentSymbol', 'codeLens'])
    expect(await editor.ask(method, 'prompts/a.mdx', text)).not.toBeNull();
  expect(await editor.diagnostics('prompts/a.mdx')).toEqual([]);
  const ran = () => ['by-import', 'by-export'].map((name) => existsSync(join(editor.folder, name)));
  expect(ran()).toEqual([false, false]);
  await editor.command('promptree.render', 'prompts/a.mdx');
  expect(ran()).toEqual([true, true]);
});

test.each([
  ['prompts/latin.mdx', 'Café'],
  ['prompts/latin.ptest', 'test_cases:\n  - name: café'],
])('%s in an encoding that is refused has an error until it is saved as UTF-8', async (name, text) => {
  editor.save(name, Buffer.from(text, 'latin1'));
  editor.write(name, text);
  expect((await editor.diagnostics(name)).map(({ message }) => message)).toEqual([expect.stringContaining('UTF-8')]);
  editor.save(name, text);
  await editor.diagnostics(name, (now) => now.length === 0);
});

test('JSX that joins lines is found in the scripts that prompts use, and in no others', async () => {
  const script = 'export const Rules = () => <rules>\n  - one\n  - two\n</rules>;\n';
  for (const name of ['lib/rules.tsx', 'app/page.tsx']) editor.save(name, 'export {};');
  editor.save('prompts/_rules.mdx', "import { Rules } from '../lib/rules.tsx'\n\n<Rules />");
  editor.write('lib/rules.tsx', script);
  expect(brief(await editor.diagnostics('lib/rules.tsx', (now) => now.length > 0))).toEqual(['jsx-joins-lines - two']);
  expect(await found(script, 'app/page.tsx')).toEqual([]);
});

test('a prompt that Prettier would format has a warning until it is ignored', async () => {
  editor.save('.prettierrc', '{}');
  expect(await found('Taken.', 'prompts/taken.mdx')).toEqual(['prettier ']);
  editor.save('.prettierignore', '*.mdx');
  await editor.diagnostics('prompts/taken.mdx', (now) => now.length === 0);
});
