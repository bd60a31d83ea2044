import { loadPromptTests } from 'promptree/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cli, projectWith } from '../../support/cli.js';

const PROMPT = '---\nschema: {text: any, price?: number, club?: boolean, note?: string}\n---\n';

/** Runs the cases of a test file, and gives the warnings. */
async function run(cases, table = '') {
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  onTestFinished(() => warn.mockRestore());
  const at = projectWith({
    'prompts/a.mdx': `${PROMPT}Order {data.text} {JSON.stringify([data.price, data.club])}`,
    'prompts/a.ptest': `test_cases:\n  - name: a\n${cases.replace(/^/gm, '    ')}`,
    'prompts/t.csv': table,
  });
  const tests = await loadPromptTests(at('prompts'));
  for (const one of tests) await one.run();
  return warn.mock.calls.flat();
}

test('an assertion that a `#` cuts short gives a warning at its line', async () => {
  expect(await run('variables: {text: 7}\nassertions:\n  - contains: Order #999')).toEqual([
    expect.stringMatching(/a\.ptest:5:25: YAML reads this `#`/),
  ]);
});

test('a variable prints as typed, and passes a schema that asks for a number', async () => {
  expect(
    await run('variables: {text: 1.10, price: 12.50}\nassertions:\n  - equals: Order 1.10 [12.5,null] # ok'),
  ).toEqual([]);
});

test('a table may have spaces, words for booleans and decimal commas, and a misspelt column is named once', async () => {
  const table = 'text; Price; club; notes\na; 1200,5; yes; x\na; 1200.5; 1; y';
  expect(await run('cases: t.csv\nassertions:\n  - equals: Order a [1200.5,true]', table)).toEqual([
    expect.stringMatching(/t\.csv:1:1: .* no field `notes`.* Rename the column to `note`/),
  ]);
});

test('a whole number may have leading zeros, and one that would be rounded is refused', async () => {
  const cases = 'cases: t.csv\nassertions:\n  - equals: Order a [7,null]';
  expect(await run(cases, 'text,price\na,007')).toEqual([]);
  await expect(run(cases, 'text,price\na,9007199254740993')).rejects.toThrow(/t\.csv:2:.*more digits than a number/);
});

test.each([',text\n0,a\n1,a', ',text,note\n0,a,x'])(
  'the row numbers that pandas writes are passed over in %j',
  async (table) => {
    expect(await run('cases: t.csv\nassertions:\n  - equals: Order a [null,null]', table)).toEqual([]);
  },
);

test('a second YAML document is named as that', async () => {
  const at = projectWith({ 'a.mdx': 'Hi', 'd.yaml': 'a: 1\n---\na: 2' });
  expect(cli(['render', 'a.mdx', '--data', 'd.yaml'], { cwd: at() }).stderr).toMatch(
    /d\.yaml:2:1: .*second YAML document/,
  );
});
