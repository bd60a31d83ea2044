import commonmark from 'commonmark-spec';
import { decodeHTMLStrict } from 'entities/decode';
import fc from 'fast-check';
import { PromptError } from 'promptree';
import { expect, test } from 'vitest';
import { mdx } from '../support/prompts.js';

const outcome = (source) => mdx(source, { a: 'A', list: [1, 2] }).catch((error) => error);

test('any text renders, or gives an error at a place in it', () => {
  const pieces = [
    ...'{}<>/`\\"\'=&;.,:()[]!$#*-_ \t\n\n\r\0é😀\ud800',
    ...['```', '~~~', '---\n', '<!--', '-->', '{/*', '*/}', '&amp;', '&#0;', '${', '=>', '...', '?.', '<>', '</>'],
    ...[
      '<a>',
      '</a>',
      '<a b=',
      '<a ',
      '/>',
      '<Section>',
      '</Section>',
      '<Section when=',
      '<Each items={data.list} as="x">',
      '</Each>',
    ],
    ...[
      '{data.a}',
      '{x}',
      'data.',
      'a',
      'await ',
      'import ',
      'import a from ',
      'export const b = ',
      'export default ',
      'schema: ',
    ],
    ...[
      '<Truncate maxTokens={3}>',
      '</Truncate>',
      '<OneOf>',
      '</OneOf>',
      '<User>',
      '</User>',
      '<Item>',
      '</Item>',
      '_pt',
      'this',
    ],
  ];
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }),
    async (parts) => {
      const source = parts.join('');
      const result = await outcome(source);
      if (typeof result === 'string') return result.isWellFormed();
      expect(result).toBeInstanceOf(PromptError);
      expect(result.line).toBeLessThanOrEqual(source.split(/\r\n?|\n/).length);
      expect(result.column).toBeGreaterThan(0);
      // What the author's own JavaScript throws is a TypeError. A SyntaxError would be the compiler's fault.
      expect(result.cause).not.toBeInstanceOf(SyntaxError);
    },
  );
  return fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 8),
    numRuns: Number(process.env.FUZZ_RUNS ?? 4000),
  });
}, 0);

test('every example of the CommonMark specification prints as written, unless a rule says otherwise', async () => {
  const unescaped = (text) => text.replace(/\\([<>{}`])/g, '$1');
  // The examples that a rule changes, by their numbers in the specification.
  const rules = [
    [[12, 102, 493, 603], unescaped],
    [[14], (text) => decodeHTMLStrict(unescaped(text))],
    [[25, 26, 27, 32, 33, 36, 37, 38, 39, 40, 41, 503, 506], decodeHTMLStrict],
    [[98], () => ''], // Empty front matter.
    [[152, 163], () => 'unknown-component'],
  ];
  expect(commonmark.tests.length).toBeGreaterThan(650);
  for (const { markdown, number } of commonmark.tests) {
    const source = markdown.replaceAll('→', '\t');
    const written = source.replace(/^([ \t]*\n)+|(\n[ \t]*)+$/g, '');
    const rule = rules.find(([numbers]) => numbers.includes(number))?.[1];
    const result = await outcome(source);
    expect(result.code ?? result, `example ${number}`).toBe(rule ? rule(written) : written);
  }
});
