import { writeFileSync } from 'node:fs';
import { estimateTokens } from 'promptree/tokenizers';
import { expect, onTestFinished, test } from 'vitest';
import { attempt } from '../../e2e/project.js';
import { cli, cliPath, projectWith } from '../../support/cli.js';
import { startPreview } from '../../support/preview.js';
import { lines } from '../../support/prompts.js';

const files = {
  'promptree.config.json': '{ "mdx": "mdx.config.ts", "components": "shared.tsx" }',
  'mdx.config.ts': "import gfm from 'remark-gfm';\nexport default { remarkPlugins: [gfm] as unknown[] };",
  'shared.tsx': 'export const h1 = ({ children }: { children: string }) => <title>{children}</title>;',
  'prompts/a.mdx': lines(
    '---',
    'schema:',
    '  who: string',
    '---',
    "import Part from './_part.mdx'",
    '',
    '# Hello',
    '',
    'Give {data.who} the pair {[0, 1].join()} or {3}.',
    '',
    '<Part />',
  ),
  'prompts/_part.mdx': '|a|\n|-|',
};
const text = '<title>Hello</title>\n\nGive Ada the pair 0,1 or 3.\n\n| a |\n| --- |';
const project = (more) => projectWith({ ...files, ...more }, { 'remark-gfm': 'remark-gfm', typescript: 'typescript' });

test('render, stats and test follow the config', () => {
  const at = project({
    'prompts/a.ptest': lines(
      'test_cases:',
      '  - name: table',
      '    variables: { who: Ada }',
      '    assertions: [{ type: contains, value: "| --- |" }]',
    ),
  });
  const run = (...args) => cli(args, { cwd: at() });
  expect(run('render', 'a', '--set', 'who=Ada')).toEqual({ status: 0, stdout: `${text}\n`, stderr: '' });
  expect(run('stats', 'a', '--set', 'who=Ada').stdout).toMatch(new RegExp(`\\b${estimateTokens(text)}\\b`));
  expect(run('test').status).toBe(0);
});

test('generate writes modules that render the same', () => {
  const at = project({
    'main.js': "import { prompts } from './out/index.js';\nconsole.log(prompts.a.renderSync({ who: 'Ada' }));",
  });
  expect(cli(['generate', '--out', 'out'], { cwd: at() }).status).toBe(0);
  expect(attempt('node', ['main.js'], at())).toMatchObject({ stdout: `${text}\n`, stderr: '' });
});

test('check finds real faults at their place, and none of those of the dialect', () => {
  const at = project({
    'prompts/b.mdx': lines(
      '---',
      'schema:',
      '  who: string',
      '  spare: string',
      '---',
      '> - {data.woh} and <Gone />',
      '>   {data.who.toFixed()}',
      '',
      '<Section titel="a">[link]({data.who})</Section>',
    ),
    'prompts/c.mdx': 'Answer in <5 words.',
    'prompts/d.mdx': 'A {[0, 1]} and \\d{3}, {{ a: 1 }} in <user>a tag</user>.',
  });
  const { findings } = JSON.parse(cli(['check', '--json'], { cwd: at() }).stdout);
  expect(findings.map(({ file, line, column, code }) => `${file.slice(-5)}:${line}:${column} ${code}`)).toEqual([
    'b.mdx:4:3 unused-field',
    'b.mdx:6:11 undeclared-field',
    'b.mdx:6:20 unknown-component',
    'b.mdx:7:15 TS2551',
    'b.mdx:9:10 invalid-prop',
    'b.mdx:9:27 hole-in-address',
    'c.mdx:1:12 syntax',
  ]);
});

test('check names the text that markdown leaves out, and the holes that it does not evaluate', () => {
  const at = projectWith(
    {
      'promptree.config.json': '{ "mdx": "mdx.config.js" }',
      'mdx.config.js': "export default { remarkPlugins: ['remark-gfm', 'remark-math'] };",
      'prompts/a.mdx': [
        'Pay ${data.a} now and ${data.b} later.',
        '![{data.a}](x.png) [{data.a}][used] $x^{2}$',
        '<doc id="{data.a}" />',
        '[key]: string\n[used]: /b\n[//]: # (a comment)',
        '|a|\n|-|\n|`b|c`|\n|d||',
      ].join('\n\n'),
    },
    { 'remark-gfm': 'remark-gfm', 'remark-math': 'remark-math' },
  );
  const { findings } = JSON.parse(cli(['check', '--json'], { cwd: at() }).stdout);
  expect(findings.map(({ line, column, code }) => `${line}:${column} ${code}`)).toEqual([
    '1:6 hole-as-text',
    '3:3 hole-as-text',
    '5:10 hole-as-text',
    '7:1 lost-text',
    '13:4 lost-text',
  ]);
});

test('the preview follows the module, and the key that names it', async () => {
  const at = project({ 'prompts/_part.mdx': '|a|\n|-|\n\nb\n=' });
  const { origin, stop } = await startPreview(cliPath, at());
  onTestFinished(stop);
  const body = JSON.stringify({
    file: 'prompts/a.mdx',
    case: 'defaults',
    data: 'who: Ada',
    format: 'xml',
    view: 'text',
  });
  const headers = { 'content-type': 'application/json' };
  const answer = async () => (await fetch(`${origin}/api/render`, { method: 'POST', headers, body })).text();
  const soon = (part) => expect.poll(answer, { timeout: 30_000 }).toContain(JSON.stringify(part).slice(1, -1));
  await soon('| --- |');
  writeFileSync(at('mdx.config.ts'), 'export default { remarkPlugin: [] };');
  await soon('mdx.config.ts:1:1: `mdx` has no option `remarkPlugin`');
  writeFileSync(at('mdx.config.ts'), 'export default {};');
  await soon('|-|\n\n<title>b</title>');
  writeFileSync(at('promptree.config.json'), '{}');
  await soon('|-|\n\nb\n=');
});
