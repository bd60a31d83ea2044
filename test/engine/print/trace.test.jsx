import { basename } from 'node:path';
import fc from 'fast-check';
import * as P from 'promptree';
import { block } from 'promptree/primitives';
import { describe, expect, test } from 'vitest';
import { folderWith, lines } from '../../support/prompts.js';

const FORMATS = ['xml', 'markdown', 'text', 'banner'];

const withText = ({ text, trace }) => trace.map((range) => ({ ...range, text: text.slice(range.start, range.end) }));

/** The output, with each value in ⟦⟧ and each guard in ⟪⟫. */
async function marked(node, options) {
  const { text, trace } = await P.renderWithMeta(node, { ...options, trace: true });
  const MARKS = { value: '⟦⟧', guard: '⟪⟫' };
  return trace.reduceRight((output, { start, end, kind }) => {
    const [open = '', close = ''] = MARKS[kind] ?? '';
    return output.slice(0, start) + open + output.slice(start, end) + close + output.slice(end);
  }, text);
}

/** Each range of the first file's prompt that is more than white space, as `kind file:line text`. */
async function origins(files, data, options) {
  const prompt = await P.loadPrompt(folderWith(files)(Object.keys(files)[0]));
  return withText(await prompt.renderWithMeta(data, { ...options, trace: true }))
    .filter(({ text }) => text.trim())
    .map(({ kind, file, line, text }) => `${kind} ${basename(file)}:${line} ${text.trim()}`);
}

describe('values and guards', () => {
  test.each([
    ['a closing tag', <a>{'x </a> y'}</a>, {}, '<a>⟦x ⟧⟪&lt;⟫⟦/a> y⟧</a>'],
    ['a closing tag in two values', <a>{['x <', '/a>']}</a>, {}, '<a>⟦x ⟧⟪&lt;⟫⟦/a>⟧</a>'],
    ['an entity that is escaped again', <a>{'&amp;'}</a>, { escape: 'all' }, '<a>⟪&amp;⟫⟦amp;⟧</a>'],
    ['backslashes', '\\*a', { escape: 'all', format: 'markdown' }, '⟪\\\\⟫⟪\\*⟫⟦a⟧'],
    ['a lone surrogate', 'a\ud800b', {}, '⟦a⟧⟪\ufffd⟫⟦b⟧'],
    ['attributes', <a b={'x"\n'} c="c" />, {}, '<a b="⟦x⟧⟪&quot;⟫⟪&#10;⟫" c="⟦c⟧" />'],
    ['a value like its tag', <a>a</a>, {}, '<a>⟦a⟧</a>'],
    [
      'a value like its heading',
      <P.Section id="a">A</P.Section>,
      { format: 'banner' },
      '==== A ====\n⟦A⟧\n==== End of A ====',
    ],
    ['a quote of quotes', <P.Quote>{'> a\n\n> b'}</P.Quote>, {}, '> ⟦> a\n⟧>⟦\n⟧> ⟦> b⟧'],
    ['a callout', <P.Callout>{'NOTE\nb'}</P.Callout>, {}, '> [!NOTE]\n> ⟦NOTE\n⟧> ⟦b⟧'],
    ['a list', <P.List items={['- a\nb', '--']} />, {}, '- ⟦- a\n⟧  ⟦b⟧\n- ⟪\\-⟫⟦-⟧'],
    ['a fence of backticks', <P.Code>{'```'}</P.Code>, {}, '````\n⟦```⟧\n````'],
    ['a heading', <P.Heading>{'#\n\nb'}</P.Heading>, {}, '## ⟦#⟧⟪ ⟫⟦b⟧'],
    ['a table', <P.Table rows={[{ k: 'a|\nb' }]} />, {}, '| ⟦k⟧ |\n| --- |\n| ⟦a⟧⟪\\|⟫⟪<br>⟫⟦b⟧ |'],
    [
      'a JSON table',
      <P.Table as="json" rows={[{ j: 1 }, { j: 2 }]} />,
      {},
      '```json\n[\n  ⟦{"j":1}⟧,\n  ⟦{"j":2}⟧\n]\n```',
    ],
    ['JSON', <P.Json value={[1]} />, {}, '```json\n⟦[\n  1\n]⟧\n```'],
    ['a block that changes letter case', block({ wrap: (text) => `!${text.toUpperCase()}` }, '1a'), {}, '!⟦1⟧⟪A⟫'],
  ])('%s', async (_, node, options, want) => expect(await marked(node, options)).toBe(want));

  test('a block that drops its content does not disturb what follows', async () => {
    expect(await marked([block({ wrap: () => '***' }, 'secret'), 'secret'])).toBe('***\n\n⟦secret⟧');
  });

  test('there is no trace unless one is asked for', async () => {
    expect(await P.renderWithMeta(<a>b</a>)).not.toHaveProperty('trace');
  });
});

describe('origins', () => {
  test('an .mdx file and what it imports', async () => {
    const files = {
      'a.mdx': lines(
        "import Part from './part.mdx'",
        "import { Box } from './box.tsx'",
        '',
        'One \\<',
        '',
        'two {data.a} {[',
        '  data.b',
        ']} after',
        '<Box>',
        '  boxed \\{words',
        '</Box>',
        '<doc',
        '  id={data.a}>',
        '<Part b={data.b} />',
        '</doc>',
      ),
      'part.mdx': '---\nname: part\n---\nPart {data.b}',
      'box.tsx': 'export const Box = ({ children }) => (\n  <box>{children}</box>\n);',
    };
    expect(await origins(files, { a: 'A', b: 'B' })).toEqual([
      'prose a.mdx:4 One <',
      'prose a.mdx:6 two',
      'value a.mdx:6 A',
      'value a.mdx:6 B',
      'prose a.mdx:8 after',
      'markup box.tsx:2 <box>',
      'prose a.mdx:10 boxed {words',
      'markup box.tsx:2 </box>',
      'prose a.mdx:12 <doc',
      'prose a.mdx:13 id="',
      'value a.mdx:13 A',
      'prose a.mdx:13 ">',
      'prose part.mdx:4 Part',
      'value part.mdx:4 B',
      'prose a.mdx:15 </doc>',
    ]);
  });

  test('a .tsx file, with a text template from another file', async () => {
    const files = {
      'a.tsx':
        "import { rules } from './rules.ts';\nexport default ({ a }) => (\n  <b>\n    <c>{a}</c>\n    {rules(a)}\n  </b>\n);",
      'rules.ts': lines(
        "import { text } from 'promptree';",
        'export const rules = (a: string) => text`',
        '  First',
        '',
        '  second',
        '  ${[',
        '    text`inner ${a}`,',
        '  ]}',
        '  ${a}',
        '  last',
        '`;',
      ),
    };
    expect(await origins(files, { a: 'A' })).toEqual([
      'markup a.tsx:3 <b>',
      'markup a.tsx:4 <c>',
      'value a.tsx:4 A',
      'markup a.tsx:4 </c>',
      'prose rules.ts:3 First',
      'prose rules.ts:5 second',
      'prose rules.ts:7 inner',
      'value rules.ts:7 A',
      'value rules.ts:9 A',
      'prose rules.ts:10 last',
      'markup a.tsx:3 </b>',
    ]);
  });

  test('the markup of a quote and of a table belongs to its element', async () => {
    const source = '<Quote>\n  one\n  two\n</Quote>\n<Table as="json" rows={[{ a: 1 }, { a: 2 }]} />';
    expect(await origins({ 'a.mdx': source })).toEqual([
      'markup a.mdx:1 >',
      'prose a.mdx:2 one',
      'markup a.mdx:1 >',
      'prose a.mdx:3 two',
      'markup a.mdx:5 ```json\n[',
      'value a.mdx:5 {"a":1}',
      'markup a.mdx:5 ,',
      'value a.mdx:5 {"a":2}',
      'markup a.mdx:5 ]\n```',
    ]);
  });

  test('prose keeps its lines when Truncate takes those before it', async () => {
    const prose = Array.from({ length: 30 }, (_, index) => `This stands on line ${index + 2} of it`);
    const source = lines('<Truncate maxTokens={40} keep="end">', ...prose, '</Truncate>');
    const kept = (await origins({ 'a.mdx': source })).filter((origin) => / line \d/.test(origin));
    expect(kept.length).toBeGreaterThan(1);
    for (const origin of kept) expect(origin).toMatch(/^prose a\.mdx:(\d+) .*line \1 of it$/);
  });

  test.each(FORMATS)('sections, messages and a fallback under a budget, in %s', async (format) => {
    const source = lines(
      '<System>',
      '  <Section id="big" priority={1} fallback={data.short}>{data.long}</Section>',
      '</System>',
      '<User id="ask">{data.ask}</User>',
    );
    const data = { short: 'less', long: 'more '.repeat(200), ask: 'why' };
    const result = await (await P.compilePrompt(source)).renderWithMeta(data, { format, maxTokens: 60, trace: true });
    expect(withText(result).filter(({ kind }) => kind === 'value')).toMatchObject([
      { text: 'less', line: 2, section: 'big' },
      { text: 'why', line: 4, section: 'ask' },
    ]);
  });
});

describe('any prompt', () => {
  const BITS = [
    'a',
    'Note',
    ' ',
    '\n',
    '\r\n',
    '\t',
    '<',
    '>',
    '</box>',
    '&',
    '"',
    '|',
    '\\',
    '`',
    '*',
    '-',
    '#',
    '😀',
  ];
  const value = fc.array(fc.constantFrom(...BITS), { maxLength: 6 }).map((bits) => bits.join(''));
  const CONTAINERS = ['box', 'Section id="box"', 'Section id="low" priority={1}', 'UserInput', 'Instruction', 'Quote'];
  CONTAINERS.push('Callout', 'Item', 'List ordered', 'Code', 'Bold', 'Heading', 'Comment', 'Delimit', 'Raw');
  const LEAVES = [
    (line) => `words ${line}.`,
    (line) => `before ${line}. {data[${line}]} after ${line}.`,
    (line) => `{data[${line}]}`,
    (line) => `<link to={data[${line}]} />`,
    (line) => `<Purpose>{data[${line}]}</Purpose>`,
    (line) => `<List items={[data[${line}]]} />`,
    (line) => `<Json value={data[${line}]} />`,
    (line) => `<Table columns={['']} rows={[[data[${line}]]]} />`,
    (line) => `<Truncate maxTokens={999}>{data[${line}]}</Truncate>`,
  ];
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.array(fc.oneof({ maxDepth: 3 }, tie('leaf'), tie('container')), { minLength: 1, maxLength: 3 }),
    leaf: fc.record({ write: fc.constantFrom(...LEAVES), value }),
    container: fc.record({ tag: fc.constantFrom(...CONTAINERS), children: tie('nodes') }),
  }));
  const options = fc.record({
    format: fc.constantFrom(...FORMATS),
    escape: fc.constantFrom('boundary', 'all', 'none'),
    indent: fc.constantFrom(0, 2, '\t'),
  });

  /** Writes one node a line, with the value of each under its line's number. */
  function write(children, source = [], data = {}, moved = new Map()) {
    for (const node of children) {
      if (node.write) {
        const line = source.push(node.write(source.length + 1));
        if (source.at(-1).includes('data[')) data[line] = node.value;
        continue;
      }
      const line = source.push(`<${node.tag}>`);
      write(node.children, source, data, moved);
      // A hole that is all of a component's content reaches it as a plain value, so it has the line of the tag.
      if (node.tag !== 'box' && source.length === line + 1 && source[line].startsWith('{')) moved.set(line + 1, line);
      source.push(`</${node.tag.split(' ')[0]}>`);
    }
    return { source, data, moved };
  }

  const ENTITIES = { '&lt;': '<', '&gt;': '>', '&amp;': '&', '&quot;': '"', '&#34;': '"' };
  const unguarded = (guard) =>
    ENTITIES[guard] ?? (/^(<br>|&#1[03];)$/.test(guard) ? '' : guard.replace(/^\\+(?=.)/, ''));
  const visible = (text) => text.replace(/\s/g, '');

  test('has its ranges in order, its values whole and its lines right', async () => {
    const property = fc.asyncProperty(nodes, options, async (children, given) => {
      const { source, data, moved } = write(children);
      const prompt = await P.compilePrompt(source.join('\n'));
      const { trace, ...result } = await prompt.renderWithMeta(data, { ...given, trace: true });
      expect(result).toEqual(await prompt.renderWithMeta(data, given));
      const values = {};
      let at = 0;
      for (const { start, end, kind, line, text } of withText({ text: result.text, trace })) {
        expect(start).toBeGreaterThanOrEqual(at);
        expect(end).toBeGreaterThan(start);
        expect(visible(result.text.slice(at, start))).toBe('');
        at = end;
        if (kind === 'prose')
          expect(source[line - 1].replace(/(=?)\{.*\}/, (_, equals) => equals && '=""')).toContain(text.trim());
        if (kind === 'value' || kind === 'guard')
          values[line] = (values[line] ?? '') + (kind === 'guard' ? unguarded(text) : text);
      }
      expect(visible(result.text.slice(at))).toBe('');
      for (const line in data) expect(visible(values[moved.get(Number(line)) ?? line] ?? '')).toBe(visible(data[line]));
    });
    await fc.assert(property, { seed: 7, numRuns: 600 });
  });

  test('gives a value byte for byte, white space too, where nothing changes it', async () => {
    const property = fc.asyncProperty(fc.array(value), fc.constantFrom(...FORMATS), async (values, format) => {
      const words = values.map((text) => text.replace(/^\s*$/, 'x$&'));
      const node = (
        <P.Section id="s">{words.map((text) => [<b>{text}</b>, <P.Paragraph>{text}</P.Paragraph>])}</P.Section>
      );
      const ranges = withText(await P.renderWithMeta(node, { format, escape: 'none', trace: true }));
      expect(ranges.filter(({ kind }) => kind === 'value').map(({ text }) => text)).toEqual(
        words.flatMap((text) => [text, text]),
      );
    });
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
