import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { cli, projectWith, root, startCli } from '../../support/cli.js';
import { lines } from '../../support/prompts.js';

const manifest = {
  name: 'house',
  type: 'module',
  exports: './dist/index.js',
  dependencies: { zod: '*' },
  peerDependencies: { promptree: '*', react: '*' },
};

const files = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { module: 'preserve', strict: true, noEmit: true, paths: { '@/*': ['./src/*'] } },
  }),
  'src/index.ts': lines(
    "export { default as Safety, limits, Data } from './safety.mdx';",
    "export { default as Notes } from '@/notes.md';",
    "export { default as Typed } from './typed.mdx';",
    "export { Locale } from './locale.js';",
    "export * from './parts';",
    "export type { Mood } from './mood';",
    "export { default as shop } from './shop.json' with { type: 'json' };",
    "export { unit } from '../common/unit.ts';",
    "export const later = () => import('./parts/index');",
    "// import { gone } from './gone';",
    'export const sample = "import { gone } from \'./gone\'";',
  ),
  'src/locale.ts': "import { createContext } from 'react';\nexport const Locale = createContext('en');",
  'src/mood.d.ts': "export type Mood = 'warm' | 'cold';",
  'src/env.d.ts': 'declare const BUILD: string | undefined;',
  'src/shop.json': '{"name": "Cycles"}',
  'src/parts/index.tsx': lines(
    "import { useContext } from 'react';",
    "import { Locale } from '@/locale';",
    '',
    'export const Language = () => <language>{useContext(Locale)}</language>;',
    "export const build = () => (typeof BUILD === 'string' ? BUILD : '');",
    'export function fail(): never {',
    "  throw new Error('from tsx');",
    '}',
  ),
  'src/safety.mdx': lines(
    '---',
    'description: The rules.',
    'schema:',
    '  company: { type: string, description: Who is speaking. }',
    '---',
    "import { Language } from './parts/index.tsx'",
    "import { name } from './shop.json'",
    'export const limits = { refund: 50, fail() { throw new Error("from mdx") } }',
    'export const Data = () => <data />',
    '',
    '{data.company} {name} <Language />',
  ),
  'src/typed.mdx':
    "import { z } from 'zod'\nexport const schema = z.object({ kind: z.enum(['a', 'b']) })\n\n{data.kind}",
  'src/notes.md': 'Keep {braces}.',
  'common/unit.ts': "export const unit = 'days';",
};

function library(given, typescript = 'typescript') {
  const packages = { typescript, zod: 'zod', '@types/react': '@types/react' };
  return projectWith({ 'package.json': JSON.stringify(manifest), 'node_modules/@types/.keep': '', ...given }, packages);
}
const build = (at, ...args) => cli(['build', ...args], { cwd: at() });
const node = (at, ...args) => spawnSync(process.execPath, args, { cwd: at(), encoding: 'utf8' });
const script = (at, code) => node(at, '--enable-source-maps', '--input-type=module', '-e', code);
const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

describe.each(['typescript-5', 'typescript'])('with %s', (typescript) => {
  test('the output runs without its sources, has one context, and maps back to their lines', () => {
    const at = library(files, typescript);
    expect(build(at)).toMatchObject({ stderr: '', stdout: 'Built 9 modules in dist.\n' });
    expect(readdirSync(at()).filter((name) => name.startsWith('.'))).toEqual([]);
    const output = Object.values(contents(at('dist'))).join('\n');
    expect(output).not.toContain(at());
    expect(output).not.toMatch(/promptree-check|declare module/);
    for (const name of ['src', 'common']) rmSync(at(name), { recursive: true });
    const { stdout, stderr } = script(
      at,
      `import * as house from 'house'; import { render } from 'promptree'; import { createElement as h } from 'react';
      console.log(await render(h(house.Locale, { value: 'de' }, h(house.Safety, { company: 'Acme' }))));
      console.log(await house.Notes.render(), house.shop.name, house.unit, (await house.later()).fail === house.fail, house.sample);
      console.log(await house.Safety.render({}).catch((error) => error.file));
      for (const fail of [house.fail, house.limits.fail]) try { fail() } catch (error) { console.log(/src.*:\\d+(?=:)/.exec(error.stack)[0]) }`,
    );
    expect(stderr).toBe('');
    expect(stdout.trimEnd().split('\n')).toEqual([
      'Acme Cycles <language>de</language>',
      "Keep {braces}. Cycles days true import { gone } from './gone'",
      'house/src/safety.mdx',
      'src/parts/index.tsx:7',
      'src/safety.mdx:8',
    ]);
  });

  test('the declarations type the props of a partial and its other exports', () => {
    const main = lines(
      "import { Data, limits, type Mood, Safety, shop, Typed } from 'house';",
      '<Data />; <Safety company="x" />; <Typed kind="a" />; limits.refund + shop.name.length; const warm: Mood = "warm";',
      '<Safety compny="x" />;',
      '<Typed kind="c" />;',
      'limits.refnd;',
      'shop.nme;',
      'const hot: Mood = "hot";',
    );
    const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, jsx: 'react-jsx', types: [] };
    const config = JSON.stringify({ compilerOptions, files: ['main.tsx'] });
    const at = library({ ...files, 'app/main.tsx': main, 'app/tsconfig.json': config }, typescript);
    expect(build(at).stderr).toBe('');
    const { stdout } = node(at, `${root}node_modules/${typescript}/bin/tsc`, '-p', 'app');
    expect(stdout.match(/^\S+\(\d+/gm)).toEqual([3, 4, 5, 6, 7].map((line) => `app/main.tsx(${line}`));
    expect(contents(at('dist'))['safety.mdx.d.ts']).toMatch(/Who is speaking\. \*\/\n {2}company: string;.*The rules/s);
  });

  test('a failed build names the file and the line, and leaves the old output whole', () => {
    const at = library({ 'src/index.ts': 'export const a = 1;' }, typescript);
    build(at);
    const before = contents(at('dist'));
    writeFileSync(at('src/index.ts'), "export const a = 2;\n\nexport const b: number = 'b';");
    expect(build(at)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^src\/index\.ts:3:14: .*\[TS2322\]/) });
    expect(contents(at('dist'))).toEqual(before);
  });

  test('JavaScript, named entries and a package that is not of the type module', () => {
    const at = library(
      {
        'package.json': JSON.stringify({ ...manifest, type: undefined }),
        'lib/cli.ts': "#!/usr/bin/env node\nimport { A, b } from './deep/parts.mjs';\nconsole.log(A().type, b);",
        'lib/deep/parts.mts': "export * from './a.jsx';\nexport * from './b.js';",
        'lib/deep/a.jsx': 'export const A = () => <a />;',
        'lib/deep/b.js': "export const b = 'b';",
        'lib/deep/b.d.ts': '/** Written by hand. */\nexport declare const b: string;',
      },
      typescript,
    );
    expect(build(at, 'lib/cli.ts', 'lib/deep/parts.mts', '--out', 'out').stderr).toBe('');
    expect(node(at, 'out/cli.js')).toMatchObject({ stderr: '', stdout: 'a b\n' });
    expect(contents(at('out'))['deep/b.d.ts']).toContain('Written by hand.');
    expect(build(at, 'lib/cli.ts', '--out', 'out').stderr).toBe('');
  });
});

test.each([
  [{ 'src/index.ts': "\nexport * from './gone';" }, /^src\/index\.ts:2:15: Cannot import '\.\/gone'/],
  [{ 'src/index.ts': "\nexport * from '@/gone';" }, /^src\/index\.ts:2:15: Cannot find module '@\/gone'/],
  [{ 'src/index.ts': '\nexport const = 1;' }, /^src\/index\.ts:2:\d+: This code cannot be read/],
  [{ 'src/index.ts': "import './a.mdx';", 'src/a.mdx': 'a\n\n<User>' }, /^src\/a\.mdx:3:1: /],
  [{ 'src/index.ts': "import './a.css';", 'src/a.css': '' }, /^src\/index\.ts:1:8: src\/a\.css is not a kind of file/],
  [{ 'src/index.ts': "import './a.js';", 'src/a.js': 'exports.a = 1;' }, /^src\/index\.ts:1:8: src\/a\.js is CommonJS/],
  [
    { 'src/index.ts': "import './a.ts';\nimport './a.tsx';", 'src/a.ts': '', 'src/a.tsx': '' },
    /^src\/index\.ts:2:8: Both src\/a\.ts and src\/a\.tsx would be built as a\.js/,
  ],
  [
    {
      'src/index.ts': "import 'other/a.mdx';",
      'node_modules/other/a.mdx': 'a',
      'node_modules/other/package.json': '{}',
    },
    /^src\/index\.ts:1:8: 'other\/a\.mdx' is a prompt file in another package/,
  ],
  [
    {
      'promptree.config.json': '{"components": "shared.tsx"}',
      'shared.tsx': 'export const Sign = () => "x";',
      'src/index.ts': "import './a.mdx';",
      'src/a.mdx': 'a\n<Sign />',
    },
    /^src\/a\.mdx:2:1: `Sign` comes from the config's `components`/,
  ],
  [{ 'src/index.ts': "import 'house';" }, /^src\/index\.ts:1:8: 'house' is this package/],
  [{ 'src/index.ts': '', 'tsconfig.json': '{"extends": "./gone"}' }, /^tsconfig\.json cannot be read: .*gone/],
  [{ 'src/index.ts': 'a;\nb;' }, /^src\/index\.ts:1:1: .*\n\nsrc\/index\.ts:2:1: /s],
  [{}, /^There is no file at src\/index\.ts/],
])('fault %#: %j', (given, message) => {
  const at = library(given);
  expect(build(at)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(at('dist'))).toBe(false);
});

test("stale outputs go, and a user's own files are neither deleted nor overwritten", () => {
  const at = library({ 'src/index.ts': "import './old/a.mdx';", 'src/old/a.mdx': 'a', 'dist/mine.js': 'mine' });
  build(at);
  expect(existsSync(at('dist/old/a.mdx.js.map'))).toBe(true);
  writeFileSync(at('src/index.ts'), 'export {};');
  build(at);
  const left = ['index.d.ts', 'index.js', 'index.js.map', 'mine.js', 'promptree-files.json'];
  expect(readdirSync(at('dist')).sort()).toEqual(left);
  writeFileSync(at('src/mine.ts'), 'export {};');
  expect(build(at, 'src/mine.ts').stderr).toMatch(/dist\/mine\.js was not written by promptree build/);
  expect(readFileSync(at('dist/mine.js'), 'utf8')).toBe('mine');
});

test('it warns of a peer that is a dependency, and of an import that will not be installed', () => {
  const at = library({
    'package.json': '{"type": "module", "dependencies": {"react": "*"}, "peerDependencies": {"promptree": "*"}}',
    'src/index.ts': "export { z } from 'zod';",
  });
  const { status, stderr } = build(at);
  expect(status).toBe(0);
  expect(stderr.trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^warning: package\.json lists react in `dependencies`/),
    expect.stringMatching(/^warning: src\/index\.ts:1:19: zod will not be installed/),
  ]);
});

test('--watch survives each kind of error, and builds once for a change', async () => {
  const at = library({ 'src/index.ts': "export { default as A } from './parts/a.mdx';" });
  const { output } = startCli(['build', '--watch'], { cwd: at() });
  const until = (check) => vi.waitFor(check, { timeout: 20_000 });
  await until(() => expect(output.stderr).toContain("Cannot import './parts/a.mdx'"));
  mkdirSync(at('src/parts'));
  writeFileSync(at('src/parts/a.mdx'), "import { b } from './b.ts'\n\nfirst {b}");
  await until(() => expect(output.stderr).toContain("Cannot import './b.ts'"));
  writeFileSync(at('src/parts/b.ts'), "export const b: number = 'b';");
  await until(() => expect(output.stderr).toContain('TS2322'));
  writeFileSync(at('src/parts/b.ts'), 'export const b = 1;');
  await until(() => expect(output.stdout).toContain('Built'));
  writeFileSync(at('src/parts/a.mdx'), 'second');
  await until(() => expect(output.stdout).toBe('Built 3 modules in dist.\nBuilt 2 modules in dist.\n'));
  expect(readFileSync(at('dist/parts/a.mdx.js'), 'utf8')).toContain('second');
});

test('check knows the props of a built library that a workspace links', () => {
  const built = library(files);
  build(built);
  const at = projectWith(
    { 'prompts/a.mdx': "import { Safety } from 'house'\n\n<Safety company={1} />" },
    { typescript: 'typescript' },
  );
  symlinkSync(built(), at('node_modules/house'));
  expect(cli(['check'], { cwd: at() }).stdout).toMatch(/a\.mdx:3:9: error: Type 'number' is not assignable/);
});

test('init --library gives a package that passes its tests and builds, and replaces only what `npm init` made up', () => {
  const blank = { name: 'mine', type: 'commonjs', main: 'index.js', scripts: { build: 'make' } };
  const at = library({ 'package.json': JSON.stringify(blank) });
  const command = (...args) => cli(args, { cwd: at() });
  expect(command('init', '--library').status).toBe(0);
  expect(JSON.parse(readFileSync(at('package.json'), 'utf8'))).toMatchObject({
    name: 'mine',
    type: 'module',
    main: './dist/index.js',
    scripts: { build: 'make' },
  });
  expect(readFileSync(at('package.json'), 'utf8')).toMatch(/^{\s*"name"/);
  expect(command('check', '--deny-warnings').stdout).toContain('0 errors, 0 warnings');
  expect(command('test').status).toBe(0);
  expect(node(at, `${root}node_modules/typescript/bin/tsc`).stdout).toBe('');
  expect(command('build')).toMatchObject({ stderr: '', stdout: 'Built 3 modules in dist.\n' });
  expect(command('init', '--library').stdout).not.toMatch(/created|updated/);
});
