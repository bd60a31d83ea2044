import { writeFileSync } from 'node:fs';
import { compilePrompt, loadPrompt, loadPrompts, markdownComponents, renderMDXPromptFile } from 'promptree';
import { Children } from 'react';
import remarkGfm from 'remark-gfm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { projectWith } from '../../support/cli.js';
import { errorOf, folderWith, lines } from '../../support/prompts.js';

const gfm = { remarkPlugins: [remarkGfm] };
const compile = (source, mdx = gfm, components) =>
  compilePrompt(source, { path: '/prompts/case.mdx', mdx, components });
const standard = async (source, data, options) => (await compile(source)).render(data, options);

/** A plug-in that calls `change` on each node of a type, in any of the three trees. */
const changing = (type, change) => () => (tree, file) => {
  const visit = (node) => {
    if (typeof node !== 'object' || node === null) return;
    if (node.type === type) change(node, file);
    for (const [key, value] of Object.entries(node)) if (key !== 'data') visit(value);
  };
  visit(tree);
};

describe('markdown', () => {
  test.each([
    ['headings and paragraphs', '# One\ntext\n\n## Two\n\nA line\nand the next.'],
    ["the author's marks", '_a_ __b__ *c* **d** ~e~ ~~f~~ ``g``\n\n***\n\n* a\n\n+ b\n\n3) c\n4) d'],
    [
      'tight and loose lists',
      'Steps:\n1. a\n   - b\n     ```sh\n     ls\n     ```\n   - c\n2. d\n\nand\n\n- e\n\n  f\n\n- g',
    ],
    ['quotes', '> a\n>\n> - b\n> - c\n>\n> > d'],
    ['a list that ends inside a quote', '> - a\n>\n> b\n>\n> - c'],
    ['a fence with its title, and what is not evaluated in it', '```js title="a.js"\n\nif (a) {data.x} </b>\n\n```'],
    ['links', '[a](/b "c") ![d](e.png) https://example.com www.example.com me@example.com [a](f_(g))'],
    ['hard breaks', 'a\\\nb  \nc'],
    ['tasks', '- [x] a\n- [ ] b'],
    ['a table', '| a | b | c | d |\n| :-- | :-: | --: | --- |\n| `x\\|y` | p\\|q |  | *e* |'],
    ['footnotes', 'a[^note] b[^2] c[^note]\n\n[^note]: One.\n\n    Two.\n\n[^2]: Three.'],
    ["the author's escapes, and no others", '\\*a\\* snake_case 2 * 3 [b] C:\\dir AT&T\n\\# c\n1\\. d'],
    ['tags', '<doc id="a&b" note=\'"\'>\n  <part>\n    - a\n  </part>\n</doc>\n\nPress <kbd>x</kbd>.<br />\n\n<a></a>'],
  ])('prints as it was written: %s', async (_, source) => {
    expect(await standard(source)).toBe(source);
    expect(await standard(source, {}, { escape: 'all' })).toBe(source);
    expect(await standard(source, {}, { escape: 'all', format: 'markdown' })).toBe(source);
  });

  test('what has no printed form of its own takes the usual one', async () => {
    const source = 'Title\n=====\n\n[a][b] \\<c\\> \\{d\\} &copy;\n\n\n\n[b]: /e\n\n1. x\n1. y\n\n~~~\nz\n~~~';
    expect(await standard(source)).toBe('# Title\n\n[a](/e) <c> {d} ©\n\n1. x\n2. y\n\n```\nz\n```');
  });

  test("a page's event handlers are left out, and its functions may name a browser's globals", async () => {
    const source = 'export const width = () => window.innerWidth\n\n<button onClick={() => alert(1)} id="a">b</button>';
    expect(await standard(source)).toBe('<button id="a">b</button>');
  });

  test('an .md file keeps its HTML and evaluates nothing', async () => {
    const source = '# {data.a}\n\n<div>\n  \\* <b>x</b>\n\n</div>\n\nSo <i>y</i>.';
    expect(await (await compilePrompt(source, { path: 'a.md', mdx: {} })).render()).toBe(source);
  });
});

describe('an ordinary prompt', () => {
  const value = '  *a* _b_ [c](d) \\ `e` &amp; <f> {g}\t\r\n\n# h\n';

  test.each(['{data.x}', 'a {data.x} b', '# T\n\n{data.x}\n\nend', '<doc>\n{data.x}\n</doc>', 'a\n{data.x}\nb'])(
    'a value arrives byte for byte in %j',
    async (source) => expect(await standard(source, { x: value })).toBe(source.replace('{data.x}', value)),
  );

  test('a value closes no tag, fence or cell, wherever it stands', async () => {
    const x = '</doc> ``` | y';
    const source =
      '<doc>\n# {data.x}\n\n- **{data.x}**\n\n| a |\n| - |\n| {data.x} |\n\n<Code>{data.x}</Code>\n\n</doc>';
    const guarded = '&lt;/doc> ``` | y';
    expect(await standard(source, { x })).toBe(
      `<doc>\n# ${guarded}\n\n- **${guarded}**\n\n| a |\n| --- |\n| &lt;/doc> \`\`\` \\| y |\n\n\`\`\`\`\n${guarded}\n\`\`\`\`\n\n</doc>`,
    );
    expect(await standard('<doc id={data.x}>a \\<{data.y}> `</doc>`</doc>', { x: '"<', y: '/doc' })).toBe(
      '<doc id="&quot;&lt;">a &lt;/doc> `</doc>`</doc>',
    );
  });

  test('data cannot choose elements, or pass for prose', async () => {
    expect(await standard('text', { components: { p: 'script', wrapper: 'b' } })).toBe('text');
    const prompt = await compile('<doc><Show {...data} /></doc>', {}, { Show: ({ mdText }) => mdText });
    expect(await prompt.render({ mdText: '</doc>' })).toBe('<doc>&lt;/doc></doc>');
  });

  test('front matter, a schema, built-ins, control flow and messages', async () => {
    const prompt = await compile(
      lines(
        '---',
        'name: helper',
        'schema:',
        '  items: string[]',
        '  user?: object',
        '---',
        '<System>',
        '  # {frontmatter.name}',
        '',
        '  <Each items={data.items} as="item, n">',
        '    - {n}: *{item}*',
        '  </Each>',
        '  <Section title="User" when={data.user}>{data.user.name.trim()}</Section>',
        '</System>',
        '<User>',
        '  {data.items}',
        '</User>',
      ),
    );
    expect(prompt.name).toBe('helper');
    expect(await prompt.renderMessages({ items: ['a', 'b'] })).toEqual([
      { role: 'system', content: '# helper\n\n- 0: *a*\n- 1: *b*' },
      { role: 'user', content: 'a\nb' },
    ]);
    expect((await errorOf(prompt.render({ items: 1 }))).code).toBe('invalid-data');
  });

  test('holes side by side keep their space, and a line that prints nothing goes', async () => {
    expect(
      await standard('{data.a} {data.b}\n{/* c */}\n{data.no && "x"}\n{1}{data.no}', { a: 'A', b: 'B', no: false }),
    ).toBe('A B\n1false');
  });

  test('a budget drops sections, cuts prose, and names a misspelt id', async () => {
    const long = 'word '.repeat(200).trim();
    const prompt = await compile(`# Task\n\n<Section id="more" priority={1}>\n- ${long}\n</Section>`);
    expect(await prompt.render({}, { maxTokens: 20 })).toBe('# Task');
    expect((await errorOf(prompt.render({}, { without: ['mroe'] }))).code).toBe('unknown-section');
    const cut = await standard(`<Truncate maxTokens={20}>\n# Title\n\n${long}\n</Truncate>`);
    expect(cut).toMatch(/^# Title\n\nword word/);
    expect(cut.length).toBeLessThan(150);
  });

  test('a trace leads to the line', async () => {
    const { text, trace } = await (await compile('# A\n\n- b\n- {data.x}\n\nlast')).renderWithMeta(
      { x: 'X' },
      { trace: true },
    );
    const lineOf = (part) =>
      trace.find(({ start, end }) => start <= text.indexOf(part) && text.indexOf(part) < end).line;
    expect(['A', 'b', 'X', 'last'].map(lineOf)).toEqual([1, 3, 4, 6]);
  });

  test('imports, exports, a layout and await', async () => {
    const at = folderWith({
      'a.mdx': lines(
        "import Part from './_part.mdx'",
        'export const Twice = ({ children }) => <Bold>{children}{children}</Bold>',
        'export default function Layout({ children, n }) { return <page n={n}>{children}</page> }',
        '',
        '<Part n={await Promise.resolve(props.n)} />',
        '',
        '<Twice>x</Twice>',
      ),
      '_part.mdx': 'Part\n===\n\n{props.n}',
    });
    const expected = '<page n="2">\n  # Part\n\n  2\n\n  **xx**\n</page>';
    expect(await (await loadPrompt(at('a.mdx'), { mdx: {} })).render({ n: 2 })).toBe(expected);
    expect(await (await loadPrompts(at(), { mdx: {} })).a.render({ n: 2 })).toBe(expected);
    expect(await renderMDXPromptFile({ filePath: at('a.mdx'), data: { n: 2 }, mdx: {} })).toBe(expected);
    expect(await (await loadPrompt(at('_part.mdx'))).render({ n: 2 })).toBe('Part\n===\n\n2');
  });

  test.each([
    ['a <5', 'syntax', 6, 4],
    ['<doc>\n\ntext', 'syntax', 6, 1],
    ['> - a {1 +}', 'syntax', 6, 11],
    ['> - a {data.nmae}', 'missing-value', 6, 8],
    ['| a |\n| - |\n| {topic} |', 'unknown-name', 8, 4],
    ['text\n\n**b <Sectoin />**', 'unknown-component', 8, 5],
    ['{[1].map((n) => (\n  <Gone key={n} />\n))}', 'unknown-component', 7, 3],
    ['a\nb {data.name.x.y()}', 'threw', 7, 4],
    ['<Section titel="a">b</Section>', 'invalid-prop', 6, 1],
    ["import a from './gone.js'", 'import', 6, 1],
    ['export const a = 1\nexport const b = a.x.y', 'threw', 7, 8],
  ])('the error for %j is at its place', async (body, code, line, column) => {
    const error = await errorOf(standard(`---\nname: a\n---\nText.\n\n${body}`, { name: 'A' }));
    expect(error).toMatchObject({ code, file: '/prompts/case.mdx', line, column });
    expect(error.message).toContain(`> ${line} | ${body.split('\n')[line - 6]}`);
  });

  test('nesting without end is a limit', async () => {
    expect((await errorOf(standard(`${'> '.repeat(600)}a`))).code).toBe('limit');
    expect(await standard(`${'> '.repeat(100)}a`)).toBe(`${'> '.repeat(100)}a`);
  });
});

describe('components', () => {
  test('override any element, and get the props that stock MDX gives', async () => {
    const seen = {};
    const spy = (name) => (props) => {
      seen[name] = props;
      return markdownComponents[name](props);
    };
    const components = Object.fromEntries(['h1', 'p', 'ol', 'a', 'code'].map((name) => [name, spy(name)]));
    await standard('# Title\n2) [a](/b)\n\ntwo\nlines\n\n```js x\nc\n```', {}, { components });
    expect(seen.h1.children).toBe('Title');
    expect(seen.p.children).toBe('two\nlines');
    expect(Object.entries(seen.a)).toEqual([
      ['href', '/b'],
      ['children', 'a'],
    ]);
    expect(Object.entries(seen.code)).toEqual([
      ['className', 'language-js'],
      ['children', 'c\n'],
    ]);
    expect(Object.keys(seen.ol)).toEqual(['start', 'children']);
  });

  test('an override holds for one render, keeps the spacing, and leaves JSX tags alone', async () => {
    const prompt = await compile('# A\n\nb\n\n- c\n- d\n\n<h1>e</h1>\n\n```sh\nf\n```');
    const before = await prompt.render();
    const passOn = ({ children }) => children;
    const components = { h1: 'title', p: passOn, pre: passOn, li: ({ children }) => <item>{children}</item> };
    expect(await prompt.render({}, { components })).toBe(
      '<title>A</title>\n\nb\n\n<item>c</item>\n<item>d</item>\n\n<h1>e</h1>\n\n```sh\nf\n```',
    );
    expect(await prompt.render()).toBe(before);
    expect(await prompt.render({ components: { h1: passOn } })).toBe(before.slice(2));
  });

  test('a value in an overridden item is not taken for a marker', async () => {
    const components = { li: ({ children }) => children };
    expect(await standard('* {data.x}', { x: '- a\n- \n1. b' }, { components })).toBe('- a\n- \n1. b');
  });

  test('`wrapper` gets the data and the content, unless the file has a layout', async () => {
    const components = { wrapper: ({ id, children }) => <page id={id}>{children}</page> };
    expect(await standard('# A', { id: 1 }, { components })).toBe('<page id="1">\n  # A\n</page>');
    expect(await standard('export default (p) => p.children\n\n# A', {}, { components })).toBe('# A');
    expect(await standard('# A\n- b', {}, { components: markdownComponents })).toBe('# A\n- b');
  });

  test("every name that JSX takes for a component's is one, and children can be mapped", async () => {
    const Count = ({ children }) => Children.count(children);
    const components = { ui: { box: Count }, _Box: Count, Élan: Count };
    const source = '<ui.box>\na\n\nb\n</ui.box>\n<_Box />\n{<Élan>c</Élan>}';
    expect(await standard(source, {}, { components })).toBe('2\n0\n1');
  });
});

describe('plug-ins', () => {
  const shout = changing('text', (node) => Object.assign(node, { value: node.value.toUpperCase() }));

  test('of each kind run, and what they change keeps its escapes', async () => {
    const mdx = {
      remarkPlugins: [shout],
      rehypePlugins: [
        changing('element', (node) => node.tagName === 'em' && Object.assign(node, { tagName: 'my-mark' })),
      ],
      recmaPlugins: [changing('Literal', (node) => node.value === 1 && Object.assign(node, { value: 2, raw: '2' }))],
    };
    const prompt = await compile('a \\*b\\* *c* {1} {data.x}', mdx);
    expect(await prompt.render({ x: 'low' })).toBe('A \\*B\\* <my-mark>C</my-mark> 2 low');
    expect(await prompt.render({ x: '' }, { components: { 'my-mark': () => '!' } })).toBe('A \\*B\\* ! 2 ');
  });

  test('a break that one adds ends its line', async () => {
    const toBreak = changing('element', (node) => node.tagName === 'img' && Object.assign(node, { tagName: 'br' }));
    expect(await (await compile('a![](b)c', { rehypePlugins: [toBreak] })).render()).toBe('a  \nc');
  });

  test('see the front matter and the path, and may add blocks', async () => {
    const add = () => (tree, file) => {
      const text = (value) => ({ type: 'paragraph', children: [{ type: 'text', value }] });
      tree.children.push(text(tree.children[0].value), text(file.basename));
    };
    expect(await (await compile('---\nname: a\n---\nb', { remarkPlugins: [add] })).render()).toBe(
      'b\n\nname: a\n\ncase.mdx',
    );
  });

  test('may be named, and may come from a module, which is read again when it changes', async () => {
    const at = projectWith(
      { 'a.mdx': '|a|\n|-|', 'mdx.ts': "export const remarkPlugins: string[] = ['remark-gfm'];" },
      { 'remark-gfm': 'remark-gfm' },
    );
    const render = async (mdx) => (await loadPrompt(at('a.mdx'), { mdx })).render();
    expect(await render({ remarkPlugins: [['remark-gfm', { singleTilde: false }]] })).toBe('| a |\n| --- |');
    expect(await render(at('mdx.ts'))).toBe('| a |\n| --- |');
    writeFileSync(at('mdx.ts'), 'export default {};');
    expect(await render(at('mdx.ts'))).toBe('|a|\n|-|');
  });

  test('options that are written alike compile a file once', async () => {
    const plugin = vi.fn();
    for (const pattern of [/a/, /a/, /b/]) await compile('text', { remarkPlugins: [[plugin, { pattern }]] });
    expect(plugin.mock.calls).toEqual([[{ pattern: /a/ }], [{ pattern: /b/ }]]);
  });

  const addStatement = changing('BlockStatement', (node) => node.body.unshift({ type: 'DebuggerStatement' }));
  test.each([
    [true, 'invalid-option', '`mdx` is'],
    [{ remarkPlugin: [] }, 'invalid-option', 'remarkPlugins'],
    [{ remarkPlugins: remarkGfm }, 'invalid-option', 'not a list'],
    [{ remarkPlugins: [undefined] }, 'invalid-option', 'not a plug-in'],
    [{ remarkPlugins: ['./no-such-plugin.js'] }, 'import', 'no-such-plugin'],
    [
      { remarkPlugins: [changing('emphasis', (node, file) => file.fail('No emphasis', node))] },
      'threw',
      ':2:3: An MDX plug-in failed: No emphasis.',
    ],
    [{ recmaPlugins: [addStatement] }, 'unsupported', '_createMdxContent'],
  ])('a fault in the option is an error (%#)', async (mdx, code, text) => {
    expect(await errorOf(compile('a\nb *c*', mdx))).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  test('a list of them outside `mdx` is a warning', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { warnings } = await (await compilePrompt('a', gfm)).renderWithMeta();
    expect(warnings).toEqual([expect.stringContaining('Write mdx: { remarkPlugins: […] }')]);
    await renderMDXPromptFile({ filePath: folderWith({ 'a.mdx': 'a' })('a.mdx'), ...gfm });
    expect(warn).toHaveBeenLastCalledWith(
      expect.stringContaining('`renderMDXPromptFile` has no option `remarkPlugins`'),
    );
  });
});
