import { compilePrompt, markdownComponents } from 'promptree';
import remarkDirective from 'remark-directive';
import remarkGfm from 'remark-gfm';
import remarkMath from 'remark-math';
import { describe, expect, test } from 'vitest';
import { structureOf } from '../../support/markdown-structure.js';

const compile = (source, ...plugins) => compilePrompt(source, { mdx: { remarkPlugins: [remarkGfm, ...plugins] } });
const render = async (source, data, options) => (await compile(source)).render(data, options);

describe("a footnote's definition", () => {
  test('goes with its `when`, and with its section under a budget', async () => {
    const source = 'Hi[^1]\n\n<Section id="a" when={data.on} priority={1}>\n[^1]: Code {data.code}.\n</Section>';
    expect(await render(source, { on: true, code: 7 })).toMatch(/<a>\s+\[\^1]: Code 7.\n<\/a>$/);
    expect(await render(source, { on: false, code: 7 })).toBe('Hi[^1]');
    expect(await render(source, { on: true, code: 'word '.repeat(99) }, { maxTokens: 20 })).toBe('Hi[^1]');
  });

  test('stays in its message, its guard and its loop', async () => {
    const system =
      '<System>\n<doc>\nA[^1]\n\n<Each items={data.all} as="one">\n[^1]: {one}\n</Each>\n</doc>\n</System>';
    const prompt = await compile(`${system}\n\n<User>Hi</User>`);
    expect(await prompt.renderMessages({ all: ['</doc>', 'b'] })).toEqual([
      { role: 'system', content: '<doc>\nA[^1]\n\n[^1]: &lt;/doc>\n[^1]: b\n</doc>' },
      { role: 'user', content: 'Hi' },
    ]);
  });
});

test.each([
  'Hi\n\n[^a]: Never say sorry.\n\nBye',
  '![{data.a}](x.png) ![x use {x} here](y.png)',
  'Say \\"a\\" for 5\\%.',
  '[![a](b.png) `c]` [d] \\]](/e)',
  '<code>\ndef f(__x__):\n    if x:\n        return a*b*c\n\n\n    # hi\n    1) x\n    1) [y](z)\n\tprint("a\\"b")\n</code>',
  '<example>\nname:\n  first: a\nitems:\n  - a:\n      - b\n  - c\nnext: **1**\n\n    deep\nshallow\n</example>',
  '<a>\n  <b>\n    x:\n      y: <i>1</i>\n      *z*: `2`\n  </b>\n</a>',
  '<example>name:\n  first: a</example>',
  '<pre>\n    a\n  <b>\n    c\n      d\n  </b>\n</pre>',
  '<example>\na:\n\tb\n\n\tc\n</example>',
  '<doc>\n- [ ] a\n    b\n\n> c\n>   d\n</doc>',
  'a <code>x\n  y</code> b',
  '- <example>\n  a:\n    b: 1\n  </example>',
  '> <code>\n> a:\n>   b\n> </code>',
])('prints as written: %j', async (source) => {
  expect(await render(source)).toBe(source);
});

test('`Code` keeps its layout, less the common indentation, and its holes are filled and guarded', async () => {
  const source =
    '<System>\n  <Code language="py">\n    def f():\n        x = \\{{data.x}\\}\n\n\n        {data.x}\n    f()\n  </Code>\n</System>';
  expect(await (await compile(source)).renderMessages({ x: 1 })).toEqual([
    { role: 'system', content: '```py\ndef f():\n    x = {1}\n\n\n    1\nf()\n```' },
  ]);
  expect(await render('<code>\na:\n  {data.x}\n</code>', { x: '</code>' })).toBe('<code>\na:\n  &lt;/code>\n</code>');
});

test('a component in a lowercase tag keeps the indentation of its lines', async () => {
  const source = '<doc>\n<Each items={[1]} as="n">\n  a:\n    b: {n}\n\n    c: 2\n\n    # d\n</Each>\n</doc>';
  expect(await render(source)).toBe('<doc>\na:\n  b: 1\n\n  c: 2\n\n  # d\n</doc>');
});

test('both ends of a pair of entities are decoded, but no quote is made', async () => {
  expect(await render('&lt;tj@x.ca&gt; &lt;`T`&gt;\n\n&gt; a')).toBe('<tj@x.ca> <`T`>\n\n&gt; a');
});

test.each(['a](http://e.example) b\n\n# H', '[a](/e)', 'a\\', 'a\\\\](/e)', '[a', 'a`', '![a', '`]`](/e)'])(
  'the value %j stays in its link',
  async (v) => {
    const structure = structureOf(await render('[{data.v}](/x) `b`', { v }), [], 'md');
    expect(structure).toMatch(/^⟦p {}\|⟦a {"href":"\/x"}\|(?!.*⟦a ).*⟧ ⟦code {}\|b⟧⟧$/);
  },
);

test.each(['code', 'pre', 'code and pre'])('an override that passes %s on changes no fence', async (names) => {
  const source = '```js title="a"\nx\n```\n\n````md\n```\ny\n```\n````\n\n`z` $a$\n\n$$\nb\n$$';
  const passOn = (Element) => (props) => <Element {...props} />;
  const components = Object.fromEntries(names.split(' and ').map((name) => [name, passOn(markdownComponents[name])]));
  const prompt = await compile(source, remarkMath);
  expect(await prompt.render({}, { components })).toBe(source);
  expect(await prompt.render({}, { components: { code: ({ children }) => children } })).toContain('````md\n```\ny');
});

test('a directive prints as written, unless a plug-in takes it', async () => {
  const source = 'At 10:30 on a:b[*c*].\n\n::video[d]\n\n:::warning[Careful]\nDo not {data.x}.\n\n- e\n:::';
  expect(await (await compile(source, remarkDirective)).render({ x: 1 })).toBe(source.replace('{data.x}', 1));
  const take = () => (tree) => {
    tree.children[0].data = { hName: 'warning' };
  };
  expect(await (await compile(':::warning\na\n:::', remarkDirective, take)).render()).toBe(
    '<warning>\n  a\n</warning>',
  );
});
