import { readFileSync } from 'node:fs';
import commonmark from 'commonmark-spec';
import fc from 'fast-check';
import { compilePrompt } from 'promptree';
import { describe, expect, test } from 'vitest';
import * as builtIns from '../../../components/index.js';
import { convertText } from '../../../src/tools/convert/text/convert-text.js';
import { cli, projectWith } from '../../support/cli.js';
import { lines, mdx } from '../../support/prompts.js';

const components = new Set(Object.keys(builtIns));
const convert = async (text, placeholders = false) =>
  (await convertText('/prompts/case.txt', text, { components, placeholders })).text;
const asMarkdown = async (text) => (await compilePrompt(text, { path: '/prompts/case.md' })).render();

const PIECES = [
  ...'{}<>/`\\"\'=&;.:()[]$#*-~ \t\n\n\n\ré\ufeff',
  ...[
    '```',
    '\n```\n',
    '~~~',
    '---\n',
    '<!--',
    '-->',
    '{/*',
    '*/}',
    '/*',
    '*/',
    '\n// a\n',
    '&amp;',
    '&#10;',
    '&no;',
    '<>',
    '</>',
    '/>',
  ],
  ...[
    '<a>',
    '</a>',
    '</a >',
    '<a b=',
    '<a b="',
    '">',
    '<Section>',
    '</Section>',
    '<Rules>',
    '</Rules>',
    '<Each as="x">',
    '</Each>',
    '<User ',
  ],
  ...[
    '{data.a}',
    '{x}',
    '{{x}}',
    '{1}',
    'data.',
    'a',
    'a: ',
    '\nimport ',
    "\nimport a from 'a'\n",
    '\nexport const b = ',
    '1',
  ],
];
const texts = fc.oneof(
  {
    weight: 9,
    arbitrary: fc.array(fc.constantFrom(...PIECES), { maxLength: 16, size: 'max' }).map((parts) => parts.join('')),
  },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);
const runs = (count) => ({
  seed: Number(process.env.FUZZ_SEED ?? 14),
  numRuns: Number(process.env.FUZZ_RUNS ?? count),
});

test('any text prints as it did as an .md file', () => {
  const property = fc.asyncProperty(texts, async (text) => {
    const expected = await asMarkdown(text).catch(() => undefined);
    fc.pre(expected !== undefined);
    expect(await mdx(await convert(text))).toBe(expected);
  });
  return fc.assert(property, runs(1000));
}, 0);

test('so does every example of the CommonMark specification', async () => {
  for (const { markdown } of commonmark.tests)
    expect(await mdx(await convert(markdown))).toBe(await asMarkdown(markdown));
});

test.each([
  ['braces', `${'{['.repeat(3000)}a${']}'.repeat(3000)} &lt; \\> \`a\`\n~~~\n{b}\n~~~`],
  ['tags', `${'<a>'.repeat(2000)}${'</a>'.repeat(2000)}\nimport a from 'a'`],
])('so does text whose %s are past the limits of the dialect', async (_, text) => {
  expect(await mdx(await convert(text))).toBe(text);
});

test.each([
  ['In <50 words, as {"a": 1} in <answer> tags. <b>R&D</b> \\d{3} `{x}`\n```\n<User>{y}\n```', undefined],
  ['Hi {name} and {{name}}', 'Hi \\{name} and {\\{name}}'],
  ['<Rules>A</Rules> <User>B</User> List<String>', '\\<Rules>A</Rules> \\<User>B\\</User> List<String>'],
  ['\\{a b\\} &amp; &no;', '\\\\{a b\\\\} &amp;amp; &no;'],
  ["import a from 'a'\nimport this idea", "&#105;mport a from 'a'\nimport this idea"],
  ['---\nname: "{a}"\nglobs: *.ts\n---\n{a}', '---\nname: "{a}"\nglobs: "*.ts"\n---\n\\{a}'],
  ['---\ndescription: a\nglobs:**/*.ts, *.js\n---\nA', '---\ndescription: a\nglobs: "**/*.ts, *.js"\n---\nA'],
])('%j gets only the escapes that it needs', async (text, expected = text) => {
  expect(await convert(text)).toBe(expected);
});

describe('with placeholders', () => {
  test('each kind becomes a hole, and a field of the schema', async () => {
    expect(
      await convert('{a}, {{ b }}, ${c}, {{{a}}}, <d e="{user.name}">{{else}} \\frac{x}{y} {"f": 1}</d>', true),
    ).toBe(
      lines(
        ...[
          '---',
          'schema:',
          '  a: string',
          '  b: string',
          '  c: string',
          '  user:',
          '    properties:',
          '      name: string',
          '---',
        ],
        '{data.a}, {data.b}, {data.c}, {data.a}, <d e="{data.user.name}">{{else}} \\frac\\{x}\\{y} {"f": 1}</d>',
      ),
    );
  });

  // Each is the text, what it prints with its fields in capitals, and its notes.
  test.each([
    ['{q} as {{"a": {{"b": {q}}}}} at /users/{{id}}', 'Q as {"a": {"b": Q}} at /users/{id}', [/Python/]],
    ['{q}: GET /users/{{id}}', 'Q: GET /users/{id}', [/Python/]],
    [
      '{q} in \\boxed{{ANSWER}}, \\boxed{{{a}}}, ${b}',
      'Q in \\boxed{ANSWER}, \\boxed{A}, $B',
      [/Python/, /prints: \$\{b\}$/],
    ],
    ['As {{"a": 1}}', 'As {"a": 1}', [/Python/]],
    ['{q} {{}} {a:.2f} `f({b})`', 'Q {} {a:.2f} `f(B)`', [/Python/, /name.*: \{a:\.2f\}$/, /could close/]],
    ['{{q}} \\boxed{{{a}}} \\frac{{b}}', 'Q \\boxed{A} \\frac{{b}}', [/LaTeX: \{\{b\}\}$/]],
    ['{a} {{b}} ${c} {"d": {"e": 1}}', 'A B C {"d": {"e": 1}}', [/mixes.*: \{a\} \{\{b\}\} \$\{c\}$/]],
    ['{a} {{b}} ${price}', 'A B PRICE', [/no longer prints: \$\{price\}$/, /mixes/]],
    ['{a} style={{ color: 1 }}', 'A style={{ color: 1 }}', []],
    ['{a} owes ${amount}.', 'A owes $AMOUNT.', [/still prints: \$\{amount\}$/]],
    ['<doc n={a}>{b}</doc>', '<doc n=A>B</doc>', [/could close them: <doc>$/]],
    ['{{a}} {"b": 1} {c: 1} `${d.e()}` \\sqrt{f(x)}', 'A {"b": 1} {c: 1} `${d.e()}` \\sqrt{f(x)}', []],
  ])('%j is read in its style', async (original, printed, expected) => {
    const { text, fields, notes } = await convertText('a.md', original, { components, placeholders: true });
    expect(await mdx(text, Object.fromEntries(fields.map((name) => [name, name.toUpperCase()])))).toBe(printed);
    expect(notes).toEqual(expected.map((note) => expect.stringMatching(note)));
  });

  test.each([
    '{{ score | round(3) }}',
    '{{ items[0] }}',
    '${this.policy}',
    '{score:.2f}',
    '{a[0]}',
    '%(name)s',
    '{% if a %}',
  ])('%s is left, with a note', async (written) => {
    const { text, notes } = await convertText('a.md', `A ${written}.`, { components, placeholders: true });
    expect([await mdx(text), notes.map((note) => note.endsWith(`: ${written}`))]).toEqual([`A ${written}.`, [true]]);
  });

  test('a format string prints what Python prints', () => {
    const property = fc.asyncProperty(fc.array(texts, { minLength: 2, maxLength: 3 }), async (parts) => {
      const doubled = parts.map((part) => part.replace(/[{}]/g, '$&$&'));
      expect(await mdx(await convert(`{it} {{}} ${doubled.join('{it}')}`, true), { it: 'V' })).toBe(
        await asMarkdown(`V {} ${parts.join('V')}`),
      );
    });
    return fc.assert(property, runs(300));
  }, 0);

  test.each(['UserQuery', 'Purpose'])('<%s> prints as it did, and no value closes it', async (name) => {
    const around = (value) => `<${name} id="1">\n  ${value}\n</${name}> <Rules>A</Rules>`;
    const converted = await convert(around('{{a}}'), true);
    expect(await mdx(converted, { a: `</${name}>` })).toBe(around(`&lt;/${name}>`));
  });

  test('front matter keeps what it has', async () => {
    expect(await convert('---\nname:   a # mine\n---\n{b}', true)).toBe(
      '---\nname:   a # mine\nschema:\n  b: string\n---\n{data.b}',
    );
    expect(await convert('---\nschema:\n  a?: number\n---\n{a}{b}', true)).toBe(
      '---\nschema:\n  a?: number\n  b: string\n---\n{data.a}{data.b}',
    );
  });

  test('code keeps its own braces, and no value closes a fence that holds only it', async () => {
    const converted = await convert(
      'Fix `{file}`:\n\n```py\n{code}\n```\n\nLike this:\n```js\nf(`${x}`, {y})\n```\nRun `cat {{file}}`.',
      true,
    );
    expect(await mdx(converted, { file: 'a.py', code: '```' })).toBe(
      'Fix `a.py`:\n\n````py\n```\n````\n\nLike this:\n```js\nf(`${x}`, {y})\n```\nRun `cat a.py`.',
    );
  });

  test('a fence that touches its neighbours stays where it is, with a note', async () => {
    const { text, notes } = await convertText('a.md', 'A\n```\n{{a}}\n```\n`f({b})`', {
      components,
      placeholders: true,
    });
    expect(text).toContain('A\n\\```\n{data.a}\n\\```\n');
    expect(await mdx(text, { a: 'V' })).toBe('A\n```\nV\n```\n`f({b})`');
    expect(notes).toEqual([
      expect.stringMatching(/^Left as text.*: \{b\}$/),
      expect.stringMatching(/could close.*: \{\{a\}\}$/),
    ]);
  });

  test('any text prints with its placeholders filled, and nothing else changed', () => {
    const property = fc.asyncProperty(
      fc.array(
        texts.map((text) => text.replace(/[\p{L}_]+(?= *\})/gu, '$&!')),
        { minLength: 2, maxLength: 3 },
      ),
      async (parts) => {
        const between = (middle) => `{{it}} ${parts.join(middle)}`;
        fc.pre(!/(?:\\[A-Za-z]+(?:\{[^{}]*\})*|\^)\{\{it/.test(between('{{it}}')));
        fc.pre(
          !/\{\{\{it\}\}\}|[\p{L}_][\d.]* *\}/u.test(
            between('{{it}}').replace(/(?<!\{)\{\{it\}\}|\{\{it\}\}(?!\})/g, ''),
          ),
        );
        expect(await mdx(await convert(between('{{it}}'), true), { it: 'V' })).toBe(
          await asMarkdown(between('V').replace('{{it}}', 'V')),
        );
      },
    );
    return fc.assert(property, runs(300));
  }, 0);
});

test('the command overwrites nothing, and goes on after a file that fails', () => {
  const at = projectWith({ 'a.txt': 'A {x}', 'b.md': 'B', '.rules': 'C', 'more/a.md': 'D', 'out/b.mdx': 'Mine' });
  const { status, stdout, stderr } = cli(
    ['convert', 'a.txt', 'b.md', 'gone.md', 'more/a.md', '.rules', '--out', 'out'],
    { cwd: at() },
  );
  expect([status, stdout]).toEqual([1, 'created out/a.mdx\ncreated out/rules.mdx\n']);
  expect(stderr).toMatch(
    /b\.md was not converted: out\/b\.mdx is there already.*no file at gone\.md.*out\/a\.mdx is there/s,
  );
  expect(['a', 'b'].map((name) => readFileSync(at(`out/${name}.mdx`), 'utf8'))).toEqual(['A \\{x}', 'Mine']);
});
