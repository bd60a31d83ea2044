import { compilePrompt, loadPrompt } from 'promptree';
import { expect, test } from 'vitest';
import { numbersAsTyped } from '../../src/node/files/numbers-as-typed.js';
import { textCase } from '../../src/tools/preview/cases.js';
import { cli, projectWith } from '../support/cli.js';

test.each([undefined, {}])('a number in front matter prints as typed, with mdx: %j', async (mdx) => {
  const prompt = await compilePrompt('---\na: {p: 12.50}\n---\n{frontmatter.a.p} {frontmatter.a.p + 1}', { mdx });
  expect([await prompt.render(), prompt.meta.a.p]).toEqual(['12.50 13.5', 12.5]);
});

test("a preview's case warns each time, and its numbers pass the schema of an inner prompt", async () => {
  const at = projectWith({
    'a.mdx': "import B from './b.mdx';\n\n{data.p} <B list={[data.p]} />",
    'b.mdx': '---\nschema:\n  list: number[]\n---\n{data.list[0]}',
  });
  const one = textCase('data', 'p: 12.50\nq: a #1');
  const warnings = [];
  await one.data((warning) => warnings.push(warning));
  const data = await one.data((warning) => warnings.push(warning));
  expect(await (await loadPrompt(at('a.mdx'))).render(numbersAsTyped(data))).toBe('12.50 12.5');
  expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/^data:2:6: YAML reads/)));
});

test("`check` warns of a `#` in a test file, and accepts a site's components", () => {
  const at = projectWith({
    'promptree.config.json': '{"mdx": "mdx.config.js"}',
    'mdx.config.js': 'export const sitePages = true;',
    'prompts/a.mdx': 'import { Tabs } from \'@site/ui\';\n\n<Callout title="A"><Tabs.Tab>b</Tabs.Tab></Callout>',
    'prompts/a.ptest': 'test_cases:\n  - name: a\n    assertions:\n      - contains: b #9',
  });
  const { findings } = JSON.parse(cli(['check', '--json'], { cwd: at() }).stdout);
  expect(findings.map(({ code }) => code)).toEqual(['yaml-comment']);
});
