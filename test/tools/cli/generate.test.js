import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { cli, projectWith, root, startCli } from '../../support/cli.js';
import { lines } from '../../support/prompts.js';

const files = {
  'promptree.config.json': '{"components": "shared.tsx", "format": "markdown", "out": "out"}',
  'shared.tsx': 'export const Sign = (): string => "Signed";',
  'prompts/late-order.mdx': lines(
    '---',
    'group: mail',
    'description: "Says sorry */ for a delay."',
    'schema:',
    '  who: { type: string, description: The customer. }',
    '  days: { type: integer, default: 2 }',
    '---',
    "import Part from './_part.mdx'",
    "import { Card } from '../lib/card'",
    "import { unit } from '../lib/unit.js'",
    "import shop from './shop.json' with { type: 'json' }",
    '',
    '<Purpose>{data.who}: {data.days} {unit} `${x}` <Part /> <Card /> {shop.name} <Sign /></Purpose>',
  ),
  'prompts/_part.mdx': 'part',
  'prompts/shop.json': '{"name": "shop"}',
  'prompts/coded.tsx': 'export default ({ n }: { n: number }) => <coded>{n}</coded>;',
  'prompts/zod.mdx':
    "import { z } from 'zod'\nexport const schema = z.object({ kind: z.enum(['a', 'b']), at: z.date().optional() })\n\n{data.kind}",
  'lib/card.tsx': "import { unit } from './unit.js';\nexport const Card = () => <card>{unit}</card>;",
  'lib/unit.js': "export const unit = 'days';",
};

const generate = (at, ...flags) => cli(['generate', ...flags], { cwd: at() });
const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

test.each(['module', 'commonjs'])('the modules run with no prompt files and no eval, in a %s package', (type) => {
  const at = projectWith(
    { ...files, 'package.json': JSON.stringify({ type }), 'lib/package.json': '{"type": "module"}' },
    { zod: 'zod' },
  );
  const loaded = cli(['render', 'late-order', '--set', 'who=Ada'], { cwd: at() }).stdout;
  expect(generate(at).stderr).toBe('');
  for (const name of ['prompts', 'shared.tsx', 'lib/card.tsx']) rmSync(at(name), { recursive: true });
  const script = `const { prompts } = await import('./out/index.js');
    console.log(await prompts.mail.lateOrder.render({ who: 'Ada' }));
    console.log(await prompts.get('coded').render({ n: 1 }), await prompts.zod.render({ kind: 'c' }).catch((error) => error.code));`;
  const args = ['--disallow-code-generation-from-strings', '--input-type=module', '-e', script];
  expect(loaded).toBe('## Purpose\n\nAda: 2 days `${x}` part <card>days</card> shop Signed\n');
  expect(spawnSync(process.execPath, args, { cwd: at(), encoding: 'utf8' })).toMatchObject({
    stderr: '',
    stdout: `${loaded}<coded>1</coded> invalid-data\n`,
  });
});

test.each(['typescript-5', 'typescript'])('%s knows the data of the index and of an imported file', (typescript) => {
  const main = lines(
    "import { prompts } from './out/index.js';",
    "import imported from './prompts/late-order.mdx';",
    "prompts.mail.lateOrder.render({ who: 'Ada' }); imported.render({ who: 'Ada' }); prompts.zod.render({ kind: 'a', at: new Date() });",
    'prompts.mail.lateOrder.render({ who: 1 });',
    'imported.render({ days: 1 });',
    "prompts.zod.render({ kind: 'c' });",
    'prompts.nope;',
  );
  const tsconfig = {
    compilerOptions: { module: 'nodenext', strict: true, noEmit: true, types: ['promptree/mdx'] },
    files: ['main.ts'],
  };
  const at = projectWith({ ...files, 'main.ts': main, 'tsconfig.json': JSON.stringify(tsconfig) }, { zod: 'zod' });
  generate(at);
  const { stdout } = spawnSync(process.execPath, [`${root}node_modules/${typescript}/bin/tsc`], {
    cwd: at(),
    encoding: 'utf8',
  });
  expect(stdout.match(/^\S+\(\d+/gm)).toEqual(['main.ts(4', 'main.ts(5', 'main.ts(6', 'main.ts(7']);
  expect(contents(at('out'))['late-order.prompt.d.ts']).toMatch(
    /\/\*\* The customer\. \*\/\n {2}who: string;.*Says sorry \*\\\/ for/s,
  );
});

test('output is the same anywhere, and --check tells when it is stale', () => {
  const [one, two] = [projectWith(files, { zod: 'zod' }), projectWith(files, { zod: 'zod' })];
  expect(generate(one, '--check').status).toBe(1);
  expect(existsSync(one('out'))).toBe(false);
  generate(one);
  cli(['generate'], { cwd: two('lib') });
  expect(contents(one('out'))).toEqual(contents(two('out')));
  expect(generate(one, '--check').status).toBe(0);
  writeFileSync(one('prompts/_part.mdx'), 'changed');
  expect(generate(one, '--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('_part.mdx.js') });
});

test('a failed run leaves the old output whole, and files of others are never touched', () => {
  const at = projectWith({ 'prompts/a.mdx': 'A', 'prompts/b.mdx': 'B', 'out/mine.js': 'mine' });
  generate(at, '--out', 'out');
  writeFileSync(at('out/copy.js'), readFileSync(at('out/b.prompt.js')));
  writeFileSync(at('out/c.prompt.js'), 'mine too');
  const before = contents(at('out'));
  writeFileSync(at('prompts/a.mdx'), 'changed');
  rmSync(at('prompts/b.mdx'));
  writeFileSync(at('prompts/c.mdx'), '{data.a +}');
  expect(generate(at, '--out', 'out').stderr).toMatch(/^prompts\/c\.mdx:1:10/);
  writeFileSync(at('prompts/c.mdx'), 'C');
  expect(generate(at, '--out', 'out').stderr).toMatch(/c\.prompt\.js was not written by promptree/);
  expect(contents(at('out'))).toEqual(before);
  rmSync(at('prompts/c.mdx'));
  generate(at, '--out', 'out');
  const after = contents(at('out'));
  expect(
    Object.keys(before)
      .filter((name) => !(name in after))
      .sort(),
  ).toEqual(['b.prompt.d.ts', 'b.prompt.js', 'compiled/prompts/b.mdx.js']);
  expect(after).toMatchObject({ 'mine.js': 'mine', 'c.prompt.js': 'mine too' });
});

test('--watch follows edits, imports and new files, and outlives an error', async () => {
  const at = projectWith({ 'prompts/a.mdx': "import B from '../b.mdx'\n\n<B />", 'b.mdx': 'first' });
  const { output } = startCli(['generate', '--out', 'prompts/out', '--watch'], { cwd: at() });
  const soon = (read) => expect.poll(read, { timeout: 30_000 });
  const generated = () => Object.values(contents(at('prompts/out'))).join('');
  await soon(generated).toContain('first');
  writeFileSync(at('b.mdx'), '{data.a +}');
  await soon(() => output.stderr).toMatch(/^b\.mdx:1:10/);
  writeFileSync(at('b.mdx'), 'second');
  await soon(generated).toContain('second');
  writeFileSync(at('prompts/c.mdx'), 'third');
  await soon(generated).toContain('third');
});

const withContext = {
  'src/locale.jsx': lines(
    "import { createContext as make, useContext } from 'react';",
    "export const Locale = make('en');",
    'export const Language = () => <>{useContext(Locale)}</>;',
  ),
  'prompts/a.mdx': "import { Language } from '../src/locale.jsx'\n\n<Language />",
  'main.js': `import { render } from 'promptree'; import { createElement as h } from 'react';
    import { prompts } from './out/index.js'; import { Locale } from './src/locale.jsx';
    console.log(await render(h(Locale, { value: 'de' }, h(prompts.a))));`,
};

test('a copied file that creates a context gives a warning, and an external file is shared with the program', () => {
  const at = projectWith(withContext);
  const run = () => {
    const options = { bundle: true, format: 'esm', packages: 'external', jsx: 'automatic' };
    buildSync({ ...options, entryPoints: [at('main.js')], outfile: at('bundle.js') });
    return spawnSync(process.execPath, [at('bundle.js')], { encoding: 'utf8' }).stdout;
  };
  expect(generate(at, '--out', 'out').stderr).toMatch(/^warning: src\/locale\.jsx:2: This file creates a context/);
  expect(run()).toBe('en\n');
  expect(generate(at, '--out', 'out', '--external', 'src/locale.jsx').stderr).toBe('');
  expect(run()).toBe('de\n');
  writeFileSync(at('promptree.config.json'), '{"external": ["src"]}');
  expect(generate(at, '--out', 'out', '--check')).toMatchObject({ status: 0, stderr: '' });
  expect(generate(at, '--out', 'out', '--external', 'gone').stderr).toMatch(/`external` names gone, which does not/);
});

test('a comment silences the warning about a context', () => {
  const ignored = withContext['src/locale.jsx'].replace('export', '// promptree-ignore\nexport');
  expect(generate(projectWith({ ...withContext, 'src/locale.jsx': ignored }), '--out', 'out').stderr).toBe('');
});

test.each(['', '.js', '.tsx'])('an import of an external file keeps the ending %j', (ending) => {
  const at = projectWith({
    'src/a.tsx': 'export const a = 1;',
    'prompts/a.mdx': `import { a } from '../src/a${ending}'\n\n{a}`,
  });
  generate(at, '--out', 'out', '--external', 'src');
  expect(contents(at('out'))['compiled/prompts/a.mdx.js']).toContain(`from "../../../src/a${ending}";`);
});

test("a package's index does not decide the type of an application's file of the same name", () => {
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, types: ['promptree/mdx'] };
  const at = projectWith({
    'package.json': '{"name": "house", "type": "module", "exports": "./out/index.js"}',
    'prompts/safety.mdx': '---\nschema:\n  company: string\n---\n{data.company}',
    'app/tsconfig.json': JSON.stringify({ compilerOptions }),
    'app/main.ts': lines(
      "import { prompts } from 'house';",
      "import own from './safety.mdx';",
      'own.render({ age: 1 });',
      'prompts.safety.render({ age: 1 });',
    ),
  });
  generate(at, '--out', 'out');
  const tsc = [`${root}node_modules/typescript/bin/tsc`, '-p', 'app'];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd: at(), encoding: 'utf8' });
  expect(stdout.match(/^\S+\(\d+/gm)).toEqual(['app/main.ts(4']);
});
