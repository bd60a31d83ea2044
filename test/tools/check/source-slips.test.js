import commonmark from 'commonmark-spec';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from '../../../src/compile/parse.js';
import { checkScript } from '../../../src/tools/check/check-script.js';
import { covered, findingsIn, mended } from '../../support/findings.js';
import { lines } from '../../support/prompts.js';

const TOOL = "export const TOOL = 'grep'\n\n";
const each = (body) => `<Each items={data.docs} as="doc">${body}</Each>`;

// Each is the source, the finding's code, the text that it covers, and the source after its edits if it has any.
test.each([
  ['<doc>{data.a}</Doc>', 'unpaired-tag', '</Doc>', '<doc>{data.a}</doc>'],
  ['<Doc>{data.a}</doc>', 'unpaired-tag', '</doc>'],
  ['<rules>\nBe brief.\n</rule>', 'unpaired-tag', '</rule>', '<rules>\nBe brief.\n</rules>'],
  ['<question>\n{data.a}\n</answer>', 'unpaired-tag', '</answer>', '<question>\n{data.a}\n</question>'],
  ['<doc>\n{data.a}\n<doc>', 'unpaired-tag', '<doc>', '<doc>\n{data.a}\n</doc>'],
  ['</doc>{data.a}</doc>', 'unpaired-tag', '</doc>', '<doc>{data.a}</doc>'],
  ['<doc>{data.a}</doc', 'unpaired-tag', '</doc'],
  ['Read <doc>{data.a}</ doc> now.', 'unpaired-tag', '</ doc>'],
  ['<doc>{data.a}<\\/doc>', 'unpaired-tag', '<\\/doc>'],
  ['<doc>\n{data.a}\n/doc>', 'unpaired-tag', '/doc>'],
  ['doc>\n{data.a}\n</doc>', 'unpaired-tag', 'doc>'],
  ['<doc id="a>\n{data.a}\n</doc>', 'unpaired-tag', '<doc'],
  ['<doc>\n{data.a}\n\nAnswer.', 'unpaired-tag', '<doc>'],
  ['{data.a}\n</doc>', 'unpaired-tag', '</doc>'],
  ['<doc>\n<Section id="a">{data.a}</doc></Section>', 'unpaired-tag', '</doc>'],
  ['<meta id={data.a} /', 'broken-tag', '<meta'],
  ['ChatHistory messages={data.a} />', 'broken-tag', 'ChatHistory'],
  ['< Separator />', 'broken-tag', '< Separator />'],
  ['<userInput>{data.a}</userInput>', 'tag-case', 'userInput', '<UserInput>{data.a}</UserInput>'],
  ['<documents documents={data.a} />', 'tag-case', 'documents', '<Documents documents={data.a} />'],
  ['<system>Be brief.</system>\n<User>Hi</User>', 'tag-case', 'system'],
  ['<Instructions><instruction>A</instruction></Instructions>', 'tag-case', 'instruction'],
  ['export const Sign = () => 1\n\n<sign />', 'tag-case', 'sign'],

  ['```json\n{JSON.stringify(data.a, null, 2)}\n```', 'inert-hole', '{JSON.stringify(data.a, null, 2)}'],
  ['```\n{JSON.stringify(data)}\n```', 'inert-hole', '{JSON.stringify(data)}'],
  ['```json\n{"a": {data.a ?? 1}}\n```', 'inert-hole', '{data.a ?? 1}'],
  ['{data.a}\n```js\nconst a = {data.a.trim()};\n```', 'inert-hole', '{data.a.trim()}'],
  ['```sh\nls ${data.a}\n```', 'inert-hole', '{data.a}'],
  [`${TOOL}Use \`{TOOL}\`.`, 'inert-hole', '{TOOL}'],
  [`${TOOL}<Section title="On {TOOL}">A</Section>`, 'inert-hole', '{TOOL}'],
  [`${TOOL}<a b="{TOOL}">A</a>`, 'inert-hole', '{TOOL}'],
  [each('`{doc}`'), 'inert-hole', '{doc}'],
  ['---\nname: a\n---\n`{frontmatter.name}`', 'inert-hole', '{frontmatter.name}'],
  ['Hello data.name}', 'missing-braces', 'data.name}', 'Hello {data.name}'],
  ['Hello data.user.name.', 'missing-braces', 'data.user.name', 'Hello {data.user.name}.'],
  ['{"name": data.name}', 'missing-braces', 'data.name}'],
  [each('See doc.title'), 'missing-braces', 'doc.title'],
  [
    '<Section title="data.title">A</Section>',
    'missing-braces',
    'title="data.title"',
    '<Section title={data.title}>A</Section>',
  ],
  [`${TOOL}Use {TOOL first.`, 'broken-hole', '{TOOL first.'],
  [`${TOOL}Use TOOL} first.`, 'broken-hole', 'TOOL}', `${TOOL}Use {TOOL} first.`],
  [each('{doc title}'), 'broken-hole', '{doc title}'],
  ['Hello ${data.name}', 'dollar-hole', '${data.name}', 'Hello {data.name}'],
  ['It costs $${data.price}', 'dollar-hole', '${data.price}', 'It costs ${data.price}'],
  ['By ${data.payment.method}', 'dollar-hole', '${data.payment.method}'],
  ['Hello ${name}', 'unknown-name', 'name', 'Hello {data.name}'],
  ['Hello {{ user.name }}', 'unknown-name', 'user', 'Hello {data.user.name}'],
  ['{% if data.on %}A{% endif %}', 'template-syntax', '{% if data.on %}'],
  ['{{#each items}}\nA\n{{/each}}', 'template-syntax', '{{#each items}}'],
  ['{# private #}', 'template-syntax', '{# private #}'],
  ['{{ .Prompt }}', 'template-syntax', '{{ .Prompt }}'],

  ['<Purpose>A\n<</Purpose>', 'stray-mark', '<', '<Purpose>A\n</Purpose>'],
  ['<Purpose>>{data.a}</Purpose>', 'stray-mark', '>', '<Purpose>{data.a}</Purpose>'],
  ['{"a": 1} {data.a}}', 'stray-mark', '}', '{"a": 1} {data.a}'],
  ['ChatHistory messages={data.a} priority={1} />', 'broken-tag', 'ChatHistory'],
  ['{data.a && <userInput>A</userInput>}', 'tag-case', 'userInput'],
  ['export const A = () => 1\n\n<A wen={data.a} />', 'unknown-prop', 'wen'],
  ["{data.a && 'Hi {data.a}'}", 'inert-hole', '{data.a}'],
  ["{data.a.map((one) => 'Hi ${one}')}", 'inert-hole', '${one}'],
  ['{data.a.map((one) => `Hi {one.name}`)}', 'inert-hole', '{one.name}'],
  ['{data.a.map((_, at) => `$at + 1}.`)}', 'inert-hole', '$at + 1}'],
  ['{data.a && <Section title="{data.a}">A</Section>}', 'inert-hole', '{data.a}'],
  ['```js\nconst data = {data.rows};\n```', 'inert-hole', '{data.rows}'],
  ['{data.a}\n```js\nconst data = f({data.a});\n```', 'inert-hole', '{data.a}'],
  [
    '{data.a.map((one) => <b>Hi one.name</b>)}',
    'missing-braces',
    'one.name',
    '{data.a.map((one) => <b>Hi {one.name}</b>)}',
  ],
  [
    '{data.a.map((one) => <b>${one.name}</b>)}',
    'dollar-hole',
    '${one.name}',
    '{data.a.map((one) => <b>{one.name}</b>)}',
  ],
  ['{data.a && <>\n  // private\n  Hi\n</>}', 'broken-comment', '// private'],
  ["{data.a && 'Match \\d+'}", 'lost-backslash', '\\d', "{data.a && 'Match \\\\d+'}"],
  ["{data.a & 'Hi'}", 'wrong-operator', "data.a & 'Hi'"],
  ['<Section id="a" when={data.a = \'b\'}>A</Section>', 'wrong-operator', "data.a = 'b'"],
  ['export const A = () => { <b>A</b> }\n\n<A />', 'no-return', '<b>A</b>'],
  ['---\nname: a\nglobs:*.ts\n---\nHi', 'front-matter', 'globs:*.ts', '---\nname: a\nglobs: "*.ts"\n---\nHi'],

  ['Export const a = 1', 'broken-statement', 'Export', 'export const a = 1'],
  ["Import A from './a.mdx'", 'broken-statement', 'Import'],
  ['{* private */}', 'broken-comment', '*/}'],
  ['{// private}', 'broken-comment', '{// '],
  ['{/* write {/* for a comment */}', 'broken-comment', '{/*'],
  ['<!-- a ->\n<Purpose>A</Purpose>\n<!-- b -->', 'broken-comment', '<!--'],
  ['```\na\n``\n<Purpose>A</Purpose>', 'unclosed-fence', '```'],
  ['$\\left\\{ x$', 'lost-backslash', '\\{', '$\\left\\\\{ x$'],
  ['Let $A = \\{1, 2\\}$.', 'lost-backslash', '\\{', 'Let $A = \\\\{1, 2\\\\}$.'],
  ['C:\\Users\\<name>', 'lost-backslash', '\\<'],
  ['Match \\{.*\\}', 'lost-backslash', '\\{'],
  ['\\frac{1+2}{3}', 'constant-hole', '{1+2}', '\\frac\\{1+2}{3}'],
  ['Pick from {`yes`, `no`}.', 'constant-hole', '{`yes`, `no`}', 'Pick from \\{`yes`, `no`}.'],
  ['\\textbf{data.a}', 'accidental-hole', '{data.a}'],
  ['{data.a, data.b}', 'accidental-hole', '{data.a, data.b}'],
  [each('{{doc}}'), 'accidental-hole', '{{doc}}', each('{doc}')],

  ['--\nname: a\n---\nHi', 'front-matter-prints', '--'],
  ['---\nname: a\n\nHi', 'front-matter-prints', '---'],
  ['name: a\n---\nHi', 'front-matter-prints', 'name: a'],
  ['---\nImportant rule: Never guess.\n---\nHi', 'front-matter-prints', '---'],
  ['---\nshema:\n  a: string\n---\n{data.a}', 'misspelt-key', 'shema', '---\nschema:\n  a: string\n---\n{data.a}'],
  ['---\nglobs: *.ts\n---\nHi', 'front-matter', '*.ts', '---\nglobs: "*.ts"\n---\nHi'],
  ['---\ndescription: Use: this\n---\nHi', 'front-matter', 'Use: this', '---\ndescription: "Use: this"\n---\nHi'],

  ['{data.a && <Section id="a">\n  - one\n  - two\n</Section>}', 'jsx-joins-lines', '- two'],
  ['{data.a && <>One.\n\nTwo.</>}', 'jsx-joins-lines', 'Two.'],
  ['{data.a && <>Greet\n{data.a}</>}', 'jsx-joins-lines', '\n', "{data.a && <>Greet{' '}\n{data.a}</>}"],
])('%j gives %s', async (source, code, text, after) => {
  const findings = await findingsIn(source);
  expect(findings.map((one) => [one.code, covered(source, one)])).toEqual([[code, text]]);
  if (after === undefined) return;
  expect(mended(source, findings[0])).toBe(after);
  expect(await findingsIn(after)).toEqual([]);
});

test.each([
  'Reason in <thinking> tags about {data.a}, and then in <answer> tags.',
  'Put {data.a} between <answer> and </answer>.\nEnd with </done>.',
  'Use <b> for {data.a}, and <b> only.',
  '<document source={data.a}>{data.b}</document>\n<instructions>A</instructions>\n<code language={data.c}>A</code>',
  '<Example><user>A</user></Example>\n<User>{data.a}</User>',
  '{data.a}<br>\n{data.b}<br>\nList<String> and Map<Item, Link>',
  'Subject:\n<subject>\n\nAbout {data.a}\n<answer>',
  '\\<Rules>A</Rules> {data.a}',
  '```jsx\nconst { data } = useQuery();\n<List rows={data.rows.map(toRow)} of={data} id={`${data.id}`} />\n```',
  `${TOOL}\`\`\`js\nimport { TOOL } from './a';\n\`\`\``,
  `${each('{doc}')} \`{doc}\` and doc.title`,
  'Read data.json, data.csv and https://data.world/a, then the metadata.title or my-data.set. Use the data.Then stop.',
  '---\nschema:\n  a: string\n---\n{data.a} The API gives data.items.',
  'Write \\{data.a} or \\{ data.a + data.b } or \\{% if %}. Fill in {your data here} and {data to analyse}.',
  'It costs ${data.price}, ${data.unitCost}, ${data.n.toFixed(2)}, ${data.n / 100}, US${data.a} or &#36;{data.a}. So ${data.x}$.',
  '---\nschema:\n  n: number\n---\n${data.n}',
  'Between 5% and {3}%, as {#id} or {"a": "50%"}. Match {/*,/api/*} or src/**/*.ts.',
  '$\\frac\\{a}\\{b}$ and $x^\\{n\\}$ and \\left\\\\{ and \\d\\{3} and `\\left\\{` and A\\n{data.a}',
  "{'-'.repeat(3)} {'a' + 'b'} {`a`}",
  '---\n\n# Title\n\nSome text.\n\n---\nHi',
  "{data.a && <Purpose>\n  One long\n  sentence about{' '}\n  {data.a}\n  , in (\n  {data.a}\n  ).\n  <b>A</b>\n  {props.children}\n</Purpose>}",
  '{data.a && <>你好\n{data.a}\n先生</>}',
  '```tsx\nconst { data } = useQuery();\nreturn <b>{data.title}</b>;\n```\n```py\ndef f(data):\n  print(f"{data.a}")\n```',
  "Write {'{data.a}'} for {data.a}.\nImport the rows from 'sales' first.",
  'Check data.length before data.map().',
  '<s>{data.a}\n\n<image>\n{data.b}',
  '<Instruction>> A quote</Instruction><Instruction>>5 items</Instruction> <<Bold>{data.a}</Bold>> {"a": {data.a}} \\{{data.a}}',
  "{data.a.map((name) => `Fill in {name} for $${name}, and \\${name}`)} {data.a.replace('{data.b}', '')} {String.raw`\\d`}",
  '{data.a && <a b="\\d">See data.json, at ${data.price}, or https://a.b</a>} {data.a & 1} {data.a === 1 && "a"}',
  'export const FileDiff = () => <fileDiff />\n\n<FileDiff then={1} where={2} />',
])('%j gives nothing', async (source) => {
  expect(await findingsIn(source)).toEqual([]);
});

test('what a release reported as an error still is one, and what is new is a warning', async () => {
  const findings = await findingsIn('`{data.a}` `{data.a + 1}`');
  expect(findings.map(({ severity }) => severity)).toEqual(['error', 'warning']);
});

test('promptree-ignore covers the next line with all that starts there, or the codes that it names in the file', async () => {
  const fence = '```\n\n{data.a}\n```\nHi data.name\n\n${data.name}';
  const codes = async (source) => (await findingsIn(source)).map(({ code }) => code);
  expect(await codes(fence)).toEqual(['inert-hole', 'missing-braces', 'dollar-hole']);
  expect(await codes(`{/* promptree-ignore */}\n${fence}`)).toEqual(['missing-braces', 'dollar-hole']);
  expect(await codes(`${fence}\n{/* promptree-ignore-file inert-hole, dollar-hole */}`)).toEqual(['missing-braces']);
  expect(await codes(`---\n# promptree-ignore-file\n---\n${fence}`)).toEqual([]);
  expect(await codes(`{/* promptree-ignore */}\n{topic}`)).toEqual(['unknown-name']);
});

test('the examples of the CommonMark specification raise no false alarm', async () => {
  const found = [];
  for (const { markdown, number } of commonmark.tests)
    for (const { code } of await findingsIn(markdown.replaceAll('→', '\t'))) found.push(`${number} ${code}`);
  // These two hold a pair of capitalised tags, and do not render.
  expect(found).toEqual(['152 unknown-component', '163 unknown-component']);
});

describe('half-typed text', () => {
  test('is read on after each fault', async () => {
    const source = lines(
      '---',
      'a: [',
      '---',
      '{data.',
      '',
      '<Section id=',
      '',
      '{/* a',
      '```',
      '{data.a}',
      '<Purpose>A</Purpose>',
    );
    const faults = [];
    const { content } = await parse('case.mdx', source, faults);
    expect(faults.map(({ code }) => code)).toEqual(['front-matter', 'syntax', 'syntax', 'syntax']);
    expect(content.filter(({ type }) => type !== 'text').map(({ type }) => type)).toEqual(['hole', 'element']);
  });

  test.each([
    ['brackets', `{${'('.repeat(100_000)}`],
    ['tags', '<a>'.repeat(2000) + '</a>'.repeat(2000)],
    ['comments', '{/* '.repeat(20_000)],
  ])('that is past a limit of %s gives a finding', async (_, source) => {
    expect((await findingsIn(source)).map(({ code }) => code)).toContain('limit');
  });

  test('never throws, and every finding lies in the text', () => {
    const pieces = [
      ...'{}<>/`\\"=$ \n\n',
      ...[
        '---\n',
        'a: *b\n',
        '```\n',
        '{/*',
        '*/}',
        '// a\n',
        '{%',
        '%}',
        'data.',
        'a',
        '{data.a}',
        '<a>',
        '</a>',
        '</A>',
      ],
      ...[
        '<Ins',
        '<Each as="',
        '">',
        '</Each>',
        'export const a = 1\n',
        'import ',
        '{data.a && <>a\n',
        '</>}',
        '\\left',
      ],
    ];
    const property = fc.asyncProperty(
      fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }),
      async (parts) => {
        const rows = parts.join('').split('\n');
        for (const { code, line, column, endLine, endColumn } of await findingsIn(parts.join(''))) {
          expect(code).not.toBe('threw');
          expect(endLine - line || endColumn - column).toBeGreaterThanOrEqual(0);
          expect(endColumn).toBeLessThanOrEqual(rows[endLine - 1].length + 1);
        }
      },
    );
    return fc.assert(property, {
      seed: Number(process.env.FUZZ_SEED ?? 14),
      numRuns: Number(process.env.FUZZ_RUNS ?? 1500),
    });
  }, 0);
});

describe('a .tsx file', () => {
  const script = (...body) =>
    lines(
      'type P = { name: string };',
      'export default ({ name }: P): unknown => (<Purpose<P>>',
      ...body,
      '</Purpose>);',
    );
  const found = (source) =>
    checkScript('/prompts/a.tsx', source).findings.map((one) => `${one.line}:${one.column} ${covered(source, one)}`);

  test('has its joined lines found at their place', () => {
    expect(found(script('  Rules:', '  1. One', '  2. Two'))).toEqual(['4:3 1. One']);
    expect(found(script('  Name: {name as string}', '  Plan: {name}'))).toEqual(['4:3 Plan:']);
    expect(found(script('  - {name}', '  - {name}'))).toEqual(['4:3 -']);
    expect(found(script('  {name as string} Greet', '  {name}', '  warmly.'))).toEqual(['3:25 \n  ', '4:9 \n  ']);
    expect(found(script('  Use', '  <Bold>this</Bold>'))).toEqual(['3:6 \n  ']);
  });

  test('may wrap a sentence, stack elements, and allow a join', () => {
    expect(
      found(
        script(
          '  A sentence that is',
          '  wrapped - twice.',
          '  <b>A</b>',
          '  {name && <b>B</b>}',
          '  {header}',
          '  {footer}',
        ),
      ),
    ).toEqual([]);
    expect(found(`// promptree-ignore\n${script('', '  - One', '  - Two').replace(/^.*\n/, '')}`)).toEqual([]);
  });
});
