import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { Bold, compilePrompt, Raw, renderSync, text } from 'promptree';
import { describe, expect, test } from 'vitest';
import { lines, mdx } from '../../support/prompts.js';

const x = 'a|b\n- c';
const HEADER = 'A | B\n--- | ---\n';

describe('a plain path on a line of markdown', () => {
  test.each([
    ['| {data.x} | 1 |', '| a\\|b<br>- c | 1 |'],
    [`${HEADER}{data.x} | 1`, `${HEADER}a\\|b<br>- c | 1`],
    ['{data.x} | B\n--- | ---', 'a\\|b<br>- c | B\n--- | ---'],
    [`${HEADER}<Each items={[data.x]} as="y">\n{y} | 1\n</Each>`, `${HEADER}a\\|b<br>- c | 1`],
    ['| <Each items={[data.x, 1]} as="y" separator=" | ">{y}</Each> |', '| a\\|b<br>- c | 1 |'],
    ['| <Code inline>{data.x}</Code> | <Bold>{data.x}</Bold> |', '| `a\\|b - c` | **a\\|b<br>- c** |'],
    ['| <a b={data.x}>{data.x}</a> |', '| <a b="a&#124;b&#10;- c">a\\|b<br>- c</a> |'],
    ['> | {data.x} | 1 |', '> | a\\|b<br>- c | 1 |'],
    ['* {data.x}', '* a|b\n  - c'],
    ['10) Say {data.x}.', '10) Say a|b\n    - c.'],
    ['{5 + 5}. {data.x}', '10. a|b\n    - c'],
    ['- [ ] {data.x}', '- [ ] a|b\n  - c'],
    ['>{data.x}', '>a|b\n>- c'],
    ['> - {data.x}', '> - a|b\n>   - c'],
    ['- > {data.x}', '- > a|b\n  > - c'],
    ['- One\n  - {data.x}', '- One\n  - a|b\n    - c'],
    ['- One\n\n  {data.x}', '- One\n\n  a|b\n  - c'],
    ['- One\n  {data.list}', '- One\n  a|b\n  - c\n  d'],
    ['> {data.list}', '> a|b\n> - cd'],
    ['> {data.later}', '> a|b\n> - c'],
    ['> {data?.x}', '> a|b\n> - c'],
    ["> {data.none ?? data.x ?? ''}", '> a|b\n> - c'],
    ['> <Truncate maxTokens={99}>{data.x}</Truncate>', '> a|b\n> - c'],
    ['<Each items={data.list} as="y">\n- {y}\n</Each>', '- a|b\n  - c\n- d'],
    ['<Purpose>\n> {data.x}\n</Purpose>', '<purpose>\n  > a|b\n  > - c\n</purpose>'],
  ])('stays inside %j', async (source, want) => {
    expect(await mdx(source, { x, list: [x, 'd'], later: Promise.resolve(x) })).toBe(want);
  });

  test.each([
    "- {data.x + ''}",
    '| {data.x.trim()} | 1 |',
    '- <Raw>{data.x}</Raw>',
    '- <Bold><Raw>{data.x}</Raw></Bold>',
    '- <Own>{data.x}</Own>',
    '<Raw>\n> {data.x}\n</Raw>',
    '<Code>\n- {data.x}\n</Code>',
    '<pre>\n- {data.x}\n</pre>',
    '\\`\\`\\`\n- {data.x}\n\\`\\`\\`',
    '- One\n{data.x}',
    '- One\n\nText\n  {data.x}',
    `${HEADER}{data.x}`,
    `${HEADER}\nOne | {data.x}`,
    '-{data.x}',
    '  {data.title}. {data.x}',
  ])('prints byte for byte in %j', async (source) => {
    const components = { Own: ({ children }) => children };
    expect(await mdx(source, { x, title: 'Dr' }, { components })).toContain(x);
  });

  test("is not contained under escape: 'none'", async () => {
    expect(await mdx('> {data.x}', { x }, { escape: 'none' })).toBe(`> ${x}`);
  });

  test.each(['plain', '-5', 'C:\\dir\\', 'a \\| b', ' 1. a', ''])('prints the harmless %j unchanged', async (value) => {
    const source = '| {data.x} | 1 |\n\n- {data.x}\n\n> {data.x}';
    expect(await mdx(source, { x: value })).toBe(source.replaceAll('{data.x}', value));
  });

  test.each(['\r', '\r\n', '\u2028'])('takes %j for a line break', async (end) => {
    const data = { x: `a${end}b` };
    const want = `> a${end}> b\n\n- a${end}  b\n\n| a<br>b |`;
    expect(await mdx('> {data.x}\n\n- {data.x}\n\n| {data.x} |', data)).toBe(want);
    const components = '<Quote>{data.x}</Quote><Item>{data.x}</Item><Table rows={[[data.x]]} />';
    expect(await mdx(components, data)).toBe(`${want}\n| --- |`);
  });

  test('contains what a formatter makes of it', async () => {
    const printed = (format) =>
      mdx('> {data.x}', { x: new Map() }, { formatters: [[(value) => value instanceof Map, format]] });
    expect(await printed(() => x)).toBe('> a|b\n> - c');
    expect(await printed(() => <Bold>{x}</Bold>)).toBe('> **a|b\n> - c**');
    expect(await printed(() => <a>{x}</a>)).toBe('> <a>\n> a|b\n> - c\n> </a>');
    expect(await printed(() => <Raw>{x}</Raw>)).toBe(`> ${x}`);
  });

  test('closes no tag either', async () => {
    expect(await mdx('<a>\n> {data.x}/a>\n</a>', { x: '</a>\n<' })).toBe('<a>\n> &lt;/a>\n> &lt;/a>\n</a>');
  });

  test.each(['start', 'end', 'middle'])('stays quoted and within a Truncate that keeps the %s', async (keep) => {
    const data = { x: lines(...'one two three four five six seven'.split(' ')) };
    const truncate = `<Truncate maxTokens={24} keep="${keep}">`;
    for (const [source, outside] of [
      [`${truncate}\n> {data.x}\n</Truncate>`, 0],
      [`> ${truncate}{data.x}</Truncate>`, 2],
    ]) {
      const output = await mdx(source, data, { tokenizer: (counted) => counted.length });
      expect(output).toMatch(/^>.*(\n>.*)+$/);
      expect(output).toContain('…');
      expect(output.length - outside).toBeLessThanOrEqual(24);
    }
  });

  test('is traced as a value, around what the guard added', async () => {
    const prompt = await compilePrompt('> {data.x} end\n\n| {data.x} | 1 |');
    const { text: output, trace } = await prompt.renderWithMeta({ x }, { trace: true });
    const ranges = (kind) =>
      trace.filter((range) => range.kind === kind).map(({ start, end }) => output.slice(start, end));
    expect(ranges('value')).toEqual(['a|b\n', '- c', 'a', 'b', '- c']);
    expect(ranges('guard')).toEqual(['\\|', '<br>']);
    expect(ranges('prose')).toEqual(['> ', ' end', '| ', ' | 1 |']);
  });

  test('stays in its cell in standard MDX that has no plug-in for tables', async () => {
    const prompt = await compilePrompt('| A | B |\n| - | - |\n| {props.x} | 1 |', { mdx: {} });
    expect(await prompt.render({ x })).toBe('| A | B |\n| - | - |\n| a\\|b<br>- c | 1 |');
  });
});

describe('a value in an item whose number is a hole', () => {
  test.each(['\na', '\r\na', ' \na', '# a\nb', '```\na', '---\na', '<div>\na', '     a\nb', '- # a\nb'])(
    'prints %j as it does after a written number',
    async (x) => expect(await mdx('{0 + 1}. {data.x}', { x })).toBe(await mdx('1. {data.x}', { x })),
  );

  test('is indented after a heading of the author, or a fence of another value', async () => {
    expect(await mdx('{0 + 1}. # {data.x}', { x: 'a\nb' })).toBe('1. # a\n   b');
    expect(await mdx('{0 + 1}. {data.w}{data.x}', { w: 'a\n```', x: 'b\nc' })).toBe('1. a\n   ```b\n   c');
  });

  test("prints one paragraph unchanged, also under escape: 'all'", async () => {
    const data = { x: 'blue\ngreen' };
    expect(await mdx('{0 + 1}. {data.x}', data)).toBe('1. blue\ngreen');
    expect(await mdx('{0 + 1}. {data.x}', data, { escape: 'all' })).toBe('1. blue\ngreen');
    expect(await mdx('{0 + 1}. {data.x}', { x: '\na' }, { escape: 'all' })).toBe('1. a');
  });
});

describe.each(['end', 'middle'])('a Truncate that keeps the %s', (keep) => {
  test.each([
    ['> {data.x}', /^> .*z$/],
    ['> - Note: {data.x}', /^> - .*z$/],
    ['{5 + 5}. {data.x}', /^10\. .*z$/],
    ['> {5 + 5}) {data.x}', /^> 10\) .*z$/],
    ['- Ann wrote:\n  {data.x}', /^- .*z$/],
    ['{5 + 5}. Ann wrote:\n\n    {data.x}', /^10\. .*z$/],
    ['<Each items={[data.x]} as="y">\n- {y}\n</Each>', /^- .*z$/],
    ['| A | B |\n| - | - |\n| ann | {data.x} |', /^\| +\| [^|]*z \|$/],
    ["<Table rows={[{ A: 'ann', B: data.x }]} />", /^\| +\| [^|]*z \|$/],
  ])('keeps the markers of %j, within its budget', async (source, lastLine) => {
    const prompt = await compilePrompt(
      `<Truncate maxTokens={data.max} keep="${keep}">\n${'Introduction. '.repeat(5)}\n\n${source}\n</Truncate>`,
    );
    for (let max = 24; max < 60; max++) {
      const output = prompt.renderSync({ x: `${'word '.repeat(20)}z`, max }, { tokenizer: ({ length }) => length });
      expect(output.split('\n').at(-1)).toMatch(lastLine);
      expect(output.length).toBeLessThanOrEqual(max);
    }
  });
});

describe('a hole of a text template', () => {
  test('stays in its quote, where lines that were joined on purpose print as they are', () => {
    expect(renderSync(text`> ${'a\n\nb'}`)).toBe('> a\n>\n> b');
    expect(renderSync(text`> - ${['a', 'b'].join('\n> - ')}`)).toBe('> - a\n> - b');
  });

  test('stays in its cell, if the row has a cell for each column', () => {
    expect(renderSync(text`A | B\n--- | ---\n\`${'a|b'}\` | ${x}`)).toBe(`${HEADER}\`a\\|b\` | a\\|b<br>- c`);
    expect(renderSync(text`A | B\n--- | ---\n| ${['a', 'b'].join(' | ')} |`)).toBe(`${HEADER}| a | b |`);
  });

  test('may build items, and is no markdown in a fence', () => {
    expect(renderSync(text`- ${['a', 'b'].join('\n- ')}`)).toBe('- a\n- b');
    expect(renderSync(text`~~~\n> ${x}\n~~~`)).toBe(`~~~\n> ${x}\n~~~`);
  });
});

describe('under a CommonMark and GFM parser, no values leave', () => {
  const marks = [
    '\n',
    '\n\n',
    '\r',
    '\r\n',
    ' ',
    '    ',
    '\t',
    '|',
    '\\',
    '`',
    '```',
    '- ',
    '-',
    '* ',
    '1. ',
    '# ',
    '> ',
    'a',
  ];
  const hostile = fc.array(fc.constantFrom(...marks), { maxLength: 6 }).map((pieces) => pieces.join(''));
  const childrenOf = (node, depth) =>
    depth === 0 ? node.type : node.children?.map((child) => childrenOf(child, depth - 1));

  // The depth is that of the container which holds the values.
  test.each([
    ['| A | B |\n| - | - |\n|{data.a}{data.b}|{data.b}|\n| c | d |', 3],
    [`${HEADER}{data.a}z|{data.b}z\nc | d`, 3],
    ['- {data.a}{data.b}z\n- Last', 2],
    ['- First\n- {data.a}: {data.b}\n- Last', 2],
    ['* {data.a}\n* Last', 2],
    ['9. First\n10. Next\n    {data.a}{data.b}\n11. Last', 2],
    ['1. First\n{1 + 1}. z{data.a}z\n3. Last', 2],
    ['1. First\n{1 + 1}. {data.a}{data.b}z\n3. Last', 2],
    ['- [x] {data.a}{data.b}\n- Last', 2],
    ['> {data.a}{data.b}', 1],
    ['> - {data.a}{data.b}\n> - Last', 3],
  ])('%j', async (source, depth) => {
    const prompt = await compilePrompt(`Before\n\n${source}\n\nAfter`);
    const outline = (output) =>
      childrenOf(fromMarkdown(output, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }), depth);
    const shape = (output) => outline(output).slice(1, -1);
    const honest = shape(prompt.renderSync({ a: 'a', b: 'b' }));
    fc.assert(
      fc.property(hostile, hostile, (a, b) => {
        const output = prompt.renderSync({ a, b });
        expect(shape(output), JSON.stringify(output)).toEqual(honest);
      }),
      { seed: Number(process.env.FUZZ_SEED ?? 5), numRuns: Number(process.env.FUZZ_RUNS ?? 200) },
    );
  });
});

test.each(['C:\\dir\\', 'a\\\\'])("%j does not escape the author's pipe after it, for any parser", async (x) => {
  expect(await mdx('|A|B|\n|-|-|\n|{data.x}|Z|', { x })).toBe(`|A|B|\n|-|-|\n|${x} |Z|`);
});
