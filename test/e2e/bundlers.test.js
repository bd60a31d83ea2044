import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { projectWith, runBundle, testToolchain } from '../plugins/suite.js';
import { attempt, createProject, root } from './project.js';

const tools = createProject();
const installed = (name) => join(tools.folder, 'node_modules', name);

// In CommonJS, as most of webpack's configurations are.
const webpackScript = `
const [folder, withMdx] = process.argv.slice(2);
const rules = [{ test: /\\.tsx?$/, loader: require.resolve('esbuild-loader') }];
if (withMdx) rules.push({ test: /\\.mdx?$/, loader: require.resolve('@mdx-js/loader') });
const config = {
  mode: 'production',
  context: folder,
  target: 'node20',
  entry: './main.mjs',
  devtool: 'source-map',
  experiments: { outputModule: true },
  output: { path: folder + '/out', filename: 'main.mjs', module: true },
  resolve: { extensions: ['.js', '.ts', '.tsx'] },
  module: { rules },
  plugins: [require('promptree/webpack').default()],
};
process.chdir(folder);
require('webpack')(config, (error, stats) => {
  if (error) throw error;
  if (!stats.hasErrors() && !stats.hasWarnings()) return;
  console.error(stats.toString('errors-warnings'));
  process.exitCode = 1;
});`;

beforeAll(() => {
  // The minifier of webpack 5.114.1 writes wrong source maps, even for plain JavaScript.
  tools.install(
    inject('tarball'),
    'react',
    'webpack@5.113',
    'esbuild-loader@4',
    '@mdx-js/loader@3',
    '@mdx-js/rollup@3',
  );
  tools.write({ 'webpack.cjs': webpackScript });
});
afterAll(tools.remove);

function webpack(folder, ...flags) {
  const built = tools.attempt('node', ['webpack.cjs', folder, ...flags]);
  return built.status === 0 ? runBundle(folder) : built;
}

describe('webpack', () => testToolchain(webpack));

describe("beside MDX's own plug-in", () => {
  const site = {
    'page.mdx': '# A page',
    'part.md': '# A part',
    'prompts/a.mdx': "import Part from '../part.md'\n\n<Part />\nIn <50 words.",
    'main.mjs': `import Page from './page.mdx';\nimport prompt from './prompts/a.mdx';
      console.log(Page({}).type, prompt.renderSync());`,
  };
  const both = { status: 0, stdout: 'h1 # A part\nIn <50 words.\n', stderr: '' };

  test('in webpack', () => {
    expect(webpack(projectWith(site), 'mdx')).toEqual(both);
  });

  test.each(['mdx(), promptree()', "{ enforce: 'pre', ...mdx() }, promptree()"])('in Vite, as [%s]', (plugins) => {
    const config = `import mdx from '@mdx-js/rollup';\nimport promptree from 'promptree/vite';
      export default { plugins: [${plugins}], build: { ssr: 'main.mjs', outDir: 'out' } };`;
    const packages = { promptree: installed('promptree'), '@mdx-js/rollup': installed('@mdx-js/rollup') };
    const folder = projectWith({ ...site, 'vite.config.mjs': config }, packages);
    const { status, stderr } = attempt('node', [join(root, 'node_modules/vite/bin/vite.js'), 'build'], folder);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(runBundle(folder)).toEqual(both);
  });
});
