import { readFileSync } from 'node:fs';
import { format, getFileInfo } from 'prettier';
import { expect, test } from 'vitest';
import { checkPrettier } from '../../../src/tools/check/check-prettier.js';
import { cli, projectWith } from '../../support/cli.js';
import { folderWith, mdx } from '../../support/prompts.js';

test('Prettier changes what a prompt prints', async () => {
  const source = '<Section id="a">\n  - one\n  - two\n</Section>\n';
  expect(await mdx(await format(source, { parser: 'mdx' }))).not.toBe(await mdx(source));
});

test.each([
  '',
  'prompts',
  '*.mdx',
  '/a.mdx',
  '*.mdx\n!prompts/a.mdx',
  '# prompts\nprompts/*.md',
  'prompts/**/*.mdx\r\n',
])('with %j in .prettierignore, check warns if Prettier would format the prompt', async (rules) => {
  const at = folderWith({ '.prettierrc': '{}', '.prettierignore': rules, 'prompts/a.mdx': '' });
  const { ignored } = await getFileInfo(at('prompts/a.mdx'), { ignorePath: at('.prettierignore') });
  expect(checkPrettier(at(), [at('prompts/a.mdx')]).length).toBe(ignored ? 0 : 1);
});

test.each([
  [{}, 0],
  [{ 'app/package.json': '{"devDependencies": {"prettier": "3"}}' }, 1],
  [{ '.git/HEAD': '', 'prettier.config.js': '' }, 1],
  [{ '.git/HEAD': '', 'prettier.config.js': '', '.prettierignore': 'app/prompts' }, 0],
  [{ 'app/.prettierrc': 'requirePragma: true' }, 0],
])('a project with %j gets %i warnings', (files, count) => {
  const at = folderWith({ ...files, 'app/prompts/a.mdx': '', 'app/prompts/b.tsx': '' });
  expect(checkPrettier(at('app'), [at('app/prompts/a.mdx'), at('app/prompts/b.tsx')]).length).toBe(count);
});

test('init ends the warning, and check follows a prompt into its scripts', async () => {
  const at = projectWith({
    '.prettierrc': '{}',
    '.prettierignore': 'dist',
    'prompts/a.mdx': "import { A } from './components/index.ts'\n\n<A />",
    'prompts/components/index.ts': "export * from './a.tsx';",
    'prompts/components/a.tsx': 'export const A = () => <a>\n- one\n- two\n</a>;',
  });
  const found = () =>
    JSON.parse(cli(['check', '--json', '--no-types'], { cwd: at() }).stdout).findings.map(
      ({ file, code }) => `${file} ${code}`,
    );
  expect(found()).toEqual(['prompts/a.mdx prettier', 'prompts/components/a.tsx jsx-joins-lines']);
  cli(['init'], { cwd: at() });
  expect(found()).toEqual(['prompts/components/a.tsx jsx-joins-lines']);
  expect(readFileSync(at('.prettierignore'), 'utf8')).toBe('dist\n/prompts/**/*.mdx\n/prompts/**/*.md\n');
  expect((await getFileInfo(at('prompts/a.mdx'), { ignorePath: at('.prettierignore') })).ignored).toBe(true);
});

test.each(['.git/HEAD', 'package.json'])(
  'init in a package below %s covers a run of Prettier at the root',
  async (mark) => {
    const at = folderWith({
      [mark]: '{}',
      '.prettierrc': '{}',
      'packages/a/package.json': '{}',
      'packages/a/.prettierignore': 'prompts',
      'packages/a/prompts/a.mdx': '',
    });
    const prompt = at('packages/a/prompts/a.mdx');
    const fixes = () => checkPrettier(at('packages/a'), [prompt]).map(({ fix }) => fix);
    expect(fixes()).toEqual([expect.stringContaining('../../.prettierignore')]);
    cli(['init'], { cwd: at('packages/a') });
    expect((await getFileInfo(prompt, { ignorePath: at('.prettierignore') })).ignored).toBe(true);
    expect(fixes()).toEqual([]);
  },
);
