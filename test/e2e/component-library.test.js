import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { copyTracked } from './example.js';
import { createProject } from './project.js';
import { freePort, startServer } from './server.js';

const library = createProject();
const app = createProject();
const tarball = join(library.folder, 'house-prompts-1.0.0.tgz');
const env = { NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1', NO_COLOR: '1' };
const npx = (project, ...args) => project.run('npx', ['--no', '--', ...args], env);
const failing = (project, ...args) => {
  const { status, stdout } = project.attempt('npx', ['--no', '--', ...args], env);
  expect(status).not.toBe(0);
  return stdout;
};

/** Two partials read the locale that the application gave to a TSX component, so all three share one context. */
const IN_GERMAN = /up to 50,00\s€.*Reply in German \(Germany\)\./s;

/** The application's own component reads the library's context too. */
const promptInTsx = `import { HouseStyle, Locale, Safety, useLocale } from 'house-prompts';
const Own = () => <>own: {useLocale()}</>;
export const prompt = (
  <Locale locale="de-DE">
    <Safety company="Example Cycles" refundLimit={50} />
    <HouseStyle />
    <Own />
  </Locale>
);`;
const data = "{ locale: 'de-DE', question: 'Why?', articles: [] }";

beforeAll(() => {
  copyTracked('examples/component-library/library', library.folder);
  library.install('--save-dev', `promptree@file:${inject('tarball')}`, 'publint@0.3', '@arethetypeswrong/cli@0.18');
  library.run('npm', ['pack']);
  copyTracked('examples/component-library', app.folder);
  rmSync(join(app.folder, 'library'), { recursive: true });
  const tools = ['next@16', 'react-dom', '@types/node@20', 'vite@8'];
  app.install(`promptree@file:${inject('tarball')}`, `house-prompts@file:${tarball}`, ...tools);
  app.write({ 'src/prompt.tsx': promptInTsx });
});
afterAll(() => {
  library.remove();
  app.remove();
});

test('the library passes its own tests, and builds with no warning', () => {
  expect(library.run('npm', ['test'])).toMatch(/0 errors, 0 warnings.*4 passed, 0 failed/s);
  expect(library.attempt('npm', ['run', '--silent', 'build'])).toMatchObject({ status: 0, stderr: '' });
});

test('publint and are-the-types-wrong accept the package', () => {
  expect(npx(library, 'publint', 'run', tarball, '--strict')).toContain('All good!');
  // The rule dates from before `require` could load an ES module, which every Node that we support can.
  const flags = ['--ignore-rules', 'cjs-resolves-to-esm', '--no-definitely-typed'];
  expect(npx(library, 'attw', tarball, ...flags)).toContain('No problems found');
});

test('an .mdx file uses the package, and a wrong prop fails check', () => {
  expect(app.run('npm', ['start', '--ignore-scripts'])).toMatch(IN_GERMAN);
  expect(app.run('npm', ['test'])).toMatch(/0 errors, 0 warnings.*2 passed, 0 failed/s);
  app.write({ 'wrong/a.mdx': `import { Safety } from 'house-prompts'\n\n<Safety compny="x" />` });
  expect(failing(app, 'promptree', 'check', 'wrong')).toMatch(/a\.mdx:3:\d+: error: .*compny/s);
});

test("TSX uses the package under tsc, a wrong prop fails, and the application's own safety.mdx keeps its type", () => {
  const compilerOptions = { module: 'nodenext', strict: true, jsx: 'react-jsx', types: ['node', 'promptree/mdx'] };
  app.write({
    'src/tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, outDir: '../out' } }),
    'src/main.tsx':
      "import { render } from 'promptree';\nimport { prompt } from './prompt.js';\nconsole.log(await render(prompt));",
    'src/own.tsx': "import Own from './safety.mdx';\n<Own age={1} />;",
  });
  expect(npx(app, 'tsc', '-p', 'src')).toBe('');
  const text = app.run('node', ['out/main.js']);
  expect(text).toMatch(IN_GERMAN);
  expect(text).toContain('own: de-DE');
  app.write({ 'src/own.tsx': `import { Safety } from 'house-prompts';\n<Safety compny="x" />;` });
  expect(failing(app, 'tsc', '-p', 'src')).toMatch(/^src\/own\.tsx\(2,\d+\): error .*compny/s);
});

test.each([
  ['external', 'undefined'],
  ['bundled', 'true'],
])('Vite builds an application with the package %s', (_, noExternal) => {
  app.write({
    'vite.config.js': `import promptree from 'promptree/vite';
      export default { plugins: [promptree()], ssr: { noExternal: ${noExternal} } };`,
    'vite-main.js': `import { render } from 'promptree/core';
      import support from './prompts/support.mdx';
      import { prompt } from './src/prompt.tsx';
      console.log(JSON.stringify([await support.render(${data}), await render(prompt)]));`,
  });
  npx(app, 'vite', 'build', '--ssr', 'vite-main.js');
  expect(readFileSync(join(app.folder, 'dist/vite-main.js'), 'utf8').includes('Never ask')).toBe(noExternal === 'true');
  const [imported, inline] = JSON.parse(app.run('node', ['dist/vite-main.js']));
  expect(imported).toMatch(IN_GERMAN);
  expect(inline).toMatch(IN_GERMAN);
  expect(inline).toContain('own: de-DE');
});

test.each(['--turbopack', '--webpack'])(
  'Next.js %s renders it in a route handler and a server component',
  async (flag) => {
    app.write({
      'next.config.js': `import { withPromptree } from 'promptree/next';
      // The last setting keeps Next.js from asking the network for security advisories.
      export default withPromptree({ typescript: { ignoreBuildErrors: true }, experimental: { agentUpgrade: false } });`,
      'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
      'app/page.jsx': `import { render } from 'promptree';
      import { prompt } from '../src/prompt.tsx';
      export const dynamic = 'force-dynamic';
      export default async () => <pre>{await render(prompt)}</pre>;`,
      'app/prompt/route.js': `import { render } from 'promptree';
      import support from '../../prompts/support.mdx';
      import { prompt } from '../../src/prompt.tsx';
      export const GET = async () => Response.json([await support.render(${data}), await render(prompt)]);`,
    });
    expect(npx(app, 'next', 'build', flag)).not.toMatch(/warn/i);
    const port = await freePort();
    const args = ['--no', '--', 'next', 'start', '--hostname', '127.0.0.1', '--port', String(port)];
    const server = await startServer('npx', args, { cwd: app.folder, env, port, ready: /Ready/ });
    onTestFinished(server.stop);
    const [imported, inline] = JSON.parse((await server.get('/prompt')).text);
    expect(imported).toMatch(IN_GERMAN);
    for (const text of [inline, (await server.get('/')).text]) {
      expect(text).toMatch(IN_GERMAN);
      expect(text).toContain('own: de-DE');
    }
  },
);

test('init --library in an empty folder gives a package that installs, tests and packs, with TypeScript 5.9', () => {
  const project = createProject();
  onTestFinished(project.remove);
  project.install('--save-dev', inject('tarball'), 'typescript@5.9');
  npx(project, 'promptree', 'init', '--library');
  project.install();
  expect(project.run('npm', ['test'])).toMatch(/0 errors, 0 warnings.*1 passed, 0 failed/s);
  const { status, stdout, stderr } = project.attempt('npm', ['pack']);
  expect(status, stderr).toBe(0);
  expect(stdout + stderr).not.toContain('warning:');
  expect(stderr).toContain('dist/safety.mdx.d.ts');
});
