// A prompt that is used as a component takes the controls of a section.
import * as P from 'promptree';
import { parseReply } from 'promptree/reply';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { countWords as tokenizer, words } from '../support/conversations.js';
import { sleep } from '../support/prompts.js';

const TIP = 'Check the tyres.';
const handsOn = 'export const nothing = () => null\n\nCheck the tyres.{nothing(props)}';

/** The same prompt in each of the ways in which promptree may or may not know what it reads. */
const KINDS = {
  'a file': () => P.compilePrompt(TIP),
  'a file with a schema': () => P.compilePrompt(`---\nschema:\n  bike?: string\n---\n${TIP}`),
  'a file that hands its data on': () => P.compilePrompt(handsOn),
  'a file with a schema that hands its data on': () =>
    P.compilePrompt(`---\nschema:\n  bike?: string\n---\n${handsOn}`),
  'a variant': async () => (await P.compilePrompt(TIP)).with({ escape: 'all' }),
  'code with a strict schema': () => P.definePrompt({ name: 'tip', schema: z.strictObject({}) }, () => TIP),
  'code with no schema': () => P.definePrompt({ name: 'tip' }, () => TIP),
  'async code with no schema': () => P.definePrompt({ name: 'tip' }, () => sleep(1, TIP)),
};

describe.each(Object.keys(KINDS))('%s', (kind) => {
  test.each([
    ['when={false}', {}],
    ['when={0}', {}],
    ['when={data.absent} id="tip"', {}],
    ['id="tip"', {}],
    ['id="tip"', { without: ['tip'] }],
    ['id="tip"', { replace: { tip: 'Walk.' } }],
    ["tags={['extra']}", { filter: ({ tags }) => !tags.includes('extra') }],
    ['priority={1}', { maxTokens: 2 }],
    ['priority={1} fallback="Tyres."', { maxTokens: 2 }],
    ['cache="1h"', {}],
    ['maxTokens={2} fallback="Tyres."', {}],
    ['maxTokens="20%" priority={1}', { maxTokens: 10 }],
  ])('with %s and %j does as a built-in group does', async (props, options) => {
    const outcome = async (source) => {
      const prompt = await P.compilePrompt(`Go.\n${source}`, { components: { Tip: await KINDS[kind]() } });
      const { text, included, excluded, dropped, trimmed, cacheMarks, warnings } = await prompt.renderWithMeta(
        {},
        { ...options, tokenizer },
      );
      return { text, included, excluded, dropped, trimmed, cacheMarks, warnings };
    };
    expect(await outcome(`<Tip ${props} />`)).toEqual(await outcome(`<Prompt ${props}>${TIP}</Prompt>`));
  });
});

describe('a name that the prompt reads stays its data', () => {
  const source = '{props.id} {props.priority} {props.maxTokens} {props.tags[0]}';
  const print = ({ id, priority, maxTokens, tags }) => `${id} ${priority} ${maxTokens} ${tags[0]}`;
  const shape = { id: z.string(), priority: z.number(), maxTokens: z.number(), tags: z.array(z.string()) };
  const inSection = (data) => <P.Section id="inner">{print(data)}</P.Section>;

  test.each([
    ['a file', () => P.compilePrompt(source)],
    ['a file whose schema lacks it', () => P.compilePrompt(`---\nschema:\n  bike?: string\n---\n${source}`)],
    ['a schema', () => P.definePrompt({ name: 'a', schema: z.object(shape) }, print)],
    [
      'a schema that lets it through',
      () => P.definePrompt({ name: 'a', schema: z.looseObject({ b: z.any() }).partial() }, print),
    ],
    ['code', () => P.definePrompt({ name: 'a' }, inSection)],
    [
      'code that reads it after a wait',
      () => P.definePrompt({ name: 'a' }, (data) => sleep(1).then(() => inSection(data))),
    ],
  ])('%s', async (_, make) => {
    const Ticket = await make();
    const options = { tokenizer, filter: ({ tags }) => tags.length === 0 };
    const ticket = <Ticket id="T-7" priority={1} maxTokens={2} tags={['red']} />;
    const { text, included } = await P.renderWithMeta(ticket, options);
    expect([text.replace(/<.*?>/g, ''), included.includes('T-7')]).toEqual(['T-7 1 2 red', false]);
    await expect(P.render(ticket, { ...options, maxTokens: 3 })).rejects.toThrow('budget is 3');
  });

  test('a history stays whole in a prompt that reads `maxTokens` late', async () => {
    const messages = ['a', 'b', 'c'].map((content) => ({ role: 'user', content }));
    const Late = ({ data }) => `Up to ${data.maxTokens}.`;
    const Chat = P.definePrompt({ name: 'a' }, (data) => [
      <P.Messages messages={messages} priority={1} />,
      <Late data={data} />,
    ]);
    expect((await P.renderMessages(<Chat maxTokens={2} />)).map(({ content }) => content)).toEqual([
      'a',
      'b',
      'c',
      'Up to 2.',
    ]);
  });

  test('so does a field that is spread, and one that is given to `render`', async () => {
    const Tip = await P.compilePrompt(TIP);
    const row = { when: null, priority: 1, maxTokens: 1 };
    const outer = await P.compilePrompt('<Tip {...data.row} />', { components: { Tip } });
    expect([await outer.render({ row }), await Tip.render(row)]).toEqual([TIP, TIP]);
  });

  test('a module of the second release does not say what it reads, and still gets its data', async () => {
    const { default: Ticket } = await import('../compat/e5e5b77/generated/compiled/prompts/_ticket.mdx.js');
    const { text, cacheMarks } = await P.renderWithMeta(<Ticket id="T-7" priority="high" cache />);
    expect([text, cacheMarks.length]).toEqual(['Ticket T-7 is high.', 1]);
  });
});

test.each([
  [
    'a file',
    (children) =>
      P.compilePrompt('{props.children}').then((Guide) => (props) => <Guide {...props} children={children} />),
  ],
  ['code', (children) => P.definePrompt({ name: 'guide' }, () => children)],
])("the priorities in %s do not compete with the application's, and a cap holds around them", async (_, make) => {
  const part = (id, priority) => <P.Section id={id} priority={priority} children={words('w', 20)} />;
  const Guide = await make([
    part('basics', 900),
    <P.Section maxTokens={20} children={[part('extras', 800), part('rare', 1)]} />,
  ]);
  const droppedBy = async (prompt, maxTokens) => (await P.renderWithMeta(prompt, { maxTokens, tokenizer })).dropped;
  expect(await droppedBy([part('order', 2), <Guide priority={1} />], 50)).toEqual(['extras', 'rare']);
  expect(await droppedBy([part('order', 2), <Guide />], 50)).toEqual(['order', 'rare']);
  expect(await droppedBy(<Guide maxTokens={30} />)).toEqual(['extras', 'rare']);
});

test('`when` and `maxTokens` hold under react-dom too', async () => {
  const List = await P.compilePrompt('<Section id="a">a</Section>\n<Section id="b" priority={1}>b b b b b b</Section>');
  expect([renderToStaticMarkup(<List when={false} />), renderToStaticMarkup(<List maxTokens={9} />).trim()]).toEqual([
    '',
    '<a>a</a>',
  ]);
});

test("a result is read by its prompt's `replySchema`, with or without an OutputFormat", async () => {
  const replySchema = z.object({ size: z.string().transform(Number) });
  const resultOf = (content) => P.definePrompt({ name: 'a', replySchema }, () => content).renderWithMeta();
  expect(parseReply('{"size": "2"}', { ...(await resultOf('Go.')) })).toEqual({ size: 2 });
  const tagged = await resultOf(<P.OutputFormat tag="answer">JSON</P.OutputFormat>);
  expect(parseReply('{"size": "1"} <answer>{"size": "2"}</answer>', tagged)).toEqual({ size: 2 });
});

test('a prompt with only `when` adds no section, so its documents go one at a time', async () => {
  const Found = await P.compilePrompt('<Document>a a a</Document>\n<Document>b b b</Document>');
  const prompt = <P.Documents priority={1} children={<Found when />} />;
  expect((await P.renderWithMeta(prompt, { maxTokens: 6, tokenizer })).sections.document).toBe('a a a');
});
