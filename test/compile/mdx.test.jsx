import { Children } from 'react';
import { describe, expect, test } from 'vitest';
import { errorOf, lines, mdx } from '../support/prompts.js';

describe('prose prints as written', () => {
  test.each([
    '# Title\n\n\n7) a  \n\t* b\n   \n> "c" \'d\' __e__\n---\n    indented',
    '<Rules-List a=1  b>\n   x\n <br/><br>\n</Rules-List >',
    '<doc\n  id="a &quot;b&quot;"\n>x</doc>',
    'a <b, 3<4, <-, <|im_start|>, <?xml version="1.0"?>, <![CDATA[x]]>, a <> b',
    'Map<String, Integer> and Vec<Vec<T>> and <T extends Foo> and a lone </thinking>',
    '{"a": {"b": [1, {}]}} { } {your answer} {a: 1, b: 2} {...} {% if x %} {#each} {https://example.com}',
    'x^{2} e^{-1} \\d{1,3} \\w{2,} {0.5} {1-5} {1/2} {"yes" | "no"} {/usr/} {1, 2, 3}',
    'an open { and a stray }',
    '`{data.x}` ``a ` {b}`` `<Purpose>` `\\{` `&amp;`',
    '~~~\n{x} <Purpose>\n~~~\n\n````md\n```\n{y}\n```\n````',
    '1. Run:\n   ```sh\n   echo ${HOME}\n   ```\n- ```\n  {z}\n  ```\n> ```\n> {q}\n> ```',
    'Reply:\n```json\n{name}',
    '<!-- {x}\n<Purpose> -->',
    'C:\\dir\\n \\* \\_ \\\\ AT&T &nosuch; &',
    'import the rows first.\nexport function calls to a file.\nimport os\nexported goods',
    "<example>\nimport React from 'react'\nexport const a = 1\n</example>",
    '---\nA line between two rules\n---\nmore',
  ])('%j', async (source) => {
    expect(await mdx(source)).toBe(source);
  });
});

describe('layout', () => {
  test.each([
    ['\n\n  a\nb\n\n\n', '  a\nb'],
    ['<Purpose>first\n      a\n        b\n    </Purpose>', '<purpose>\n  first\n  a\n    b\n</purpose>'],
    ['<Purpose>\n\ta\n\t\tb</Purpose> after', '<purpose>\n  a\n  \tb\n</purpose> after'],
    ['<Purpose>\n\n  a\n\n</Purpose>', '<purpose>\n\n  a\n\n</purpose>'],
    ['<Purpose>\n  a\n  \n  b\n</Purpose>', '<purpose>\n  a\n\n  b\n</purpose>'],
    ['<Purpose>\n  <a\n    b="c">x</a>\n</Purpose>', '<purpose>\n  <a\n    b="c">x</a>\n</purpose>'],
    ['<Variables>\n  <id>7</id>\n</Variables>', '<variables>\n  <id>7</id>\n</variables>'],
    ['<Purpose>Greet <b>Ada</b>.</Purpose>', '<purpose>Greet <b>Ada</b>.</purpose>'],
    [
      '<Variables><Purpose>a</Purpose><Purpose>b</Purpose></Variables>',
      '<variables>\n  <purpose>a</purpose>\n  <purpose>b</purpose>\n</variables>',
    ],
    ['<Variables>\n  <Purpose>a</Purpose>  \n</Variables>', '<variables>\n  <purpose>a</purpose>\n</variables>'],
    ['x:<Purpose>a</Purpose>y', 'x:<purpose>a</purpose>y'],
    ['    - <Purpose>\n      a\n      b\n    </Purpose>', '    - <purpose>\n      a\n      b\n    </purpose>'],
    ['<Example>```js\n{x}\n```</Example>', '<example>\n  ```js\n  {x}\n  ```\n</example>'],
    ['<>\n  a\n  b\n</>', 'a\nb'],
    ['<Purpose>\n  {`a\n    b`}\n</Purpose>', '<purpose>\na\n    b\n</purpose>'],
    ['a\n  {null} {false} {/* c */}\n<Purpose />\nb', 'a\nb'],
    ['a\n\n{null}\n\n{null}\n\n\nb', 'a\n\n\nb'],
    ['a\n\n{null}\nb', 'a\n\nb'],
    ['{null}\n\na\n\n{null}', 'a'],
    ['<Purpose>\n  {null}\n\n  a\n\n  {null}\n</Purpose>', '<purpose>a</purpose>'],
    ['a {/* one\ntwo */}b', 'a b'],
    ['<a id={1}  gone={undefined} {...{ x: "y" }}>b</a>', '<a id="1" x="y">b</a>'],
    ['\\<Purpose\\> \\{x\\} \\`{1 + 1}\\` &lt;&#65;&#x42;&nbsp;', '<Purpose> {x} `2` <AB\u00a0'],
    ['a ` b\n{1 + 1} ` c', 'a ` b\n2 ` c'],
    ['{true && <a b="&lt;">one\n   two {3}</a>}', '<a b="&lt;">one two 3</a>'],
    ['{await Promise.resolve("a")} <Section id={await "b"}>c</Section>', 'a <b>c</b>'],
  ])('%j', async (source, want) => {
    expect(await mdx(source)).toBe(want);
  });

  test('sections outside xml are set off even where the author wrote no blank line', async () => {
    expect(await mdx('a\n<Purpose>b</Purpose>\nc', {}, { format: 'markdown' })).toBe('a\n\n## Purpose\n\nb\n\nc');
  });

  test('`when` is lazy on any component, in braces too', async () => {
    const components = { Note: ({ when, children }) => `${when}:${children}` };
    expect(
      await mdx(
        '<Note when={0}>{data.a.b()}</Note>{<Purpose when={data.a}>{data.a.b()}</Purpose>}',
        {},
        { components },
      ),
    ).toBe('0:undefined');
  });
});

describe('what a component receives', () => {
  const received = async (source, data) => {
    let seen;
    const Spy = (props) => {
      seen = props;
      return null;
    };
    await mdx(source, data, { components: { Spy } });
    return seen;
  };

  test('one line of prose as a string, and one hole as its value', async () => {
    expect(await received('<Spy a="&amp;" b n={2}>\n  *One* line\n</Spy>')).toEqual({
      a: '&',
      b: true,
      n: 2,
      children: '*One* line',
    });
    expect(await received('<Spy>\n  {data.x}\n</Spy>', { x: { a: 1 } })).toEqual({ children: { a: 1 } });
    expect(await received('<Spy></Spy>')).toEqual({});
  });

  test('components as an array that it can map', async () => {
    const Steps = ({ children }) =>
      Children.map(children, (child, index) => <step n={index + 1}>{child.props.children}</step>);
    expect(
      await mdx('<Steps>\n  <Purpose>a</Purpose>\n\n  <Purpose>b</Purpose>\n</Steps>', {}, { components: { Steps } }),
    ).toBe('<step n="1">a</step>\n<step n="2">b</step>');
  });
});

describe('module statements', () => {
  test.each([
    [['export const a = 1', '<Purpose>{a}</Purpose>'], '<purpose>1</purpose>'],
    [['export const a = [', '1,', '2]', "  .join('+') // sum", "(Don't) {a}"], "(Don't) 1+2"],
    [['export const a = `x', '', 'y`', '# {a}'], '# x\n\ny'],
    [
      ['export function Hi({ to }) {', '', '  return <Purpose>Hi {to}</Purpose>', '}', '<Hi to="you" />'],
      '<purpose>Hi you</purpose>',
    ],
    [['export const ui = { Card: () => "card" }', '<ui.Card />'], 'card'],
    [['a', '', 'export const b = 2;', '', '{b}'], 'a\n\n2'],
    [['export default ({ children }) => <all>{children}</all>', '', 'a'], '<all>a</all>'],
    [["import { basename } from 'node:path'", '{basename(import.meta.url)}'], 'case.mdx'],
    [['---', 'model: small', '---', '{frontmatter.model}'], 'small'],
  ])('%j', async (source, want) => {
    expect(await mdx(lines(...source))).toBe(want);
  });
});

describe('errors', () => {
  test.each([
    ['a\n{topic}', 'unknown-name', 2, /\{data\.topic\}.*\\\{topic\}/],
    ['{JSON}', 'unknown-name', 1, /data\.JSON/],
    ['{dta.x}', 'unknown-name', 1, /Did you mean `data`/],
    ['a\n{data.name\n\nmore', 'syntax', 2, /Expected `\}`/],
    ['{{ data.name }}', 'syntax', 1, /cannot be read/],
    ['{xs.map((x) => (\n<a>\n</b>))}', 'syntax', 3, /closing tag/],
    ['<Section id={data.a +}>x</Section>', 'syntax', 1, /cannot be read/],
    ['a\n</Purpose>', 'unpaired-tag', 2, /Purpose/],
    ['<Purpose>\n<Data>\n</Purpose>', 'unpaired-tag', 2, /Data/],
    ['<Section id=a />', 'unpaired-tag', 1, /not well formed/],
    ['a\n\n<Purpos />', 'unknown-component', 3, /Did you mean <Purpose>/],
    ["a\nimport { a from 'b'", 'syntax', 2, /module statement/],
    ['export const = 1', 'syntax', 1, /module statement/],
    ['export const a = 1\nexport const a = 2', 'syntax', 2, /twice/],
    ['a\n\nexport const a = null.b', 'threw', 3, /null/],
    ['a\n\n  {data.a.trim()}', 'threw', 3, /trim/],
    ['```\ncode\n\n{data.a}', 'syntax', 1, /never closed/],
    ['---\na: 1\nb: c: d\n---', 'front-matter', 3, /YAML/],
    ['<a b="{data.c}" />', 'missing-value', 1, /data\.c/],
  ])('%j', async (source, code, line, pattern) => {
    const error = await errorOf(mdx(source));
    expect(error).toMatchObject({ code, line, file: '/prompts/case.mdx' });
    expect(error.message).toMatch(pattern);
  });

  test('a lone tag is an error only once a component has its name', async () => {
    expect(await mdx('List<Order>')).toBe('List<Order>');
    expect((await errorOf(mdx('List<Order>', {}, { components: { Order: () => null } }))).code).toBe('unpaired-tag');
    expect(await mdx('List<Order>')).toBe('List<Order>');
  });

  test('what a component throws gains its place, its path and its cause', async () => {
    const cause = new Error('no stock');
    const Inner = () => {
      throw cause;
    };
    const Outer = () => <Inner />;
    const error = await errorOf(mdx('<Purpose>\n  <Outer />\n</Purpose>', {}, { components: { Outer } }));
    expect(error).toMatchObject({
      code: 'threw',
      line: 2,
      column: 3,
      cause,
      components: ['Purpose', 'Outer', 'Inner'],
    });
  });
});

test("an item's name in a quoted attribute is a hole, as far as Each binds it", async () => {
  const source = '<Each items={[7]} as="id, n"><doc id="{id}-{n}" /></Each>\n<a href="/{id}/{data}" />';
  expect(await mdx(source)).toBe('<doc id="7-0" />\n<a href="/{id}/{data}" />');
});

test.each(['x^{2+3} a_{3*2}', 'interface A {\n  // fields\n}'])('%j is prose', async (source) => {
  expect(await mdx(source)).toBe(source);
});
