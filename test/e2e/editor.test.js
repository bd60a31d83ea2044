import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { createProject, root } from './project.js';

const PROMPT = `---
schema:
  question: { type: string, description: What the customer asked. }
  orders:
    items:
      properties: { id: integer, note: string }
---
import { Signature } from './components/signature.tsx'

<Purpose>
  Answer {data.question} about {data.orders.length} orders.
</Purpose>

😀 {data.qestion}
`;

const project = createProject({ type: 'module' });
const manual = readFileSync(join(root, 'docs/editors.md'), 'utf8');
const fenceWith = (word) => manual.match(/(?<=^```\w+\n)[^`]*/gm).find((code) => code.includes(word));

beforeAll(() => {
  project.install(inject('tarball'), 'react', '@types/react', 'typescript@^7.1');
  project.write({
    'prompts/reply.mdx': PROMPT.replaceAll('\n', '\r\n'),
    'prompts/reply.data.yaml': 'question: Why?\norders: []\n',
    'prompts/components/signature.tsx':
      '/** Ends a mail. */\nexport const Signature = ({ team }: { team: string }) => <from>{team}</from>;\n',
  });
});
afterAll(project.remove);

test('each feature works in Neovim, set up as the manual says', () => {
  project.write({ 'init.lua': fenceWith('nvim_create_autocmd') });
  const home = Object.fromEntries(
    ['CACHE', 'DATA', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, join(project.folder, '.home')]),
  );
  project.run(
    'nvim',
    ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-S', join(root, 'test/e2e/neovim.lua')],
    home,
  );
  expect(JSON.parse(readFileSync(join(project.folder, 'seen.json'), 'utf8'))).toEqual({
    fileformat: 'dos',
    saved: ['undeclared-field qestion'],
    unsaved: ['undeclared-field qestion', expect.stringMatching(/^TS\d+ toFixed$/)],
    fixed: '😀 {data.question} 👍🏽 {data.question.toFixed()}',
    fields: ['question', 'orders'],
    itemFields: ['id', 'note'],
    methods: expect.arrayContaining(['toUpperCase']),
    props: ['team'],
    component: '😀 <Instructions></Instructions> ',
    keys: ['name', 'group', 'version', 'description'],
    hovers: [
      expect.stringMatching(/question: string.*What the customer asked/s),
      expect.stringContaining('Ends a mail.'),
    ],
    definitions: [
      expect.stringMatching(/^reply\.mdx: question: /),
      expect.stringMatching(/^signature\.tsx: Signature = /),
      'signature.tsx: /** Ends a mail. */',
    ],
    outline: ['[Struct] Purpose'],
    lenses: ['Render: reply.data.yaml', expect.stringMatching(/^~\d+ tokens of prose$/)],
    rendered: '<purpose>Answer Why? about 0 orders.</purpose>\n\n😀 Why? <from>Shop</from>',
    counts: [
      expect.stringMatching(/^Render: reply\.data\.yaml \(~\d+ tokens\)$/),
      expect.stringMatching(/^~\d+ tokens$/),
    ],
    others: ['reply.ptest', 'promptree.config.json', 'signature.tsx'],
    restarted: ['unknown-name topic'],
  });
});

test('`tsc` types prompts through the content mapper, set up as the manual says', () => {
  const { compilerOptions, ...mapper } = JSON.parse(fenceWith('contentMappers'));
  const options = { ...compilerOptions, jsxImportSource: 'promptree', module: 'nodenext', strict: true, noEmit: true };
  const call = (question) =>
    `import reply from './prompts/reply.mdx';\n\nawait reply.render({ question: ${question}, orders: [] });\n`;
  const tsc = () => project.attempt('npx', ['--no', '--', 'tsc', '--runExternalCode']);
  project.write({
    'tsconfig.json': JSON.stringify({ compilerOptions: options, ...mapper }),
    'pages/about.mdx': '{data.of.a.site(}',
    'main.ts': call(1),
  });
  expect(tsc().stdout.match(/^\S+ error \w+/gm)).toEqual([
    'main.ts(3,22): error TS2322',
    'prompts/reply.mdx(14,10): error TS2551',
  ]);
  project.write({ 'prompts/reply.mdx': `${PROMPT}{data.question(}` });
  expect(tsc().stdout.match(/^[^(\s]+(?=\()/gm)).toEqual(['prompts/reply.mdx']);
  project.write({ 'main.ts': call("'Why?'"), 'prompts/reply.mdx': PROMPT.replace('qestion', 'question') });
  expect(tsc()).toMatchObject({ status: 0, stdout: '' });
});

test('the package holds the schemas that the manual names', () => {
  for (const name of ['config', 'ptest'])
    expect(existsSync(join(project.folder, `node_modules/promptree/schemas/${name}.schema.json`))).toBe(true);
});
