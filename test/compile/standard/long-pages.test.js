import { createProcessor } from '@mdx-js/mdx';
import fc from 'fast-check';
import { compilePrompt } from 'promptree';
import remarkGfm from 'remark-gfm';
import { expect, test } from 'vitest';
import { Source } from '../../../src/compile/source.js';
import { parseInPieces } from '../../../src/compile/standard/parse-in-pieces.js';

const BLOCKS = [
  '# Title',
  'Under\n===',
  'A [link][Far  Away], a [^note], [none] and {data.a /* c */}.',
  '[far away]: /there',
  '[^note]: Said.\n\n    Twice.',
  '- a\n\n- b\n  - c',
  '3. x\n4. y',
  '> q\nlazy\n>\n> - [far\n> away]',
  '```js\na\n\n<b>\n\n```',
  '<Box a={[1,\n\n2]} {...data}>\n\n<in>\n\n- i\n\n</in>\n\n</Box>',
  '{\n1\n\n+ 2\n}',
  '| a | b |\n| - | - |\n| 1 | 2 |',
  '---',
  '  indented',
];

test('a page that is parsed in pieces has the tree of the whole page', () => {
  const processor = createProcessor({ remarkPlugins: [remarkGfm] });
  const pages = fc.array(fc.tuple(fc.constantFrom(...BLOCKS), fc.constantFrom('\n\n', '\n\n\n')), {
    minLength: 25,
    maxLength: 40,
  });
  const property = fc.property(pages, fc.integer({ min: 10, max: 50 }), (parts, pieceSize) => {
    const text = parts.flat().join('');
    const lengths = [];
    const parse = (value) => lengths.push(value.length) && processor.parse(value);
    const tree = parseInPieces(new Source('a.mdx', text), { text, parse, lineOf: ({ line }) => line ?? 1, pieceSize });
    expect(JSON.stringify(tree)).toBe(JSON.stringify(processor.parse(text)));
    expect(lengths.length).toBeGreaterThan(1);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

const filler = `${'word '.repeat(200)}end\n\n`.repeat(40);
const render = async (source, mdx = {}) => (await compilePrompt(source, { path: '/a.mdx', mdx })).render({});

test('a long page prints whole, and an export may name an import from far above', async () => {
  const source = `import { User } from 'promptree';\n\n${filler}export { User };\n\n<a>\n\n${filler}</a>`;
  expect((await render(source)).match(/end/g)).toHaveLength(80);
});

test.each([
  ['{data.a.b()}', 'threw'],
  ['{1 +}', 'syntax'],
  ['<open>', 'syntax'],
  ['</shut>', 'syntax'],
])('%s deep in a long page is reported at its line', async (fault, code) => {
  await expect(render(`---\nname: a\n---\n${filler}${fault}\n\n${filler}`)).rejects.toMatchObject({ code, line: 84 });
});

test('a block that is longer than `maxBlockSize` is refused at its line', async () => {
  const source = `Start\n\n<a>\n\n${filler}</a>\n\nEnd`;
  await expect(render(source, { maxBlockSize: 10_000 })).rejects.toMatchObject({ code: 'limit', line: 3 });
  expect(await render(source, { maxBlockSize: 50_000 })).toMatch(/<\/a>\n\nEnd$/);
  await expect(render('a', { maxBlockSize: '1' })).rejects.toMatchObject({ code: 'invalid-option' });
});
