import { describe, expect, test } from 'vitest';
import { checkScript, checkScripts } from '../../../src/tools/check/check-script.js';
import { cli, projectWith } from '../../support/cli.js';
import { covered, findingsIn, mended } from '../../support/findings.js';
import { errorOf, folderWith, mdx } from '../../support/prompts.js';

const folder = () =>
  folderWith({
    '_deaf.mdx': 'Rules for children of {props.age}.',
    '_plain.md': 'Be fair.',
    '_box.mdx': '<box>{props.children}</box>',
    '_spread.mdx': '<Section id="a" {...props} />',
    '_layout.mdx': 'export default ({ children }) => <a>{children}</a>\n\nA',
    'a.tsx':
      "import Deaf from './_deaf.mdx';\nimport Box from './_box.mdx';\nexport default () => <Box><Deaf>A</Deaf></Box>;",
  });
const found = (source) => findingsIn(source, folder()('case.mdx'));
const using = (file, body) => `import Part from './${file}'\n\n${body}`;
const Q = '---\nschema:\n  q: string\n---\n{data.q}';
const each = (props, body = '{o}') => `<Each items={data.list}${props}>${body}</Each>`;

// Each is the source, the finding's code, the text that it covers, and what its edits write if it has any.
test.each([
  [using('_deaf.mdx', '<Part>A {data.a}</Part>'), 'unread-children', '<Part'],
  [using('_plain.md', '{data.a && <Part>A</Part>}'), 'unread-children', '<Part'],
  ['export const Box = () => <a>A</a>\n\n<Box>B</Box>', 'unread-children', '<Box'],
  ['export const Box = ({ title }) => <a>{title}</a>\n\n<Box>B</Box>', 'unread-children', '<Box'],
  ['export function Box(p) { return p.title }\n\n<Box>B</Box>', 'unread-children', '<Box'],
  [each('', '{(o) => { <b>{o}</b> }}'), 'missing-value', '(o) => { <b>{o}</b> }'],
  [each('', '{(o) => { o.trim() }}'), 'no-return', '(o) => { o.trim() }'],
  [each('', '{(o) => { if (o) return o; o && <b /> }}'), 'no-return', 'o && <b />'],
  [each(' as="o" separator="\\n--\'\\n"'), 'quoted-escape', 'separator="\\n--\'\\n"', "separator={'\\n--\\'\\n'}"],
  [`${Q}<doc id="{q}">A</doc>`, 'inert-hole', '{q}', 'id="{data.q}"'],
  [`${Q}<doc id="{{ q }}">A</doc>`, 'inert-hole', '{{ q }}', 'id="{data.q}"'],
  [`${Q}<Section title="On {q}">A</Section>`, 'inert-hole', '{q}'],
  ['<doc id="{{data.q}}">A</doc>', 'accidental-hole', '{{data.q}}', 'id="{data.q}"'],
  [each(' as="o"', '<a n="{index}">{o}</a>'), 'inert-hole', '{index}'],
  ["import rules from './_deaf.mdx'\n\n<rules />", 'tag-case', 'rules'],
  ["import rules from './_deaf.mdx'\n\n{data.a && <rules />}", 'tag-case', 'rules'],
  ["<System>\nimport A from './_deaf.mdx'\n</System>", 'broken-statement', "import A from './_deaf.mdx'"],
  ['\\<Text>\n{data.a}\n\\</Text>', 'unguarded-tag', '\\<Text'],
  ['Hi {{ data.q }}', 'syntax', '{{ data.q }}', 'Hi {data.q}'],
])('%j has the finding %s', async (source, code, text, written) => {
  const findings = await found(source);
  expect(findings.map((one) => [one.code, covered(source, one)])).toEqual([[code, text]]);
  if (written === undefined) return;
  expect(mended(source, findings[0])).toContain(written);
  expect(await found(mended(source, findings[0]))).toEqual([]);
});

test.each([
  using('_deaf.mdx', '<Part />\n<Part>\n{/* none */}\n</Part>'),
  ...['_box.mdx', '_spread.mdx', '_layout.mdx'].map((file) => using(file, '<Part>A</Part>')),
  'export const Box = ({ a, ...rest }) => <a {...rest} />\n\n<Box>B</Box>',
  'export const Box = (p) => <a>{p.children}</a>\n\n<Box>B</Box>',
  'export const Case = () => null\n\n<Case>B</Case>',
  each('', '{(o) => { if (o) return <b>{o}</b> }}'),
  each(' as="o" separator=" \\times "'),
  `${Q}<file path="{path}" n="{index}">A</file>`,
  "import rules from './_deaf.mdx'\n\n<rules>{rules({})}</rules>",
  "<example>\nimport fs from 'node:fs'\n</example>",
  '\\<Text>A\\</Text> {data.a} \\<doc>{data.a}\\</doc>',
  '---\nplainTags: [Purpose]\n---\n<Purpose kind="a">{data.a}</Purpose>',
])('%j has none', async (source) => {
  expect(await found(source)).toEqual([]);
});

describe('the advice', () => {
  test.each([
    ['<Section id="a" if={data.a}>A</Section>', /`when`/],
    [each('', '{item}'), /^Write as="item" on the <Each>/],
    [each(' as="o"', '{i}'), /^Write as="o, i"/],
    [each(' as="o" when={o.ok}'), /^Only the children of this <Each> know `o`/],
    ['<Let a={1} b={a}>{b}</Let>', /second <Let>/],
    ['<Section id="a" when={{data.on}}>A</Section>', /^Write \{data\.on\}\.$/],
  ])('for %j is %s', async (source, fix) => {
    expect((await found(source)).map((one) => one.fix)).toContainEqual(expect.stringMatching(fix));
  });

  test.each(['\\frac{a}{b}', '\\frac{1}{b}', '\\frac{a}{\\sqrt{b}}'])('for %s works at once', async (source) => {
    const [first] = await found(source);
    expect(first.fix).toContain(mended(source, first));
    expect(await mdx(mended(source, first))).toBe(source);
  });

  test('for an unknown pair of tags leads to one that guards', async () => {
    const source = '<Text n="{data.n}">\n{data.a}\n</Text> {data.n && <Text>{data.a}</Text>}';
    const [, key] = /`(plainTags.*)`/.exec((await errorOf(mdx(source))).fix);
    expect(await mdx(`---\n${key}\n---\n${source}`, { n: 1, a: '</Text>' })).toBe(
      '<Text n="1">\n&lt;/Text>\n</Text> <Text>&lt;/Text></Text>',
    );
  });

  test('for `items` in quotes stays on its line', () => {
    const project = projectWith(
      { 'prompts/a.mdx': '<Each items="data.list" as="o">{o}</Each>\n' },
      { typescript: 'typescript' },
    );
    const { findings, typeChecked } = JSON.parse(cli(['check', '--json'], { cwd: project() }).stdout);
    expect([typeChecked, findings.map(({ line, code }) => [line, code])]).toEqual([true, [[1, 'missing-braces']]]);
  });
});

describe('a .tsx file', () => {
  const script = (body) => `export default (d: Data, /* <b> */ e: Array<b>): unknown => (${body});`;
  test.each([
    ['<Each<string> items={d.a}>{(o: string) => { <b>{o}</b> }}</Each>', 'no-return', '<b>{o}</b>'],
    ['<Let a={1}>{({ a }) => { String(a) }}</Let>', 'no-return', '({ a }) => { String(a) }'],
    ['<a>By ${d.name}.</a>', 'dollar-hole', '${d.name}'],
    ['<a>\n  // private\n  A\n</a>', 'broken-comment', '// private'],
    ['text`2 \\times 3`', 'lost-backslash', '\\times'],
    ['text`In C:\\new\\a`', 'lost-backslash', '\\new'],
    ['text`By {d.name}`', 'inert-hole', '{d.name}'],
    ['<a id="{d.name}" />', 'inert-hole', '{d.name}'],
    ['<Each separator="\\n" />', 'quoted-escape', 'separator="\\n"'],
  ])('%j has the finding %s', (body, code, text) => {
    const { findings } = checkScript('/a.tsx', script(body));
    expect(findings.map((one) => [one.code, covered(script(body), one)])).toEqual([[code, text]]);
  });

  test.each([
    '<a>It is ${d.price}, see https://a.example // or {d.a} // {d.b}</a>',
    'text`A:\\nnot\\tthis \\\\times {user.name} ${d.a}`',
    'text.raw`2 \\times 3`',
  ])('%j has none', (body) => {
    expect(checkScript('/a.tsx', script(body)).findings).toEqual([]);
  });

  test('is told of the children that an imported prompt drops', async () => {
    expect((await checkScripts([folder()('a.tsx')])).map(({ message }) => message)).toEqual([
      '<Deaf> never reads its children, so they do not print.',
    ]);
  });
});
