import { loadPromptTests } from 'promptree/testing';
import { expect, test } from 'vitest';
import { projectWith } from '../../support/cli.js';

const PROMPT = '<System cache>\n  Help {data.who}.\n</System>\n<User>{data.ask}</User>';
const one = (name, who, assertions = ['stable_prefix']) => ({ name, variables: { who, ask: name }, assertions });

/** What each case fails with, or `ok`. */
async function outcomes(cases, files) {
  const at = projectWith({ 'p/a.mdx': PROMPT, 'p/a.ptest': JSON.stringify({ test_cases: cases }), ...files });
  const all = [];
  for (const { run } of await loadPromptTests(at('p')))
    all.push(
      await run().then(
        () => 'ok',
        ({ message }) => message,
      ),
    );
  return all;
}

test('a case whose prefix differs from that of the first fails, and names the line', async () => {
  expect(await outcomes([one('a', 'Ada'), one('b', 'Ada'), one('c', 'Bo'), one('d', 'Cy', [])])).toEqual([
    'ok',
    'ok',
    expect.stringMatching(/differs from that of the case "a".*Help Ada.*Help Bo.*a\.mdx:2/s),
    'ok',
  ]);
});

test('a single assertion covers every case of its prompt, and no other prompt', async () => {
  const first = one('a', 'Ada', [{ stable_prefix: true }]);
  const other = { ...one('c', 'Bo'), template: 'b' };
  expect(await outcomes([first, one('b', 'Ada', []), other], { 'p/b.mdx': PROMPT })).toEqual(['ok', 'ok', 'ok']);
  expect(await outcomes([first, one('b', 'Bo', [])])).toEqual([expect.stringContaining('the case "b"'), 'ok']);
});

test('it covers the rows of a table', async () => {
  const cases = [{ name: 't', cases: 't.csv', assertions: [{ type: 'stable_prefix' }] }];
  const found = await outcomes(cases, { 'p/t.csv': 'who,ask\nAda,a\nAda,b\nBo,c' });
  expect(found).toEqual(['ok', 'ok', expect.stringContaining('the case "t, line 2"')]);
});

test('a random value fails a single case', async () => {
  const found = await outcomes([one('a', 'Ada')], { 'p/a.mdx': '<System cache>{Math.random()}</System>' });
  expect(found).toEqual([expect.stringContaining('a second render of this case')]);
});

test('it does not pass when the first case does not render', async () => {
  expect((await outcomes([one('a'), one('b', 'Ada')]))[1]).toContain('the case "a", which does not render');
});

test('it takes no value', async () => {
  expect(await outcomes([one('a', 'Ada', [{ stable_prefix: 'b' }])])).toEqual([expect.stringContaining('no value')]);
});
