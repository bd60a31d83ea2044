import { describe, expect, test } from 'vitest';
import { host } from '../../../src/entries/host.js';
import { Project } from '../../../src/node/project/project.js';
import { check } from '../../../src/tools/check/check.js';
import { projectWith } from '../../support/cli.js';
import { covered, findingsIn } from '../../support/findings.js';

const found = async (text, path) =>
  (await findingsIn(text, path)).map((finding) => `${finding.code} ${covered(text, finding)}`);
const conflict = (first, last, ours = 'Be brief.', theirs = 'Be kind.') =>
  `<<<<<<< ${first}\n${ours}\n=======\n${theirs}\n>>>>>>> ${last}\n`;

describe('conflict markers', () => {
  test.each([
    [conflict('HEAD', 'main'), 'HEAD'],
    [conflict('HEAD', 'main').replaceAll('\n', '\r\n'), 'HEAD'],
    [`<System>\n${conflict('HEAD', '1a2b3c4 (Edit)')}</System>`, 'HEAD'],
    [conflict('Updated upstream', 'Stashed changes', 'Hi {data.a}', ''), 'Updated upstream'],
    [conflict('ours', 'theirs', 'a\n||||||| base\nb'), 'ours'],
    [conflict('HEAD', 'main', '```\na\n```', '```\nb\n```'), 'HEAD'],
  ])('are found in %j', async (text, label) => {
    for (const path of ['/a.mdx', '/a.md'])
      expect(await found(text, path)).toContain(`merge-conflict <<<<<<< ${label}`);
  });

  test.each([
    'Title\n=======\n\nText',
    conflict('SEARCH', 'REPLACE'),
    conflict('original', 'updated'),
    `\`\`\`\n${conflict('HEAD', 'main')}\`\`\``,
    `<Code>\n${conflict('HEAD', 'main')}</Code>`,
    `{\`\n${conflict('HEAD', 'main')}\`}`,
    conflict('HEAD', 'main', '{data.ours}', '{data.theirs}'),
    `{/* promptree-ignore */}\n${conflict('HEAD', 'main')}`,
  ])('pass in %j', async (text) => expect(await found(text)).toEqual([]));
});

describe("a table's columns", () => {
  const schema = (item) => `---\nschema:\n  rows:\n    type: array\n    items: ${item}\n---\n`;
  const ROWS = schema('{ type: object, properties: { name: string, price: number } }');

  test('must be fields of its rows', async () => {
    const table = "<Table rows={data.rows} columns={['name', 'pirce', { key: 'cost', title: 'Cost' }]} />";
    expect(await found(ROWS + table)).toEqual(["undeclared-field 'pirce'", "undeclared-field 'cost'"]);
    expect((await findingsIn(ROWS + table))[0].fix).toContain('`price`');
  });

  test.each([
    `${ROWS}<Table rows={data.rows} columns={[{ key: 'name', title: 'Part' }]} />`,
    `${ROWS}<Table rows={data.rows.map((row) => ({ ...row, tax: 1 }))} columns={['tax']} />`,
    `${ROWS}export const Table = ({ columns }) => columns[0]\n\n<Table rows={data.rows} columns={['a']} />`,
    `${schema('{ type: array }')}<Table rows={data.rows} columns={['Part']} />`,
    `${schema('{ type: object }')}<Table rows={data.rows} columns={['part']} />`,
    "<Table rows={data.rows} columns={['part']} />",
  ])('pass in %j', async (text) => expect(await found(text)).toEqual([]));
});

describe('a message inside a message', () => {
  test.each([
    '<User>\n<System>a</System>\n</User>',
    '<User><Section when={data.a}><a><System>a</System></a></Section></User>',
    '<Message role="user">{data.a && <System>a</System>}</Message>',
    '<Assistant>{data.a?.map((b) => (b ? <System>a</System> : null))}</Assistant>',
    'export const Ask = () => <User><System>a</System></User>\n\n<Ask />',
  ])('is found in %j', async (text) => expect(await found(text)).toEqual(['invalid-message <System']));

  test.each([
    '<System>a</System>\n<User><ChatHistory messages={data.log} /></User>',
    '<User>{data.quote(<System>a</System>)}</User>',
    'export const Quoted = ({ children }) => String(children)\n\n<User><Quoted><System>a</System></Quoted></User>',
    '---\nplainTags: [System]\n---\n<User><System>a</System></User>',
  ])('is not in %j', async (text) => expect(await found(text)).toEqual([]));
});

test.each(['\\<Document src="a"/>', 'Use \\<Document/> here.', '&lt;Document src="a" />'])(
  'the escaped tag in %j is no broken tag',
  async (text) => expect(await found(text)).toEqual([]),
);

describe("a test's variables", () => {
  const SCHEMA = '---\nschema:\n  name: string\n  tone?: string\n---\n{data.name} {data.tone}';
  const ptest = (rest) => `test_cases:\n  - name: a\n    ${rest.replaceAll('\n', '\n    ')}\n`;
  const TYPO = ptest('variables: { name: Ada, tnoe: dry }');
  const checked = async (files, path = '') => {
    const at = projectWith(files);
    const { findings } = await check(await Project.open(host, {}), [at(path)], false);
    return findings.map(({ code, line, column, fix }) => `${code} ${line}:${column} ${fix}`);
  };

  test.each([SCHEMA, '{data.name} <a b="{data.tone}">c</a>'])('must be fields of %j', async (prompt) => {
    for (const path of ['', 'a.ptest'])
      expect(await checked({ 'a.mdx': prompt, 'a.ptest': TYPO }, path)).toEqual([
        'unknown-variable 3:29 Did you mean `tone`?',
      ]);
  });

  test.each([
    '{JSON.stringify(data)}',
    "import Inner from './_inner.mdx'\n\n<Inner {...data} />",
    '{data[data.name]}',
    'export default ({ tnoe, children }) => [tnoe, children]\n\nHi',
  ])('pass if the prompt hands its data on, as %j does', async (prompt) => {
    expect(await checked({ 'a.mdx': prompt, '_inner.mdx': '{data.tnoe}', 'a.ptest': TYPO })).toEqual([]);
  });

  test('a column is reported only if it is a near miss that no assertion reads', async () => {
    const files = { 'a.mdx': SCHEMA, 'rows.csv': 'id,name,tones\n1,Ada,dry\n' };
    expect(await checked({ ...files, 'a.ptest': ptest('cases: rows.csv') })).toEqual([
      'unknown-variable 3:5 Did you mean `tone`?',
    ]);
    const asserted = ptest('cases: rows.csv\nassertions: [{ type: contains, column: tones }]');
    expect(await checked({ ...files, 'a.ptest': asserted })).toEqual([]);
  });
});
