import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useEditor } from './project.js';

const editor = useEditor(
  {
    'promptree.config.json': '{ "mdx": "mdx.mjs" }',
    'mdx.mjs': 'export default {};',
    'math/promptree.config.json': '{ "mdx": "mdx.mjs" }',
    'math/mdx.mjs': `import { writeFileSync } from 'node:fs';
writeFileSync(new URL('ran', import.meta.url), '');
export const remarkPlugins = ['remark-math'];`,
  },
  { typescript: 'typescript' },
);
const HEAD = '---\nschema:\n  name: string\n---\n\n';

async function found(name, text, isAwaited) {
  editor.write(name, text);
  return (await editor.diagnostics(name, isAwaited)).map(({ code, text }) => `${code} ${text}`);
}

test("with the config's `mdx`, findings are those of standard MDX", async () => {
  expect(await found('prompts/a.mdx', 'In <50 words.')).toEqual([expect.stringMatching(/^syntax /)]);
  const text = `${HEAD}# 😀 *{data.nme}*\n\n{[0, 1]} {data.name}`.replaceAll('\n', '\r\n');
  expect(await found('prompts/a.mdx', text)).toEqual(['undeclared-field nme']);
  expect(await editor.labels(`${HEAD}{data.‸`)).toEqual(['name']);
});

test('plug-ins are not run, so what they could change is not reported', async () => {
  const text = `${HEAD}$\\frac{a}{b}$ {data.nme} {data.name.nope}`;
  expect(await found('math/prompts/a.mdx', text, (now) => now.length > 1)).toEqual([
    'undeclared-field nme',
    'TS2339 nope',
  ]);
  expect(existsSync(join(editor.folder, 'math/ran'))).toBe(false);
});
