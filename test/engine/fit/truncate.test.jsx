import fc from 'fast-check';
import * as P from 'promptree';
import { o200k_base } from 'promptree/tokenizers';
import { expect, test } from 'vitest';
import { errorOf, lines, mdx } from '../../support/prompts.js';

const tokenizer = (text) => text.length;
const cut = (children, maxTokens, keep, marker) =>
  P.renderSync(P.Truncate({ children, maxTokens, keep, marker }), { tokenizer });
const words = 'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu';

test('leaves what fits', () => {
  expect(cut(words, words.length)).toBe(words);
});

test('cuts at a word, at either end or in the middle', () => {
  expect(cut(words, 34)).toBe('alpha beta gamma delta epsilon…');
  expect(cut(words, 30, 'end')).toBe('…theta iota kappa lambda mu');
  expect(cut(words, 44, 'middle', ' [cut] ')).toBe('alpha beta gamma [cut] kappa lambda mu');
});

test('prefers the edge of a line', () => {
  const log = Array.from({ length: 20 }, (_, n) => `a line ${n}`).join('\n');
  expect(cut(log, 50).split('\n').slice(-2)).toEqual(['a line 4', '…']);
  expect(cut(log, 56, 'end').split('\n').slice(0, 2)).toEqual(['…', 'a line 15']);
});

test('never splits a character', () => {
  const family = '👨‍👩‍👧';
  expect(cut(family.repeat(3), 15)).toBe(`${family}…`);
  expect(cut('🇫🇷🇩🇪🇮🇹', 7, 'end')).toBe('…🇮🇹');
  expect(cut('e\u0301'.repeat(9), 4)).toBe('e\u0301…');
});

test('prints the marker alone, or nothing, when nothing else fits', () => {
  expect([cut(words, 1), cut(words, 0), cut(words, 2, 'end', '[cut]')]).toEqual(['…', '', '']);
});

test('closes the tags and fences in a value', () => {
  const value = lines('<a>', '```js', words, '```', '</a>');
  expect(cut(value, 37)).toBe(lines('<a>', '```js', 'alpha beta gamma…', '```', '</a>'));
  expect(cut(value, 37, 'end')).toBe(lines('<a>', '```js', '…kappa lambda mu', '```', '</a>'));
});

test("keeps components and an author's tags whole, and reports what it cut", async () => {
  const source = lines(
    '<Section id="all"><Truncate maxTokens={40}>',
    '  <doc>',
    '    {data.words}',
    '  </doc>',
    '  <Section id="late">Never seen.</Section>',
    '</Truncate></Section>',
  );
  const result = await (await P.compilePrompt(source)).renderWithMeta({ words }, { tokenizer });
  expect(result.text).toBe(lines('<all>', '  <doc>', '    alpha beta gamma…', '  </doc>', '</all>'));
  expect(result.outline).toMatchObject([
    { id: 'all', status: 'shortened' },
    { id: 'late', status: 'dropped' },
  ]);
});

test('does not count the whole of a long text', () => {
  let counted = 0;
  const counting = (text) => {
    counted += text.length;
    return o200k_base(text);
  };
  const text = P.renderSync(P.Truncate({ maxTokens: 100, children: `${words} `.repeat(50_000) }), {
    tokenizer: counting,
  });
  expect(o200k_base(text)).toBeGreaterThan(95);
  expect(o200k_base(text)).toBeLessThanOrEqual(100);
  expect(counted).toBeLessThan(20_000);
});

test.each([
  ['<Truncate>a</Truncate>', 'invalid-prop'],
  ['<Truncate maxTokens={1} keep="both">a</Truncate>', 'invalid-prop'],
])('%s is refused', async (source, code) => {
  expect(await errorOf(mdx(`\n${source}`))).toMatchObject({ code, line: 2 });
});

test('fits every budget, with tags and fences balanced', () => {
  const word = fc.constantFrom('a', 'bc def', 'long-word-here', '😀😀', 'x\ny', '中文');
  const { markup } = fc.letrec((tie) => ({
    markup: fc.oneof(
      { maxDepth: 3 },
      word,
      word.map((code) => `\n\`\`\`js\n${code}\n\`\`\`\n`),
      tie('markup').map((inner) => `<v>${inner}</v>`),
      fc.tuple(tie('markup'), tie('markup')).map((pair) => pair.join(' ')),
    ),
  }));
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      markup,
      word.map((code) => <P.Code>{code}</P.Code>),
      tie('tree').map((inner) => <t>{inner}</t>),
      tie('tree').map((inner) => <P.Section id="s">{inner}</P.Section>),
      fc.tuple(tie('tree'), tie('tree')).map(([a, b]) => P.text`one\n<f>\n${a}\n</f>\n${b}`),
    ),
  }));
  const property = fc.property(tree, fc.constantFrom('start', 'end', 'middle'), (children, keep) => {
    const whole = P.renderSync(children);
    for (let budget = 0; budget <= whole.length; budget += 3) {
      const text = cut(children, budget, keep);
      expect(text.length).toBeLessThanOrEqual(budget);
      expect(text).not.toContain('\ufffd');
      expect(text.match(/…/g)?.length ?? 0, text).toBe(text === whole || text === '' ? 0 : 1);
      expect((text.match(/^ *```(js)?$/gm)?.length ?? 0) % 2, text).toBe(0);
      expect(text.replace(/^ *```(js)?$/gm, ''), text).not.toContain('`');
      let tags = text.replace(/[^<>/tsfv]|(?<![</])[tsfv]/g, '');
      for (let last; last !== tags; tags = tags.replace(/<(.)><\/\1>/, '')) last = tags;
      expect(tags, text).toBe('');
    }
  });
  fc.assert(property, { seed: 4, numRuns: 250 });
});
