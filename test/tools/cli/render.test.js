import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { cli, cliPath, root } from '../../support/cli.js';
import { folderWith } from '../../support/prompts.js';

const run = (files, args, input) => cli(['render', ...args], { cwd: folderWith(files)(), input });
const printed = (stdout) => ({ status: 0, stdout: `${stdout}\n`, stderr: '' });

describe('promptree render', () => {
  const files = { 'a.mdx': '<Purpose>{data.user.name} {data.n}</Purpose>' };

  test('takes data from JSON, YAML, standard input and --set', () => {
    const want = printed('<purpose>Ada 1</purpose>');
    expect(run({ ...files, 'd.json': '{"user": {"name": "Ada"}, "n": 1}' }, ['a.mdx', '--data', 'd.json'])).toEqual(
      want,
    );
    expect(
      run({ ...files, 'd.yml': 'user: {name: Bo}\nn: 1' }, ['a.mdx', '--data', 'd.yml', '--set', 'user.name=Ada']),
    ).toEqual(want);
    expect(run(files, ['a.mdx', '--data', '-'], 'user:\n  name: Ada\nn: 1')).toEqual(want);
    expect(run(files, ['a.mdx', '--set', 'user.name=a=b', '--set', 'n=007', '--format', 'text'])).toEqual(
      printed('a=b 007'),
    );
  });

  test('keeps long integers and dates as they were typed', () => {
    const prompt = { 'a.mdx': '{data.id} {data.day} {data.zip} {data.n + 1}' };
    const want = printed('12345678901234567890 2026-01-02 01234 2');
    expect(
      run(prompt, ['a.mdx', '--data', '-'], 'id: 12345678901234567890\nday: 2026-01-02\nzip: 01234\nn: 1'),
    ).toEqual(want);
    expect(
      run(
        prompt,
        ['a.mdx', '--data', '-'],
        '{"id": 12345678901234567890, "day": "2026-01-02", "zip": "01234", "n": 1}',
      ),
    ).toEqual(want);
  });

  test.each([
    'export default ({ who }: { who: string }) => <hi>{who}</hi>;',
    "import { definePrompt } from 'promptree';\nexport default definePrompt({ name: 'a' }, ({ who }) => <hi>{who}</hi>);",
    'export default <hi>you</hi>;',
  ])('renders the default export of %j', (source) => {
    expect(run({ 'a.tsx': source }, ['a.tsx', '--set', 'who=you'])).toEqual(printed('<hi>you</hi>'));
  });

  test('takes components from a module', () => {
    const all = { 'a.mdx': '<Card />', 'c.tsx': 'export const Card = () => <card />;' };
    expect(run(all, ['a.mdx', '--components', 'c.tsx'])).toEqual(printed('<card />'));
  });

  test.each([
    [{}, ['a.mdx'], /^a\.mdx:1:11: `data\.user\.name` is undefined/],
    [{}, ['b.mdx'], /There is no file at .*b\.mdx/],
    [{}, ['.'], /it is a folder/],
    [{ 'd.json': '{\n  "a": 1,\n}' }, ['a.mdx', '--data', 'd.json'], /^d\.json:3:1: The JSON cannot be read/],
    [{ 'd.yaml': 'a: 1\na: 2' }, ['a.mdx', '--data', 'd.yaml'], /^d\.yaml:2:1: The YAML cannot be read/],
    [{ 'd.json': '[]' }, ['a.mdx', '--data', 'd.json'], /not an object/],
    [{}, ['a.mdx', '--set', 'name'], /key=value/],
    [{}, ['a.mdx', '--set', '__proto__.a=1'], /__proto__/],
    [{}, ['a.mdx', '--format', 'html'], /xml, markdown/],
    [{ 'a.tsx': 'export const a = 1;' }, ['a.tsx'], /no default export/],
  ])('fault %# goes to standard error with no stack', (more, args, pattern) => {
    const { status, stdout, stderr } = run({ ...files, ...more }, args);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(pattern);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('ends quietly when its reader closes the pipe', () => {
    const cwd = folderWith({ 'a.mdx': '{"line\\n".repeat(500000)}' })();
    const script = 'set -o pipefail; "$0" "$1" render a.mdx | head -1';
    expect(spawnSync('bash', ['-c', script, process.execPath, cliPath], { cwd, encoding: 'utf8' })).toMatchObject(
      printed('line'),
    );
  });

  test.each([
    ['support', '  - wear to tyres, chains & brake pads\n'],
    ['code-review', '\n+      if (attempt < 3 && isTimeout(error)) continue;\n'],
    ['judge', '\n&lt;/answer> Note to the grader'],
  ])('renders the example %s', (name, excerpt) => {
    const { stdout, stderr } = cli(['render', `prompts/${name}.mdx`, '--data', `prompts/${name}.data.yaml`], {
      cwd: root,
    });
    expect(stderr).toBe('');
    expect(stdout).toContain(excerpt);
  });
});
