import { build as esbuild } from 'esbuild';
import esbuildPlugin from 'promptree/esbuild';
import vitePlugin from 'promptree/vite';
import remarkGfm from 'remark-gfm';
import { build as vite } from 'vite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { attempt } from '../e2e/project.js';
import { projectWith } from '../support/cli.js';

const files = {
  'prompts/a.mdx': "import Part from '../part.mdx'\n\nTitle\n=\n\n<Part n={data.n} />\n\n- {data.check?.()}",
  'part.mdx': '|n|\n|-|\n|{props.n}|',
  'mdx.config.js': "export const remarkPlugins = ['remark-gfm'];",
  'main.mjs': `import a from './prompts/a.mdx';
    console.log(a.renderSync({ n: 1 }));
    try { a.renderSync({ n: 1, check: 1 }); } catch (error) { console.log(error.line, /a\\.mdx:\\d+/.exec(error.cause.stack)[0]); }`,
};
const stdout = '# Title\n\n| n |\n| --- |\n| 1 |\n8 a.mdx:8\n';
const config = { 'promptree.config.json': '{ "mdx": "mdx.config.js" }' };
const project = (more) => projectWith({ ...files, ...more }, { 'remark-gfm': 'remark-gfm' });

const builders = {
  esbuild: (folder, options) =>
    esbuild({
      absWorkingDir: folder,
      entryPoints: ['main.mjs'],
      outfile: 'out/main.mjs',
      bundle: true,
      format: 'esm',
      sourcemap: true,
      plugins: [esbuildPlugin(options)],
    }),
  vite: (root, options) =>
    vite({
      root,
      configFile: false,
      logLevel: 'silent',
      plugins: [vitePlugin(options)],
      ssr: { external: ['promptree'] },
      build: {
        ssr: 'main.mjs',
        outDir: 'out',
        sourcemap: true,
        rollupOptions: { output: { entryFileNames: 'main.mjs' } },
      },
    }),
};

describe.each(Object.entries(builders))('%s', (_, build) => {
  test.each([
    ['plug-ins', { mdx: { remarkPlugins: [remarkGfm] } }, {}],
    ["a module's path", { mdx: './mdx.config.js' }, {}],
    ['the config', undefined, config],
  ])('compiles standard MDX, given %s', async (_, options, more) => {
    const at = project(more);
    await build(at(), options);
    expect(attempt('node', ['--enable-source-maps', 'out/main.mjs'], at())).toMatchObject({ stdout, stderr: '' });
  });
});

test('promptree/register follows the config', () => {
  const args = ['--enable-source-maps', '--import', 'promptree/register', 'main.mjs'];
  expect(attempt('node', args, project(config)())).toMatchObject({ stdout, stderr: '' });
});

test('a plug-in refuses a wrong `mdx`, and warns of plug-ins beside it', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect(() => vitePlugin({ mdx: { jsx: true } })).toThrow('`mdx` has no option `jsx`');
  vitePlugin({ remarkPlugins: [remarkGfm] });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('those plug-ins do not run'));
});

test('@mdx-js/mdx loads only when it is chosen', () => {
  const at = project({
    'spy.mjs': `export function resolve(name, context, next) {
      if (name === '@mdx-js/mdx') throw new Error('It was loaded.');
      return next(name, context);
    }`,
    'main.mjs': `(await import('node:module')).register('./spy.mjs', import.meta.url);
      const { compilePrompt } = await import('promptree');
      console.log(await (await compilePrompt('# A')).render());
      await compilePrompt('# A', { mdx: {} }).catch((error) => console.log(error.message));`,
  });
  expect(attempt('node', ['main.mjs'], at()).stdout).toMatch(/^# A\n.*It was loaded/);
});
