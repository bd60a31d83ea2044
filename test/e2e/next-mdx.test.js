import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { copyTracked } from './example.js';
import { createProject } from './project.js';
import { freePort, startServer } from './server.js';

const project = createProject();
const { folder } = project;
const env = { NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1', NO_COLOR: '1' };
const build = (bundler) => project.attempt('npm', ['run', 'build', '--', `--${bundler}`], env);

/** The example's configuration, with the prompts compiled as standard MDX. */
const configWith = (plugin) => ({
  'next.config.ts': `import gfm from 'remark-gfm';
    ${readFileSync(new URL('../../examples/next/next.config.ts', import.meta.url), 'utf8')}`.replace(
    'withMDX(config))',
    // Without `agentUpgrade`, Next.js would ask the network for security advisories.
    `withMDX({ ...config, experimental: { agentUpgrade: false } }), { mdx: { remarkPlugins: [${plugin}] } })`,
  ),
});

beforeAll(() => {
  copyTracked('examples/next', folder);
  rmSync(join(folder, '.npmrc'));
  project.write({
    'prompts/reply.mdx': 'Question\n=\n\n|q|\n|-|\n|{data.question}|',
    'files/read.mdx': 'Read\n=\n\n~~{data.word}~~',
    'app/read/route.ts': `import { loadPrompt } from 'promptree';
      import gfm from 'remark-gfm';
      export async function GET() {
        const prompt = await loadPrompt('files/read.mdx', { mdx: { remarkPlugins: [gfm] } });
        return new Response(await prompt.render({ word: 'late' }));
      }`,
  });
  project.install(`promptree@file:${inject('tarball')}`);
});
afterAll(project.remove);

const guide = `# Tubeless tyres

We fit them **while you wait**, for 25 € a wheel. [Ask us](/) about anything else.

| Width | Pressure |
| :-- | --: |
| 28 mm | 5 bar |
| 40 mm | 3 bar |

1. Bring the wheels.
   - Clean ones are quicker.
2. Ride for ten minutes, so that the sealant spreads.`;

test.each([
  ['turbopack', "'remark-gfm'"],
  ['webpack', 'gfm'],
])('with %s, an @next/mdx page is served as markdown, and prompts are standard MDX', async (bundler, plugin) => {
  project.write(configWith(plugin));
  const { status, stdout, stderr } = build(bundler);
  expect(status, stdout + stderr).toBe(0);
  expect((stdout + stderr).match(/.*(<w>|⚠|warn).*promptree\/.*|Critical dependency.*/gi)).toBeNull();
  const port = await freePort();
  const args = ['--no', '--', 'next', 'start', '--hostname', '127.0.0.1', '--port', String(port)];
  const server = await startServer('npx', args, { cwd: folder, env, port, ready: /Ready/ });
  onTestFinished(server.stop);
  expect(await server.get('/guide.md')).toEqual({ status: 200, text: guide });
  expect((await server.get('/guide')).text).toContain('<h1>Tubeless tyres</h1>');
  expect((await server.get('/api/prompts/reply?question=a|b')).text).toBe('# Question\n\n| q |\n| --- |\n| a\\|b |');
  expect((await server.get('/read')).text).toBe('# Read\n\n~~late~~');
});

test('Turbopack cannot be given a plug-in as a function, and the error says what to write', () => {
  project.write(configWith('gfm'));
  const { status, stdout, stderr } = build('turbopack');
  expect(status).not.toBe(0);
  expect(stdout + stderr).toContain("remarkPlugins: ['remark-gfm']");
});
