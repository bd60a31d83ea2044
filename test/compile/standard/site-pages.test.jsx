import { compilePrompt, loadPrompt } from 'promptree';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/prompts.js';

const mdx = { sitePages: true };
const page = async (source, components) =>
  (await compilePrompt(source, { path: '/a.mdx', mdx, components })).renderWithMeta({ who: 'Ada' });

test.each([
  ['<Callout title="Careful">\n  One {data.who}.\n\n  - a\n</Callout>\n\nEnd', '**Careful**\n\nOne Ada.\n\n- a\n\nEnd'],
  ['<Note>One.</Note>\n<Note>Two.</Note>', 'One.\n\nTwo.'],
  ['A <Badge text="new" /> <Tip title="x">y</Tip>, <Link href="/a">go</Link>.', 'A new **x** y, [go](/a).'],
  ['<Tabs>\n  <Tabs.Tab label="npm">a</Tabs.Tab>\n</Tabs>', '**npm**\n\na'],
  ['<Code code="a < b" lang="js" />', '```js\na < b\n```'],
  ['<Code code="a" />', '```\na\n```'],
  ['<Image src="/b.png" alt="A wheel" />', '![A wheel](/b.png)'],
  ['<Card title="C" href="/c" description="D" />', '**[C](/c)**\n\nD'],
  ['<Card title="C" when={false}>no</Card>\n\nyes', 'yes'],
  ["import { Purpose } from 'promptree';\n\n<Purpose>a</Purpose>", '<purpose>a</purpose>'],
  ['export const tree = <Tree.File name="a" />;\n\n{tree}', '**a**'],
  ['export const Own = ({ n }) => <Note>{n + 1}</Note>;\n\n<Own n={1} />', '2'],
])('%j prints', async (source, text) => {
  expect((await page(source)).text).toBe(text);
});

test('each stand-in and each import that is left out gives a warning at its line', async () => {
  const source =
    "import { Image } from '@site/ui';\nimport pic from './a.png';\n\n<Image src={pic} alt=\"A\" width={3} />";
  const { text, warnings } = await page(source);
  expect(text).toBe('A');
  expect(warnings).toEqual([
    expect.stringMatching(/a\.mdx:1:1: '@site\/ui' is not imported/),
    expect.stringMatching(/a\.mdx:2:1: '\.\/a\.png' is not imported/),
    expect.stringMatching(/a\.mdx:4:1: There is no component <Image>.* do not print: width\./),
  ]);
  expect((await page(`${source}\n\n{/* promptree-ignore-file stand-in skipped-import */}`)).warnings).toEqual([]);
});

test('a component that is given takes the place of the stand-in, and gets only the props that were written', async () => {
  const Tip = (props) => Object.keys(props).join();
  expect((await page('import { Tip } from \'@site/ui\';\n\nA <Tip a="1" />', { Tip })).text).toBe('A a');
});

test('an import that prose needs still loads, or fails at its line', async () => {
  const at = folderWith({
    'a.mdx': "import B from './b.mdx';\nimport { n } from './n.js';\n\n<B x={n} />\n\n<Note title={n} />",
    'b.mdx': '<Note>{props.x}</Note>',
    'n.js': "export const n = 'seven';",
  });
  expect((await (await loadPrompt(at('a.mdx'), { mdx })).renderWithMeta()).text).toBe('seven\n\n**seven**');
  await expect(page("import { n } from '@site/ui';\n\n{n}")).rejects.toMatchObject({ code: 'import', line: 1 });
});

test.each(['```ts title="List<T>"\na\n```', '```\na\n```'])('the fence %j prints as written', async (source) => {
  expect(await (await compilePrompt(source, { mdx: {} })).render()).toBe(source);
});
