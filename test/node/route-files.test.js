import { loadPrompts } from 'promptree';
import { expect, test } from 'vitest';
import { isPrompt } from '../../src/plugins/project.js';
import { cli, projectWith } from '../support/cli.js';
import { folderWith } from '../support/prompts.js';

const manifest = (name) => JSON.stringify({ devDependencies: { [name]: '*' } });

test.each([
  ['vite', 'app/prompts/page.mdx', false],
  ['vite', 'src/app/(docs)/prompts/[id]/page.mdx', false],
  ['vite', 'app/prompts/reply.mdx', true],
  ['vite', 'app/prompts/home-page.mdx', true],
  ['vite', 'app/_lib/prompts/page.mdx', true],
  ['vite', 'prompts/page.mdx', true],
  ['vite', 'prompts/app/page.mdx', true],
  ['vite', 'app/prompts/default.mdx', true],
  ['vite', 'src/pages/chat/prompts/reply.mdx', true],
  ['next', 'pages/chat/prompts/reply.mdx', true],
  ['@next/mdx', 'app/prompts/not-found.mdx', false],
  ['@next/mdx', 'pages/prompts/intro.mdx', false],
  ['@next/mdx', 'pages/prompts/intro.prompt.mdx', true],
  ['@next/mdx', 'pages/api/prompts/reply.mdx', true],
  ['@astrojs/mdx', 'src/pages/prompts/intro.mdx', false],
  ['@react-router/dev', 'app/routes/prompts/route.mdx', false],
  ['@react-router/dev', 'app/routes/chat/prompts/index.mdx', true],
])('beside %s, whether %s is a prompt is %s', (dependency, path, expected) => {
  const at = folderWith({ 'site/package.json': `\ufeff${manifest(dependency)}` });
  for (const root of [at('site'), at('.')]) expect(isPrompt({ root }, at(`site/${path}`))).toBe(expected);
});

test("a route file is a prompt if `include` or a prompt's import says so", () => {
  const at = folderWith({});
  const page = at('app/prompts/page.mdx');
  expect(isPrompt({ root: at('.') }, page)).toBe(false);
  expect(isPrompt({ root: at('.'), include: /^app\// }, page)).toBe(true);
  expect(isPrompt({ root: at('.') }, page, '?promptree')).toBe(true);
});

test("the commands and loadPrompts pass over a site's pages, unless one is named", async () => {
  const at = projectWith({
    'package.json': manifest('next'),
    'app/prompts/page.mdx': '<Gallery />',
    'app/prompts/components/page.mdx': '<Gallery />',
    'app/prompts/layout.tsx': "import './site.css';\nexport default () => null;",
    'app/prompts/reply.mdx': 'Reply.',
  });
  expect([...(await loadPrompts(at('app/prompts')))].map(({ name }) => name)).toEqual(['reply']);
  expect(cli(['check', 'app'], { cwd: at('.') }).status).toBe(0);
  expect(cli(['check', 'app/prompts/page.mdx'], { cwd: at('.') }).stdout).toContain('Gallery');
});
