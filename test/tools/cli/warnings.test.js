// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are prompts, which hold template literals.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, projectWith } from '../../support/cli.js';
import { lines } from '../../support/prompts.js';

const production = { ...process.env, NODE_ENV: 'production' };

function findings(files, packages) {
  const { stdout } = cli(['check', '--json'], { cwd: projectWith(files, packages)() });
  return JSON.parse(stdout).findings.map(({ line, severity, code }) => `${line} ${severity} ${code}`);
}

test('render and diff write each warning to standard error once, in production too', () => {
  const row = '{"tags":["a","b"]}\n';
  const cwd = projectWith({ 'a.mdx': 'Tags: {data.tags}\n<b>{<i>v{data.tags[0]}</i>}</b>', 'd.json': row })();
  const runs = [
    cli(['render', 'a.mdx', '--jsonl'], { cwd, env: production, input: row + row }),
    cli(['diff', 'a.mdx', '--data', 'd.json', '--data', 'd.json'], { cwd }),
  ];
  for (const { status, stderr } of runs) {
    expect(status).toBe(0);
    expect(stderr).toMatch(/^warning: .*a\.mdx:1:7: The items of this list .* Fix: .*\n$/);
  }
});

test('check finds slips in props and callbacks that no render comes to', () => {
  const source = lines(
    '<Section when={false}>',
    '  <Purpose wen={1} tone="dry">x</Purpose>',
    '  {data.a && <Raw when="data.b">x</Raw>}',
    '  <rule priority={1} />',
    '  {data.items.map((item) => { <li>{item}</li> })}',
    '  {/* promptree-ignore */}',
    '  <Background tone="dry" {...data.rest}>x</Background>',
    '</Section>',
  );
  expect(findings({ 'prompts/a.mdx': source })).toEqual([
    '2 error invalid-prop',
    '2 warning unknown-prop',
    '3 error invalid-prop',
    '4 warning tag-control',
    '5 error missing-value',
  ]);
});

test('check knows the types that Let names', () => {
  const source = lines(
    '---',
    'schema:',
    '  price: number',
    '  user?: { properties: { name: string } }',
    '---',
    '<Let total={data.price * 2} unit="EUR" id={data.price}>',
    '  {total.toFixed(2)} {unit.trim()} {id}',
    '  <Let total={String(total)}>{total.trim()}</Let>',
    '  {total.trim()}',
    '</Let>',
    '<Let when={data.user} user={data.user}>{user.name.trim()}</Let>',
  );
  expect(findings({ 'prompts/a.mdx': source }, { typescript: 'typescript' })).toEqual(['9 error TS2339']);
});

test('a generated module imports only the checks that it calls, and they work', () => {
  const at = projectWith({
    'prompts/plain.mdx': '<Purpose>{data.a}</Purpose>',
    'prompts/checked.mdx': '<List items={data.tgas} />\n{`Hi ${data.a}`}',
  });
  expect(cli(['generate', '--out', 'out'], { cwd: at() }).stderr).toBe('');
  const script = `import prompt from './out/checked.prompt.js';
    console.log((await prompt.renderWithMeta({ tags: [] }, { strict: false })).warnings.join('\\n'));`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: at(), env: production });
  expect(String(stdout)).toMatch(/:1:1: `data.tgas` is undefined.*\n.*:2:8: `data.a` is undefined/);
  const imports = (name) =>
    readFileSync(at(`out/compiled/prompts/${name}.mdx.js`), 'utf8').match(/prompt(Slips|Path) as/g);
  expect([imports('plain'), imports('checked').length]).toEqual([null, 2]);
});
