import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, projectWith } from '../../support/cli.js';
import { lines } from '../../support/prompts.js';

function check(files, packages, ...flags) {
  const at = projectWith(files, packages);
  const { status, stdout, stderr } = cli(['check', '--json', ...flags], { cwd: at() });
  expect(stderr).toBe('');
  expect(readdirSync(at()).filter((name) => name.startsWith('.'))).toEqual([]);
  const result = JSON.parse(stdout);
  return {
    ...result,
    status,
    places: result.findings.map(({ file, line, column, code }) => `${file.slice(8)}:${line}:${column} ${code}`),
  };
}

test('reports all findings in one run, with no TypeScript', () => {
  const result = check({
    'prompts/a.mdx': lines(
      '---',
      'schema:',
      '  docs: { items: { properties: { title: string } } }',
      '  spare?: string',
      '---',
      '<Purpse>{data.dosc} {topic} {other}</Purpse>',
      '<Each items={data.docs} as="doc">{doc.titel} {doc.title.length}</Each>',
      '<Section id="x">a</Section><Section title="X">b</Section>',
      '<OneOf><Section id="y">a</Section><Section id="y">b</Section></OneOf>',
      '```js',
      'const all = {data.docs}, text = `${data.docs}`;',
      '```',
      '<Data title="On {data.docs}">`{data.docs}` {[1].map((data) => data.other)}</Data>',
      '{/* promptree-ignore */}',
      '`{data.docs}` <Instructions>',
      '',
      '<a b="{data.docs}" c="{data.docs ?? 1}" /> {[0, 1]} {" "}',
    ),
    'prompts/b.mdx': '{data.a +}\n{data.b c}\n<Nope />',
    'prompts/c/same.mdx': '',
    'prompts/d/same.mdx': '',
    'prompts/e.mdx': "import A from './no.mdx'\nimport B from '../other/b.mdx'",
    'other/b.mdx': '\n<Gone />',
    'prompts/f.ptest': 'test_cases:\n  - name: a\n    asserts: []',
  });
  expect(result.places).toEqual([
    'mdx:2:1 unknown-component',
    'a.mdx:4:3 unused-field',
    'a.mdx:6:1 unknown-component',
    'a.mdx:6:15 undeclared-field',
    'a.mdx:6:22 unknown-name',
    'a.mdx:6:30 unknown-name',
    'a.mdx:7:39 undeclared-field',
    'a.mdx:8:28 duplicate-id',
    'a.mdx:11:13 inert-hole',
    'a.mdx:13:17 inert-hole',
    'a.mdx:13:31 inert-hole',
    'a.mdx:15:15 unpaired-tag',
    'a.mdx:17:23 inert-hole',
    'a.mdx:17:44 constant-hole',
    'b.mdx:1:10 syntax',
    'b.mdx:2:9 syntax',
    'b.mdx:3:1 unknown-component',
    'd/same.mdx:1:1 duplicate-name',
    'e.mdx:1:1 import',
    'f.ptest:3:5 invalid-test',
  ]);
  expect(result).toMatchObject({ status: 1, typeChecked: false });
});

test('prints file:line:column, and fails on a warning only if asked', () => {
  const cwd = projectWith({ 'prompts/a.mdx': '---\nschema:\n  spare: string\n---\nHi' })();
  expect(cli(['check'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^prompts\/a\.mdx:3:3: warning: The field `spare` is never used.*Types were not checked/s,
    ),
  });
  expect(cli(['check', '--deny-warnings'], { cwd }).status).toBe(1);
  expect(cli(['check', 'node_modules/.keep/x'], { cwd }).status).toBe(1);
});

describe.each(['typescript-5', 'typescript'])('with %s', (typescript) => {
  const packages = { typescript, zod: 'zod' };
  const front = lines(
    '---',
    'schema:',
    '  n: number',
    '  user?: { properties: { name: string } }',
    '  docs: string[]',
    '---',
  );
  const common = {
    'promptree.config.json': '{"components": "shared.tsx"}',
    'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}',
    'shared.tsx': 'export const Sign = ({ by }: { by: string }) => <sign>{by}</sign>;',
    'lib/card.tsx':
      'export const Card = (props: { size: number; children?: string }) => <card>{props.children}</card>;',
    'prompts/_part.mdx': '---\nschema:\n  who: string\n---\n{data.who}{props.children}',
  };
  const imports = "import { Card } from '@/card'\nimport Part from './_part.mdx'";

  test('passes what the dialect allows', () => {
    const prompt = lines(
      front,
      imports,
      'export const Own = ({ a, b }) => <own a={a}>{b}</own>',
      'export const pad = (text, width) => text.padEnd(width ?? 2)',
      '',
      '<Card size={data.n}>One line</Card> <Own a="1" /> {pad("a")} {data.user.name} {frontmatter.any}',
      '<Section when={data.user} id="u">',
      '  <Each items={data.docs} as="doc, index">{data.user.name.trim()} {doc.trim()} {index.toFixed()} {await 1}</Each>',
      '  <Sign by={data.user.name} />',
      '</Section>',
      '<Part who="x">Text <b c={data.n} d="{data.n}" xml:lang="en">and</b> more</Part>',
      '{data.docs.map((doc) => <Instruction key={doc} when={data.user}>{data.user.name.trim()} {doc}</Instruction>)}',
      '<Each items={data.docs}>{(doc) => doc.trim()}</Each> {"\u2028"} <Table rows={[{ a: 1 }]} as="csv" />',
    );
    expect(check({ ...common, 'prompts/a.mdx': prompt }, packages)).toMatchObject({
      findings: [],
      status: 0,
      typeChecked: true,
    });
  });

  test('reports expressions and props at their place in the file', () => {
    const prompt = lines(
      front,
      imports,
      '',
      '😀 {data.n.toUpperCase()} {data.user.name.trim()}',
      '<Card size="big" /> <Sign by={data.n} /> <Part />',
      '<Section priority="1" id="a"><Each items={data.docs} as="doc">{doc * 2}</Each></Section>',
      '{data.docs.map((doc) => (',
      '  <Heading levl={2}>{doc.nope}</Heading>',
      '))}',
    );
    const zod =
      "import { z } from 'zod'\nexport const schema = z.object({ at: z.string().transform(Number) })\n\n{data.at.toFixed()} {data.at.trim()} {data.nope}";
    expect(
      check({ ...common, 'prompts/a.mdx': prompt, 'prompts/z.mdx': zod }, packages).places.map(
        (place) => place.split(' ')[0],
      ),
    ).toEqual([
      'a.mdx:10:12',
      'a.mdx:10:28',
      'a.mdx:11:7',
      'a.mdx:11:27',
      'a.mdx:11:43',
      'a.mdx:12:10',
      'a.mdx:12:64',
      'a.mdx:14:12',
      'a.mdx:14:26',
      'z.mdx:4:30',
      'z.mdx:4:44',
    ]);
  });
});
