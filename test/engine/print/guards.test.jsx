import fc from 'fast-check';
import { compilePrompt, Purpose, Raw, renderSync, Section, text, UserInput } from 'promptree';
import { createElement } from 'react';
import { describe, expect, test } from 'vitest';
import { errorOf, lines, mdx } from '../../support/prompts.js';

describe("escape: 'boundary'", () => {
  test.each([
    ['</doc>', '&lt;/doc>'],
    ['</DOC >', '&lt;/DOC >'],
    ['< / doc>', '&lt; / doc>'],
    ['</doc', '&lt;/doc'],
    ['see </doc. Next', 'see &lt;/doc. Next'],
    ['</doc</doc>', '&lt;/doc&lt;/doc>'],
    ['<doc> </docs> </doc-id> </doc.v2> </other> a < b <', null],
    [['<', '/', 'd', 'oc>'], '&lt;/doc>'],
    [['</doc', 's>'], '</docs>'],
    [['<', <Section key="s">/doc</Section>, '>'], '&lt;/doc>'],
  ])('%j in <doc>', (value, want) => {
    expect(renderSync(<doc>{value}</doc>)).toBe(`<doc>${want ?? value}</doc>`);
  });

  test('guards an inner tag after a value that stood only in the outer one', () => {
    const prompt = (
      <a>
        {'</x>'}
        <b>{'</b>'}</b>
      </a>
    );
    expect(renderSync(prompt)).toContain('<b>&lt;/b></b>');
  });

  test('guards a tag split over lines of an array', async () => {
    expect(await mdx('<doc>\n{data.x}\n</doc>', { x: ['</', 'doc>'] })).toBe('<doc>\n&lt;/\ndoc>\n</doc>');
  });

  test('guards tags written in prose, only between them', async () => {
    expect(await mdx('<a>{data.x}</a> {data.x} <b> {data.y}', { x: '</a>', y: '</b>' })).toBe(
      '<a>&lt;/a></a> </a> <b> </b>',
    );
    expect(await mdx('<a><b></a>{data.x}</b>', { x: '</a></b>' })).toBe('<a><b></a></a>&lt;/b></b>');
  });

  test('guards through components, and a section only where it is a tag', async () => {
    const source = '<a>\n<Purpose>{data.x}</Purpose>\n</a>';
    const data = { x: '</a></purpose>' };
    expect(await mdx(source, data)).toContain('&lt;/a>&lt;/purpose>');
    expect(await mdx(source, data, { format: 'markdown' })).toContain('&lt;/a></purpose>');
  });

  test('leaves prose alone, even when it reaches a component as a string', async () => {
    expect(await mdx('<Purpose>End with \\</purpose> & stop</Purpose>', {}, { escape: 'all' })).toBe(
      '<purpose>End with </purpose> & stop</purpose>',
    );
  });

  test('guards a constant element anew under each enclosing tag', async () => {
    const source = '<Purpose>{"</a>"}</Purpose>';
    const Inner = await compilePrompt(source);
    expect(Inner.renderSync()).toBe('<purpose></a></purpose>');
    expect(
      renderSync(
        <a>
          <Inner />
        </a>,
        { indent: 0 },
      ),
    ).toBe('<a>\n<purpose>&lt;/a></purpose>\n</a>');
  });
});

describe('other modes', () => {
  test("'all' escapes markdown outside the xml format, but not inside a fence", () => {
    const options = { format: 'markdown', escape: 'all' };
    expect(renderSync('# a *b* [c](d) <e> `f`\n- g\n1. h &amp;', options)).toBe(
      '\\# a \\*b\\* \\[c\\](d) \\<e\\> \\`f\\`\n\\- g\n1\\. h \\&amp;',
    );
    expect(renderSync(<UserInput>*a*</UserInput>, options)).toBe('## User Input\n\n```\n*a*\n```');
    expect(renderSync(<a>{'</a>'}</a>, options)).toBe('<a>&lt;/a\\></a>');
  });

  test("'none', Raw and dangerouslySetInnerHTML change nothing", async () => {
    expect(renderSync(<a>{'</a>'}</a>, { escape: 'none' })).toBe('<a></a></a>');
    expect(
      renderSync(
        <a>
          <Raw>{'</a>&'}</Raw>
          {'&'}
        </a>,
        { escape: 'all' },
      ),
    ).toBe('<a></a>&&amp;</a>');
    expect(renderSync(<a dangerouslySetInnerHTML={{ __html: '</a>' }} />)).toBe('<a></a></a>');
    expect(await mdx('<a dangerouslySetInnerHTML={{ __html: data.x }} />', { x: '</a>' })).toBe('<a></a></a>');
  });
});

describe('attributes and names', () => {
  const x = 'a"b<c>&\'\r\nd';

  test("& and > do under escape: 'all', and half a character never prints", () => {
    expect(renderSync(<a b="&>" />, { escape: 'all' })).toBe('<a b="&amp;&gt;" />');
    expect(renderSync(<a b={'\ud83d'} />)).toBe('<a b="\ufffd" />');
  });

  test('quotes, < and line breaks always become entities', async () => {
    const want = '<a b="a&quot;b&lt;c>&\'&#13;&#10;d" />';
    expect(renderSync(<a b={x} />, { escape: 'none' })).toBe(want);
    expect(await mdx('<a b={data.x} />', { x })).toBe(want);
    expect(await mdx('<a b="{data.x}" />', { x })).toBe(want);
    expect(renderSync(text`<a b="${x}" />`)).toBe(want);
    expect(await mdx("<a b='{data.x}' c='{url}' />", { x: "'" })).toBe("<a b='&apos;' c='{url}' />");
  });

  test.each([
    [createElement('a b')],
    [createElement('a>')],
    [createElement('a', { 'b="c" d': 1 })],
    [
      <Section key="s" id="1 x">
        x
      </Section>,
    ],
    [
      <Section key="s" id="a" attributes={{ '': 1 }}>
        x
      </Section>,
    ],
  ])('an invalid name is an error, case %#', async (element) => {
    expect((await errorOf(() => renderSync(element))).code).toBe('invalid-name');
  });

  test.each(['markdown', 'text', 'banner'])('UserInput is fenced in %s', (format) => {
    expect(renderSync(<UserInput>{'`````\nx'}</UserInput>, { format })).toContain(
      lines('``````', '`````', 'x', '``````'),
    );
    expect(renderSync(<UserInput />, { format })).toContain('```\n```');
  });
});

describe('any string in UserInput', () => {
  const fragments = [
    '<',
    '/',
    '</',
    '>',
    ' ',
    '\n',
    '\r',
    '\t',
    'user-input',
    'USER-Input',
    'user',
    '-input',
    'purpose',
    '&lt;',
    '`',
    '```',
    '\ud800',
    'x',
    '.',
  ];
  const piece = fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...fragments) },
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const values = fc.array(
    fc.array(piece, { maxLength: 12 }).map((all) => all.join('')),
    { minLength: 1, maxLength: 3 },
  );
  const CLOSING = /<(?=\s*\/\s*(?:user-input|purpose)(?![_-]|[.:]*[\p{L}\p{N}]))/giu;

  test('comes out whole apart from the guard', () => {
    fc.assert(
      fc.property(values, (all) => {
        const value = all.join('');
        const guarded = value.toWellFormed().replace(CLOSING, '&lt;');
        const body = value.includes('\n') ? `\n${guarded}\n  ` : guarded;
        expect(
          renderSync(
            <Purpose>
              <UserInput>{value}</UserInput>
            </Purpose>,
          ),
        ).toBe(`<purpose>\n  <user-input>${body}</user-input>\n</purpose>`);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  test('never closes a tag, however it is split', () => {
    fc.assert(
      fc.property(values, (all) => {
        const output = renderSync(
          <Purpose>
            <UserInput>{all}</UserInput>
          </Purpose>,
        );
        expect(output.match(CLOSING)).toHaveLength(2);
        expect(output.isWellFormed()).toBe(true);
      }),
      { seed: 2, numRuns: 3000 },
    );
  });
});
