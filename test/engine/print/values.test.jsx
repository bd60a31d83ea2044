import { render, renderSync } from 'promptree';
import { describe, expect, test } from 'vitest';
import { errorOf, lines, mdx } from '../../support/prompts.js';

describe('a string', () => {
  test.each([
    ['  spaces at both ends  '],
    ['\n\nblank lines\n\n'],
    ['tabs\tand\r\nCRLF'],
    ['&amp; &#65; <b> $& \\n {x}'],
  ])('%j is printed byte for byte', async (text) => {
    expect(await render(text)).toBe(text);
    expect(await mdx('{data.text}', { text })).toBe(text);
  });

  test('of several lines begins at column 0, however deep it stands', async () => {
    const code = 'if x:\n    y';
    expect(
      renderSync(
        <a>
          <b>{code}</b>
        </a>,
      ),
    ).toBe(lines('<a>', '  <b>', code, '  </b>', '</a>'));
    expect(await mdx('<a>\n      {data.code}\n</a>', { code })).toBe(lines('<a>', code, '</a>'));
  });

  test('of several lines that starts mid-line is not indented after it', async () => {
    expect(await mdx('<Purpose>\n  Code: {data.x}\n  done\n</Purpose>', { x: 'a\nb' })).toBe(
      lines('<purpose>', '  Code: a', 'b', '  done', '</purpose>'),
    );
  });

  test('keeps its final line break inside a tag', () => {
    expect(renderSync(<a>{'x\n'}</a>)).toBe('<a>\nx\n\n</a>');
  });

  test('in chunks stays aligned, while lines set apart by line breaks are indented alike', () => {
    expect(renderSync(<a>{['x:\n', '  y']}</a>)).toBe('<a>\nx:\n  y\n</a>');
    expect(renderSync(<a>x{'\n'}y</a>)).toBe('<a>\n  x\n  y\n</a>');
  });

  test('has each lone surrogate replaced, also in an attribute', () => {
    expect(renderSync(<a b={'\ud800'}>{'\ud800\ud801\ud802 😀'}</a>)).toBe('<a b="\ufffd">\ufffd\ufffd\ufffd 😀</a>');
  });
});

describe('other values', () => {
  class Money {
    toString() {
      return '£3';
    }
  }

  test.each([
    [[null, undefined, true, false], ''],
    [[0, -1.5, 10n ** 20n], '0-1.5100000000000000000000'],
    [new Date(Date.UTC(2026, 0, 2)), '2026-01-02T00:00:00.000Z'],
    [{ a: [1], big: 2n ** 64n }, '{\n  "a": [\n    1\n  ],\n  "big": 18446744073709551616\n}'],
    [Object.assign(Object.create(null), { a: 1 }), '{\n  "a": 1\n}'],
    [new Money(), '£3'],
    [{ toString: () => 'own' }, 'own'],
    [new URL('https://example.com/a'), 'https://example.com/a'],
    [Promise.resolve(['a', Promise.resolve('b')]), 'ab'],
    [new Set(['a', 'b']), 'ab'],
  ])('case %# prints', async (value, want) => {
    expect(await render(value)).toBe(want);
  });

  const circular = {};
  circular.self = circular;

  test.each([
    [new (class Order {})(), /Order/],
    [() => {}, /function/],
    [Symbol('s'), /symbol/],
    [new Map([[1, 2]]), /Map/],
    [{ seen: new Set([1]) }, /Set at `seen`/],
    [new Uint8Array(2), /Uint8Array/],
    [new Date(Number.NaN), /invalid Date/],
    [circular, /circular/],
  ])('case %# is refused at its line', async (x, pattern) => {
    const error = await errorOf(mdx('a\n{data.x}', { x }));
    expect(error).toMatchObject({ code: 'unprintable-value', line: 2, column: 1 });
    expect(error.message).toMatch(pattern);
  });
});

describe('a plain path', () => {
  test('prints booleans, also where it may be missing', async () => {
    expect(await mdx('{data.a} {data?.b} {data.b ?? "x"} {props.a} [{data.a && data.b}]', { a: true, b: false })).toBe(
      'true false false true []',
    );
  });

  test('fails when undefined, with the nearest key and a code frame', async () => {
    const error = await errorOf(mdx('one\nHi {data.user.nmae}!', { user: { name: 'x' } }));
    expect(error).toMatchObject({
      name: 'PromptError',
      code: 'missing-value',
      file: '/prompts/case.mdx',
      line: 2,
      column: 5,
    });
    expect(error.message).toBe(
      lines(
        '/prompts/case.mdx:2:5: `data.user.nmae` is undefined.',
        '',
        '  1 | one',
        '> 2 | Hi {data.user.nmae}!',
        '    |     ^',
        '',
        "Fix: Did you mean `data.user.name`? Pass the value, or write {data.user.nmae ?? ''} if it may be missing.",
      ),
    );
  });

  test('fails at the first missing step, in JSX inside braces too', async () => {
    expect((await errorOf(mdx('{data.usr.name}', { user: {} }))).fix).toMatch('`data.user`');
    expect(await errorOf(mdx('{data.xs.map((x) =>\n  <a>{x.titel}</a>)}', { xs: [{ title: 1 }] }))).toMatchObject({
      line: 2,
      code: 'missing-value',
    });
    expect((await errorOf(mdx('{data.xs[data.i]}', { xs: [], i: 0 }))).code).toBe('missing-value');
  });

  test.each([
    ['[{data.a?.b}]'],
    ['[{data.a.b ?? ""}]'],
    ['[<Section id="x" when={data.a.b}>x</Section>]'],
    ['[{props.children}]'],
    ['[{data.nothing}]'],
    ['---\nschema:\n  a?: string\n---\n[{data.a}]'],
  ])('may be missing in %j', async (source) => {
    expect(await mdx(source, { nothing: null })).toBe('[]');
  });

  test('may be missing with strict: false', async () => {
    expect(await mdx('[{data.a.b}]', {}, { strict: false })).toBe('[]');
  });
});

describe('an array in a hole', () => {
  test('starts each item on a new line when the hole stands alone', async () => {
    expect(await mdx('a\n  {data.x}\nb', { x: ['1', null, ['2', '3']] })).toBe('a\n  1\n  2\n  3\nb');
    expect(await mdx('<Purpose>\n  {data.x}\n</Purpose>', { x: new Set(['1', '2']) })).toBe(
      '<purpose>\n  1\n  2\n</purpose>',
    );
    expect(await mdx('<Purpose>\n  {data.x}\n</Purpose>', { x: ['1', '2'] })).toBe('<purpose>\n  1\n  2\n</purpose>');
    expect(await mdx('{data.x}', { x: Promise.resolve(['1', '2']) })).toBe('1\n2');
  });

  test('is joined with nothing elsewhere', async () => {
    expect(await mdx('x{data.x}', { x: ['1', '2'] })).toBe('x12');
    expect(await mdx('<Purpose>{data.x}</Purpose>', { x: ['1', '2'] })).toBe('<purpose>12</purpose>');
    expect(await mdx('x:{data.x.map((x) => <b>{x}</b>)}!', { x: ['1', '2'] })).toBe('x:<b>1</b><b>2</b>!');
  });

  test('of children is laid out as their author wrote them', async () => {
    expect(await mdx('{props.children}', { children: ['Hello ', 'you'] })).toBe('Hello you');
  });
});
