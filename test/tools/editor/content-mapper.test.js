import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectWith } from '../../support/cli.js';
import { FILES, SCHEMA } from './project.js';

const STRICTEST = {
  module: 'nodenext',
  jsx: 'react-jsx',
  jsxImportSource: 'promptree',
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
};

/** The place and the code of each error of the real `tsc`. */
function tsc(files, compilerOptions = STRICTEST) {
  const tsconfig = JSON.stringify({ compilerOptions, contentMappers: [{ package: 'promptree' }] });
  const at = projectWith(
    { ...FILES, 'tsconfig.json': tsconfig, ...files },
    { typescript: 'typescript', zod: 'zod', '@types': '@types' },
  );
  const command = [at('node_modules/typescript/bin/tsc'), '--runExternalCode', '--pretty', 'false'];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: at(), encoding: 'utf8' });
  expect(stderr).toBe('');
  return { stdout, errors: stdout.match(/^\S.*?error \w+/gm) ?? [] };
}

test('prompts that are right give no error, under the strictest options', () => {
  const { stdout } = tsc({
    'prompts/a.mdx': `${SCHEMA}import Note from './_note.mdx'
import { limits } from '../lib/limits.ts'
import { base } from '../lib/base'
import labels from './labels.json'
import { shout } from './plain.js'
export const Box = ({ size, children }, ...rest) => <box size={size} n={rest.length}>{children}</box>
export const names = { a: 'A' }

<Box size={limits.words + base}>{names[data.question]} {labels.a} {shout(data.tone)}</Box>
<Each items={data.orders} as="order, index"><Section when={order.note}>{order.note.length}</Section></Each>
<Note topic="a" /><Signature team="a" /><Footer /><>{await Promise.resolve(frontmatter.description)}</>
`,
    'prompts/labels.json': '{ "a": 1 }',
    'prompts/plain.js': 'export const shout = (text) => text;',
    'prompts/b.mdx': "import { z } from 'zod'\nexport const schema = z.object({ n: z.number() })\n\n{data.n.toFixed()}",
    'main.ts':
      "import a from './prompts/a.mdx';\nimport b from './prompts/b.mdx';\n\nawait a.render({ question: '', orders: [] });\nawait b.render({ n: 1 });\n",
  });
  expect(stdout).toBe('');
});

test('each error is given once, at its place, and an import has the type of its schema', () => {
  const body =
    '😀 {data.qestion}\n<Section when={data.nope}>{data.question.slice(\n  data.tone)}</Section>\n<Signature team={1} />';
  const { errors } = tsc({
    'prompts/a.mdx': `\ufeff${SCHEMA}${body}`.replaceAll('\n', '\r\n'),
    'main.ts': "import a from './prompts/a.mdx';\n\nawait a.render({ question: 1, orders: [] });\n",
  });
  expect(errors).toEqual([
    'main.ts(3,18): error TS2322',
    'prompts/a.mdx(13,10): error TS2551',
    'prompts/a.mdx(14,21): error TS2339',
    'prompts/a.mdx(15,3): error TS2345',
    'prompts/a.mdx(16,12): error TS2322',
  ]);
});

test("a site's other .mdx files are not checked, and keep the type that it declares", () => {
  const site = {
    'pages/about.mdx': '<Chart data={sales.by(} />',
    'main.ts': "import About from './pages/about.mdx';\n\nconsole.log(About.isPage);\nAbout.render();\n",
  };
  expect(tsc(site).stdout).toBe('');
  const declared = "declare module '*.mdx' {\n  const page: { isPage: true };\n  export default page;\n}";
  expect(tsc({ ...site, 'mdx.d.ts': declared }).errors).toEqual(['main.ts(4,7): error TS2339']);
});

test('a prompt that does not compile is an error, wherever it lies', () => {
  expect(tsc({ 'ai/a.prompt.mdx': '😀\r\n\r\n{data.a +}' }).errors).toEqual([
    'ai/a.prompt.mdx(3,10): error promptree2',
  ]);
});

test('it says so if `jsx` is not set', () => {
  expect(tsc({}, { strict: true, noEmit: true }).stdout).toContain('Prompts need the compiler option `jsx`.');
});
