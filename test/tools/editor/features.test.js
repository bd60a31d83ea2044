// No TypeScript is installed in this project.
import { describe, expect, test } from 'vitest';
import * as builtIns from '../../../components/index.js';
import { readFields } from '../../../src/compile/fields.js';
import { definitionOf } from '../../../src/engine/react/define-component.js';
import { CONTROLS } from '../../../src/engine/react/prop-slips.js';
import { FIELD_KEYS, FIELD_TYPES } from '../../../src/tools/editor/features/front-matter.js';
import { SCHEMA, useEditor } from './project.js';

const editor = useEditor(
  {},
  { zod: 'zod' },
  { textDocument: { completion: { completionItem: { snippetSupport: true } } } },
);
const FIELDS = ['question', 'tone', 'first-name', 'orders'];
const ZOD = `import { z } from 'zod'
export const address = z.object({ city: z.string().min(1).describe('Where it goes.') })
export const schema = z.object({ to: address.optional(), tags: z.array(z.object({ name: z.string() })) })

`;

/** The text once an item is accepted. */
async function accept(text, label) {
  const items = await editor.ask('completion', 'prompts/a.mdx', text);
  return editor.edited('prompts/a.mdx', [items.find((item) => item.label === label).textEdit]);
}

describe('completion', () => {
  test("of a partial's controls, after its own props", async () => {
    const labels = await editor.labels("import Note from './_note.mdx'\n\n<Note ‸ />");
    expect(labels).toEqual(['topic', ...CONTROLS.toSorted((a, b) => labels.indexOf(a) - labels.indexOf(b))]);
  });

  test.each([
    '{data.‸',
    '{data.‸}',
    "Say {data.qu‸ and it's done. {data.tone}",
    '{props?.‸}',
    '😀 {String(data.‸',
    '{data.tone ? data.‸}',
    '{`${data.‸}`}',
    '<Section when={data.‸',
    '<Section when={data.‸}',
    '<Section when={data.‸}>a</Section>',
    '<doc id="{data.‸}">',
    '{data.orders.map((order) => <Item>{data.‸}</Item>)}',
    '{data.orders.\n\n<Ins\n\n{data.‸',
  ])('of fields in %j', async (text) => {
    expect(await editor.labels(SCHEMA + text)).toEqual(FIELDS);
    expect(await editor.labels((SCHEMA + text).replaceAll('\n', '\r\n'))).toEqual(FIELDS);
  });

  test.each([
    '<Each items={data.orders} as="order, index">\n{order.‸\n</Each>',
    '<Each items={data.orders.filter(Boolean) ?? []} as="order">{order.‸',
    '<Each items={data.orders} as="order"><Section title={order.‸} /></Each>',
    '{data.orders[0].‸}',
    '{data.orders.map((order) => order.‸)}',
    '{data.question && <Each items={data.orders} as="data">{data.‸}</Each>}',
  ])("of an item's fields in %j", async (text) => expect(await editor.labels(SCHEMA + text)).toEqual(['id', 'note']));

  test.each([
    'the data.‸',
    '`{data.‸}`',
    '```\n<‸\n```',
    '{/* data.‸ */}',
    '\\<‸',
    '{data.orders.length <‸ 3}',
    '<Each items={data.orders} as="order">a</Each> {order.‸}',
    '{[1].map((data) => data.‸)}',
  ])('offers no field or component in %j', async (text) => {
    expect((await editor.labels(SCHEMA + text)).filter((label) => /^(question|id|Purpose)$/.test(label))).toEqual([]);
  });

  test('of an exported schema, of fields that are only used, and of names', async () => {
    expect(await editor.labels(`${ZOD}{data.‸`)).toEqual(['to', 'tags']);
    expect(await editor.labels(`${ZOD}{data.to?.‸`)).toEqual(['city']);
    expect(await editor.labels(`${ZOD}<Each items={data.tags} as="tag">{tag.‸}</Each>`)).toEqual(['name']);
    expect(await editor.labels('{data.user.name} {data.plan}\n{data.pl‸}')).toEqual(['user', 'plan']);
    const names = await editor.labels(`${ZOD}<Each items={data.tags} as="tag">{‸}</Each>`);
    expect(names).toEqual(['data', 'props', 'frontmatter', 'tag', 'z', 'address', 'schema']);
  });

  test('writes a field that is no identifier in brackets', async () => {
    expect(await accept(`${SCHEMA}{data.fi‸}`, 'first-name')).toBe(`${SCHEMA}{data["first-name"]}`);
    expect(await accept(`${SCHEMA}{data?.‸}`, 'first-name')).toBe(`${SCHEMA}{data?.["first-name"]}`);
  });

  test('of components, with their closing tags and required props', async () => {
    const imports = "import Note from './_note.mdx'\n";
    expect(await editor.labels(`${imports}<‸`)).toEqual([
      ...Object.keys(builtIns).sort(),
      'Footer',
      'Signature',
      'Note',
    ]);
    expect(await accept('😀 <Ins‸', 'Instructions')).toBe('😀 <Instructions>$0</Instructions>');
    expect(await accept('<‸', 'Each')).toBe('<Each items={$1} as="$2">$0</Each>');
    expect(await accept('<‸', 'Signature')).toBe('<Signature team="$1" $0/>');
    expect(await accept(`${imports}<No‸`, 'Note')).toBe(`${imports}<Note topic="$1" $0/>`);
    expect(await accept('<Pur‸x id="a">', 'Purpose')).toBe('<Purpose id="a">');
    expect(await editor.labels('<Prompt>\n<Purpose>in <answer> tags</‸\n</Prompt>')).toEqual([
      'Purpose',
      'answer',
      'Prompt',
    ]);
    expect(await accept('<Purpose>a</P‸', 'Purpose')).toBe('<Purpose>a</Purpose>');
  });

  test('of props and their values', async () => {
    expect(await editor.labels('<Signature ‸')).toEqual(['when', 'team', 'style']);
    expect(await editor.labels('<Signature\n  team="a"\n  s‸ />')).toEqual(['when', 'style']);
    expect(await accept('<Signature ‸/>', 'team')).toBe('<Signature team="$1"/>');
    expect(await editor.labels('<Signature style="‸')).toEqual(['short', 'long']);
    expect(await editor.labels('<Truncate keep="‸">a</Truncate>')).toContain('end');
    expect(await editor.labels('<Message role="‸">a</Message>')).toContain('assistant');
    expect(await editor.labels('export const Box = ({ size, tone = "a" }) => size\n\n<Box ‸')).toEqual([
      'size',
      'tone',
    ]);
  });

  test('knows the doc comment of each built-in component, and the type of each of its props', async () => {
    for (const [name, component] of Object.entries(builtIns)) {
      const items = await editor.ask('completion', 'prompts/a.mdx', `<${name} ‸`);
      const typed = items.filter(({ detail }) => detail.includes(': ')).map(({ label }) => label);
      expect(typed, name).toEqual(
        expect.arrayContaining(['when', ...Object.keys(definitionOf(component)?.props ?? {})]),
      );
      expect(await editor.hover(`<‸${name} />`), name).toMatch(/\)\n\n[A-Z`][^`]/);
    }
  });

  test('of front matter', async () => {
    expect(await editor.labels('---\nname: a\n‸\nschema:\n---')).toEqual(['group', 'version', 'description']);
    expect(await accept('---\ndes‸', 'description')).toBe('---\ndescription: ');
    expect(await editor.labels('---\nschema:\n  ‸\n---')).toEqual([]);
    expect(await editor.labels('---\nschema:\n  a: s‸\n---')).toContain('string[]');
    expect(await editor.labels('---\nschema:\n  a:\n    items:\n      ‸\n---')).toEqual(Object.keys(FIELD_KEYS));
    expect(await editor.labels('---\nschema:\n  a: { enum: [a, b], required: ‸ }\n---')).toEqual(['true', 'false']);
    expect(await editor.labels('---\nmodel:\n  ‸\n---')).toEqual([]);
    const fail = (_path, _problem, fix) => new Error(fix);
    expect(() => readFields({ a: { zzz: 1 } }, [], fail)).toThrow(`There is: ${Object.keys(FIELD_KEYS).join(', ')}.`);
    expect(() => readFields({ a: 'zzz' }, [], fail)).toThrow(`There is: ${FIELD_TYPES.join(', ')}.`);
  });

  test('of the path in an import', async () => {
    expect(await editor.labels("import a from '../lib/‸'")).toEqual(['base.ts', 'limits.ts']);
  });
});

test('hover gives types and doc comments', async () => {
  expect(await editor.hover(`${SCHEMA}😀 {data.to‸ne}`)).toBe(
    '```typescript\ntone: "warm" | "formal"\n```\n\nHow it should sound.\n\nDefault: `"warm"`',
  );
  expect(await editor.hover(`${SCHEMA}<Each items={data.orders} as="o">{o.‸note}</Each>`)).toContain('note?: string');
  expect(await editor.hover(`${ZOD}{data.to.ci‸ty}`)).toContain('Where it goes.');
  expect(await editor.hover('<Purpose>a</Pur‸pose>')).toContain('What the model is there to do.');
  expect(await editor.hover('<Purpose prio‸rity={1}>a</Purpose>')).toMatch(/priority\?: number\n.*Lets a budget/s);
  expect(await editor.hover('{data.a && <Sig‸nature />}')).toMatch(/Ends a mail\..*team: string/s);
  expect(await editor.hover("import N from './_note.mdx'\n\n<N to‸pic='a' />")).toContain('What about.');
  expect(await editor.hover("import { limits } from '../lib/limits.js'\n\n{lim‸its}")).toContain('How long a reply');
  expect(await editor.hover('---\ngro‸up: a\n---')).toContain('registry');
  expect(await editor.hover(`${SCHEMA}plain wo‸rds`)).toBeUndefined();
});

test.each([
  [`${SCHEMA}{data.que‸stion}`, 'prompts/a.mdx: question: string'],
  [
    `${SCHEMA}<Each items={data.orders} as="o">{o.no‸te}</Each>`.replaceAll('\n', '\r\n'),
    'prompts/a.mdx: note?: string',
  ],
  [`${SCHEMA}<Each items={data.orders} as="o">{‸o.id}</Each>`, 'prompts/a.mdx: as="o">'],
  [`${ZOD}{data.to.ci‸ty}`, 'prompts/a.mdx: city: z.string()'],
  ['<Sig‸nature />', 'shared/signature.tsx: Signature({ team }'],
  ['<Signature te‸am="a" />', 'shared/signature.tsx: team: string;'],
  ['<Foo‸ter />', 'shared/index.ts: Footer = '],
  ['<Pur‸pose />', 'plain-sections.d.ts: Purpose: '],
  ["import Note from './_note.mdx'\n\n<No‸te />", 'prompts/_note.mdx: ---'],
  ["import Note from './_note.mdx'\n\n<Note to‸pic='a' />", 'prompts/_note.mdx: topic: '],
  ["import { limits } from '../lib/lim‸its.js'", 'lib/limits.ts: import'],
  ["import { limits as most } from '../lib/limits.js'\n\n{mo‸st.words}", 'lib/limits.ts: limits = '],
  ['\ufeffexport const size = 3\n\n{si‸ze}', 'prompts/a.mdx: size = 3'],
])('the definition in %j', async (text, expected) => expect(await editor.definition(text)).toContain(expected));

test('the outline nests components, tags and headings', async () => {
  const text = `<Prompt>
  <Section id="rules">
    # One
    Be <Bold>brief</Bold>, in <answer> tags. {data.
    ## Two
    <doc>a</doc>
    # Three
    \`\`\`
    # Not a heading
    \`\`\`
  </Section>
  <Ins
  <Separator />
</Prompt>`;
  const lines = (symbols, indent = '') =>
    symbols.flatMap(({ name, detail, range, children }) => [
      `${indent}${name} ${detail} ${range.start.line}-${range.end.line}`,
      ...lines(children, `${indent}  `),
    ]);
  expect(lines(await editor.ask('documentSymbol', 'prompts/a.mdx', text))).toEqual([
    'Prompt  0-13',
    '  Section rules 1-10',
    '    One  2-5',
    '      Two  4-5',
    '        doc  5-5',
    '    Three  6-10',
    '  Separator  12-12',
  ]);
});
