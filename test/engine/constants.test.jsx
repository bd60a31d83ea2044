import fc from 'fast-check';
import * as P from 'promptree';
import { createElement } from 'react';
import { describe, expect, test } from 'vitest';
import { dataOf, hostileText, printOptions, promptSource } from '../support/generated-prompts.js';
import { lines } from '../support/prompts.js';

let copies = 0;
/** A prompt that has never rendered. */
const fresh = (source, components) => P.compilePrompt(source, { path: `/prompts/cold-${copies++}.mdx`, components });

const SURROUNDINGS = {
  nothing: (inner) => inner,
  'a tag': (inner) => createElement('doc', null, inner),
  'another tag': (inner) => createElement('box', null, inner),
  'a section': (inner) => <P.Section id="box">{inner}</P.Section>,
  'a numbered list': (inner) => <P.List ordered items={['first']} children={inner} />,
  'a message': (inner) => <P.User>{inner}</P.User>,
  'a promise': (inner) => Promise.resolve(inner),
  Raw: (inner) => <P.Raw>{inner}</P.Raw>,
  Truncate: (inner) => <P.Truncate maxTokens={12}>{inner}</P.Truncate>,
};

/** Changes every array and object in a value. */
function spoil(value) {
  if (typeof value !== 'object' || value === null) return;
  for (const key of Object.keys(value)) spoil(value[key]);
  if (Array.isArray(value)) value.push('spoilt');
  else value.spoilt = true;
}

/** All that one render gives, which is then spoilt. */
async function outcome(prompt, { data, around = 'nothing', options }) {
  try {
    const element = SURROUNDINGS[around](createElement(prompt, data));
    const messages = await P.renderMessages(element, { ...options, onWarning() {} });
    const results = [await P.renderWithMeta(element, options), messages];
    const seen = JSON.stringify(results).replace(/cold-\d+/g, '');
    spoil(results);
    return seen;
  } catch (error) {
    if (!(error instanceof P.PromptError)) throw error;
    return error.problem;
  }
}

async function expectWarmToEqualCold(source, earlier, last) {
  const warm = await fresh(source);
  for (const one of earlier) await outcome(warm, one);
  expect(await outcome(warm, last)).toBe(await outcome(await fresh(source), last));
}

const upper = [[(value) => typeof value === 'string', (value) => value.toUpperCase()]];
const OTHER_OPTIONS = [
  { formatters: upper },
  { without: ['box'] },
  { replace: { box: 'New.' } },
  { filter: ({ id }) => id !== 'box' },
  { maxTokens: 30 },
  { trace: true },
  { tokenizer: (text) => text.length },
  { components: { Purpose: ({ children }) => ['(', children, ')'] } },
];

test('a warm render equals a cold one, whatever rendered or was changed before', async () => {
  const render = fc.record({
    data: dataOf(hostileText),
    around: fc.constantFrom(...Object.keys(SURROUNDINGS)),
    options: fc
      .tuple(printOptions, fc.oneof(fc.constant({}), fc.constantFrom(...OTHER_OPTIONS)))
      .map(([print, other]) => ({ ...print, ...other })),
  });
  const source = promptSource({ extra: ['User', 'Raw', 'ToolResult id="a" name="find"'] });
  await fc.assert(fc.asyncProperty(source, fc.array(render, { maxLength: 3 }), render, expectWarmToEqualCold), {
    seed: 1,
    numRuns: 300,
  });
});

describe('a constant part is made anew', () => {
  const nested = (inner) => `<Section id="outer">\n${inner}\n</Section>`;
  const box = nested('<Section id="box" priority={1} fallback="Less.">{"a & b </doc>"} and a long tail</Section>');

  test.each([
    ...OTHER_OPTIONS.slice(0, 4).map((options) => [`under ${Object.keys(options)}`, box, {}, { options }]),
    ['under a budget', box, {}, { options: { maxTokens: 25 } }],
    ['under a trace', nested('<Purpose>a</Purpose>'), {}, { options: { trace: true } }],
    ['with a warning', nested('<Purpose cache="1 hour">a</Purpose>'), {}, {}],
    ['under another guard', box, {}, { options: { escape: 'all' } }],
    ['with another indentation', box, {}, { options: { indent: 4 } }],
    ['in other tags', box, { around: 'another tag' }, { around: 'a tag' }],
    ['in more tags', box, { options: { indent: 0 } }, { around: 'a tag', options: { indent: 0 } }],
    ['at another depth', nested('<Heading>a</Heading>'), { around: 'another tag' }, { around: 'a section' }],
    ['when it is cut', nested('word '.repeat(30)), {}, { around: 'Truncate' }],
    ['with an item of a list outside', nested('<Item>a</Item>'), {}, { around: 'a numbered list' }],
    ['with a message', '<User>a</User>', {}, { around: 'a message' }],
    ['with a part', nested('<Image src="https://example.com/a.png" />'), {}, {}],
    ['with a cache mark', nested('<Purpose cache>a</Purpose>\nb'), {}, {}],
    [
      'with a limit',
      nested(`<Truncate maxTokens={9}>${'word '.repeat(9)}</Truncate>`),
      {},
      { options: OTHER_OPTIONS[6] },
    ],
  ])('%s', (_, source, earlier, last) => expectWarmToEqualCold(source, [earlier], last));

  test('in each render of a part or a cache mark, which the text alone does not show', async () => {
    const prompt = await fresh(nested('<Purpose cache>a</Purpose>\nb') + nested('<Image src="https://a.example" />'));
    prompt.renderSync();
    const { messages, cacheMarks } = await prompt.renderWithMeta();
    expect([messages[0].content.map(({ type }) => type), cacheMarks.length]).toEqual([['text', 'image', 'text'], 1]);
  });

  // One render prints a section in several ways, so these use the one that prints it once.
  test('in fewer tags than before', async () => {
    const Inner = await fresh('<Purpose>{"</doc>"}</Purpose>');
    const texts = [<doc children={<Inner />} />, <Inner />].map((node) => P.renderSync(node, { indent: 0 }));
    expect(texts).toEqual(['<doc>\n<purpose>&lt;/doc></purpose>\n</doc>', '<purpose></doc></purpose>']);
  });

  test('for a copy that a cut has shortened', async () => {
    const Inner = await fresh(`<Purpose>${'word '.repeat(30)}</Purpose>`);
    const whole = P.renderSync(<Inner />);
    expect(P.renderSync(<P.Truncate maxTokens={15} children={<Inner />} />)).toMatch(/^<purpose>(word ?){1,9}…/);
    expect(P.renderSync(<Inner />)).toBe(whole);
  });

  test('and is kept with nothing left undecided', async () => {
    const prompt = await fresh('<Purpose>{"<"}</Purpose> <doc>{data.x}/doc></doc>');
    for (const _ of [1, 2]) expect(prompt.renderSync({ x: '<' })).toBe('<purpose><</purpose> <doc>&lt;/doc></doc>');
  });

  test('for a trace, which it would otherwise be missing from', async () => {
    const prompt = await fresh('a\n<Purpose>b</Purpose>');
    prompt.renderSync();
    const { text, trace } = await prompt.renderWithMeta({}, { trace: true });
    expect(trace.map(({ start, end, line }) => `${line} ${text.slice(start, end)}`)).toEqual([
      '1 a',
      '2 <purpose>',
      '2 b',
      '2 </purpose>',
    ]);
  });

  test('at each column of one render', async () => {
    const indented = await fresh('<Twice><Purpose>\na\nb\n</Purpose></Twice>', {
      Twice: ({ children }) => P.text`
        ${children}
          ${children}`,
    });
    expect(indented.renderSync()).toBe(
      lines('<purpose>', '  a', '  b', '</purpose>', '  <purpose>', '    a', '    b', '  </purpose>'),
    );
  });

  test('if an earlier render failed before it was complete', async () => {
    const Boom = ({ on }) => (on ? expect.unreachable() : null);
    const deep = `${'<Section id="a">'.repeat(120)}core${'</Section>'.repeat(120)}`;
    const prompt = await fresh(`${deep}<Boom on={data.on} />`, { Boom });
    expect(() => prompt.renderSync({ on: true })).toThrow();
    expect(prompt.renderSync({})).toContain('core');
  });

  test('for a copy with other props', async () => {
    const Swap = ({ children, who }) => ({ ...children, props: { ...children.props, children: who } });
    const prompt = await fresh('<Swap who={data.who}><Purpose>p</Purpose></Swap>', { Swap });
    expect(['first', 'second'].map((who) => prompt.renderSync({ who }))).toEqual([
      '<purpose>first</purpose>',
      '<purpose>second</purpose>',
    ]);
  });

  test('when a component of the user stands in for a built-in one', async () => {
    let calls = 0;
    const prompt = await fresh('<Purpose>a</Purpose>', { Purpose: () => ++calls });
    expect([prompt.renderSync(), prompt.renderSync()]).toEqual(['1', '2']);
  });
});

describe('what leaves the engine is a copy', () => {
  test.each([
    '<ToolCall id="a" name="find" input={{ q: ["x"] }} />',
    '<Messages messages={[{ role: "assistant", content: [{ type: "tool_use", id: "a", name: "f", input: { q: 1 } }] }]} />',
    '<Tool name="find" parameters={{ type: "object", required: ["q"] }} />',
    '<OutputFormat schema={{ type: "object", required: ["q"] }} />',
  ])('%s', (source) => expectWarmToEqualCold(source, [{}], {}));

  test("the caller's history, and the front matter", async () => {
    const history = [{ role: 'assistant', content: [{ type: 'tool_use', id: 'a', name: 'f', input: { q: [1] } }] }];
    const before = structuredClone(history);
    await outcome(await fresh('<Messages messages={data.history} />'), { data: { history } });
    expect(history).toEqual(before);
    const prompt = await fresh('---\ntags: [a]\n---\n{frontmatter.tags.join()}');
    spoil(prompt.meta);
    expect(prompt.renderSync()).toBe('a');
  });
});
