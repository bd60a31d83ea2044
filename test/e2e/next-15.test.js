import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { sampleFiles, sampleImports, sampleTexts } from '../plugins/sample.js';
import { createProject, run } from './project.js';

// The site is a workspace under a folder named `prompts`, which must not make prompts of its pages.
const site = 'prompts/site';
const project = createProject({ workspaces: [site] });
const cwd = join(project.folder, site);

const files = {
  ...sampleFiles,
  'package.json': '{ "name": "site", "type": "module" }',
  'tsconfig.json': '{ "compilerOptions": { "moduleResolution": "bundler", "module": "esnext" } }',
  'all-prompts.js': sampleImports,
  'next.config.js': `import createMDX from '@next/mdx';
    import { withPromptree } from 'promptree/next';
    const config = { pageExtensions: ['js', 'mdx'], typescript: { ignoreBuildErrors: true } };
    export default withPromptree(createMDX()(config));`,
  'mdx-components.js': 'export const useMDXComponents = () => ({});',
  'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/prompts/page.mdx': "import Intro from '../../intro.mdx'\n\n<Intro />",
  'intro.mdx': '# Our *prompts*',
  'app/texts/route.js': `import { Purpose, render } from 'promptree';
    import { prompts } from '../../all-prompts.js';
    export const dynamic = 'force-static';
    export const GET = () =>
      Promise.all([render(<Purpose>Inline</Purpose>), ...Object.values(prompts).map((prompt) => prompt.render({ who: 'Ada' }))]).then(Response.json);`,
};

beforeAll(() => {
  project.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${site}/${name}`, text])));
  const next = ['next@15', '@next/mdx@15', '@mdx-js/loader@3', 'react', 'react-dom'];
  project.install('--workspace', site, inject('tarball'), ...next, 'typescript@5', '@types/react', '@types/node@20');
});
afterAll(project.remove);

test.each([[['--turbopack']], [[]]])('Next.js 15 builds prompts beside its own pages, with the flags %j', (flags) => {
  const env = { NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1' };
  run('npx', ['--no', '--', 'next', 'build', ...flags], cwd, env);
  const built = (name) => readFileSync(join(cwd, '.next/server/app', name), 'utf8');
  expect(JSON.parse(built('texts.body'))).toEqual(['<purpose>Inline</purpose>', ...Object.values(sampleTexts)]);
  expect(built('prompts.html')).toContain('<h1>Our <em>prompts</em></h1>');
});
