// Generators of .mdx prompts and of data for them, for property tests.
import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);

/** Text made of the marks that guards care about. */
export const hostileText = fc
  .array(
    pick(
      ...['<', '/', '</', '>', 'doc', 'do', 'c>', '/doc>', '</doc>', '</DOC', '< / doc>', '</purpose>'],
      ...[
        ' ',
        '\n',
        '\n\n',
        '`',
        '``',
        '```',
        '\n```\n',
        '\n~~~\n',
        '~~',
        'x',
        '&',
        '*',
        '- ',
        '"',
        '\ud800',
        '\ud801',
      ],
    ),
    { maxLength: 5 },
  )
  .map((pieces) => pieces.join(''));

/** Text that no guard changes. */
export const plainText = pick(
  'one',
  'two words',
  ' lead',
  'trail ',
  'a\nb',
  'end\n',
  '\n',
  '\n\n',
  '',
  '. Next',
  '# x',
);

/** Data for `promptSource`, with texts from `text`. */
export const dataOf = (text) =>
  fc.record({ a: text, b: text, list: fc.array(text, { maxLength: 3 }), on: fc.boolean() });

const PROSE = ['Say', 'it *well*.', ', then', 'a & b', '<', '\\</', '\\</do', '<br />', '- point', '`code`'];
const HOLES = ['{data.a}', '{data.b}', '{data.list}', '{"</doc>"}', '{"/doc>"}', '{"a & *b*"}', '{null}'];
const LEAVES = [
  '<Separator />',
  '<Json value={{ q: ["</doc>"] }} />',
  '<Table rows={[{ a: 1, b: "x" }, { a: 2 }]} />',
  '<Fields value={{ a: data.a }} />',
  '<Image src="https://example.com/a.png" />',
  '<Tool name="find" parameters={{ type: "object", properties: { q: { type: "string" } } }} />',
  '<MustInclude terms={["one"]} />',
  '<OutputFormat schema={{ type: "object", required: ["a"] }} />',
];
const CONTAINERS = [
  ...['doc n="1"', 'box', 'Purpose', 'Instruction', 'UserInput', 'Example', 'Item', 'List', 'Quote', 'Code', 'Bold'],
  ...[
    'Heading',
    'Paragraph',
    'OneOf',
    'Section id="doc" attributes={{ n: 1 }}',
    'Section id="box"',
    'Section',
    'Section id="box" cache',
  ],
  ...['Section id="box" when={data.on}', 'Section id="box" priority={1} fallback="Less."', 'Examples priority={2}'],
  ...['List ordered={data.on}', 'List ordered', 'Truncate maxTokens={6}', 'Truncate maxTokens={9} keep="middle"'],
  ...['Each items={data.list} as="item"', 'Each items={data.list} as="item" separator=", "'],
];

/** The source of a prompt, in which many parts are constant. `extra` are more kinds of container. */
export function promptSource({ prose = PROSE, extra = [] } = {}) {
  const { content } = fc.letrec((tie) => ({
    content: fc
      .array(fc.tuple(tie('piece'), pick('', '', ' ', '\n', '\n', '\n\n', '\n  ')), { minLength: 1, maxLength: 3 })
      .map((pieces) => pieces.flat().join('')),
    piece: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.oneof(pick(...prose), pick(...prose), pick(...HOLES), pick(...HOLES), pick(...LEAVES)),
      {
        weight: 2,
        arbitrary: fc
          .tuple(pick(...CONTAINERS, ...extra), pick('', '\n'), tie('content'))
          .map(([tag, edge, inner]) => `<${tag}>${edge}${inner}${edge}</${tag.split(' ')[0]}>`),
      },
    ),
  }));
  return content;
}

/** Options that change how a prompt prints. */
export const printOptions = fc.record(
  {
    format: pick('xml', 'xml', 'markdown', 'text'),
    indent: pick(0, 2, 4),
    escape: pick('boundary', 'all', 'none'),
  },
  { requiredKeys: [] },
);
