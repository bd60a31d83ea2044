import { expect, test } from 'vitest';
import { attempt } from '../e2e/project.js';
import { projectWith } from './suite.js';

/** Runs a configuration beside a package that has only Next.js's version. Real builds are in the end-to-end tests. */
function configure(version, TURBOPACK, imports = '') {
  const folder = projectWith({
    'node_modules/next/package.json': JSON.stringify({ version }),
    'node_modules/@next/mdx/index.js': '',
    'next.config.mjs': `import { withPromptree } from 'promptree/next';${imports}
      try { console.log(Object.keys(withPromptree({})).join()); } catch (error) { console.log(error.message); }`,
  });
  return attempt('node', ['next.config.mjs'], folder, { TURBOPACK }).stdout;
}

test.each([
  ['13.5.11', '', /needs Next\.js 14\.0\.4 or later, and this is 13\.5\.11.*promptree generate/s],
  ['14.0.0', '', /needs Next\.js 14\.0\.4/],
  ['14.0.4', '', /^webpack\n$/],
  ['15.4.11', '1', /With Turbopack.*needs Next\.js 15\.5 or later, and this is 15\.4\.11.*without `--turbopack`/s],
  ['15.10.0-canary.3', '1', /^turbopack,webpack\n$/],
  ['16.0.0', '', /^turbopack,webpack\n$/],
])('Next.js %s with TURBOPACK=%s', (version, turbopack, expected) => {
  expect(configure(version, turbopack)).toMatch(expected);
});

test('in Next.js 15, a Turbopack rule that @next/mdx would break is refused', () => {
  expect(configure('15.5.0', '1', "import '@next/mdx';")).toContain('Put it outside: `withPromptree(withMDX(config))`');
});
