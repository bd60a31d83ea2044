// Each example of the CommonMark specification is compiled as standard MDX and rendered. What comes out must parse to the
// tree that went in.
import spec from 'commonmark-spec';
import { compilePrompt } from 'promptree';
import remarkGfm from 'remark-gfm';
import { describe, expect, test } from 'vitest';
import { structureOf } from '../../support/markdown-structure.js';
import { errorOf } from '../../support/prompts.js';

/** The examples that do not keep their structure, by why. */
const LISTED = {
  '`&quot;` prints as a quotation mark, which here completes a link': [41],
  'a lazy line of a quote gets its `>`, and here `===` then underlines a heading': [93],
  'two rules at the start of a file are empty front matter': [98],
  'a fence is of backticks, so those in the words after its language become spaces': [146],
  'a capitalised tag is a component that nothing defines, as in stock MDX': [152, 163],
  "the line breaks in a link's title become spaces": [196],
};

const examples = spec.tests.map(({ number, markdown }) => ({ number, markdown: markdown.replaceAll('→', '\t') }));

describe.each([
  ['CommonMark', []],
  ['CommonMark with GFM', [remarkGfm]],
])('%s', (_, remarkPlugins) => {
  const render = async (markdown) => (await compilePrompt(markdown, { mdx: { remarkPlugins } })).render();

  test('every example that stock MDX accepts keeps its structure, or is listed', { timeout: 120_000 }, async () => {
    const changed = [];
    let accepted = 0;
    for (const { number, markdown } of examples) {
      const structure = structureOf(markdown, remarkPlugins, 'mdx');
      if (structure === undefined) {
        expect((await errorOf(render(markdown))).code, `example ${number}`).toBe('syntax');
        continue;
      }
      accepted++;
      const printed = await render(markdown).catch((error) => `Error: ${error.problem}`);
      // What holds no JSX must read the same to a plain CommonMark parser.
      if (structureOf(printed, remarkPlugins, /⟦(<|mdx)/.test(structure) ? 'mdx' : 'md') !== structure)
        changed.push({ number, markdown, printed });
    }
    const listed = Object.values(LISTED).flat();
    expect(changed.filter(({ number }) => !listed.includes(number))).toEqual([]);
    expect(changed.map(({ number }) => number)).toEqual(listed.sort((a, b) => a - b));
    expect(accepted).toBe(574);
  });
});
