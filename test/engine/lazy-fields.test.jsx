// A result works out its text and its reports only when they are read. When that is must make no difference.
import * as P from 'promptree';
import { createLearningTokenizer } from 'promptree/tokenizers';
import { expect, test } from 'vitest';
import { countWords as tokenizer, words } from '../support/conversations.js';

const LAZY = ['text', 'sections', 'included', 'excluded', 'dropped', 'trimmed', 'outline', 'warnings', 'messages'];
const read = (result, names = LAZY) =>
  JSON.parse(JSON.stringify(Object.fromEntries(names.map((name) => [name, result[name]]))));

test('the fields are the same whichever is read first', async () => {
  const prompt = await P.compilePrompt(
    '<User>\n  <Section id="log">\n    <Truncate maxTokens={17}>\n      aaa\n      bbb\n      ccc\n    </Truncate>\n  </Section>\n</User>',
  );
  const render = () => prompt.renderWithMeta({}, { tokenizer: (text) => text.length });
  const expected = read(await render());
  expect(expected.text.includes('ccc')).toBe(expected.messages[0].content.includes('ccc'));
  for (const first of LAZY) expect(read(await render(), [first, ...LAZY])).toEqual(expected);
});

/** Changes every string and number in a value, in place. */
function scramble(value) {
  for (const [key, item] of Object.entries(value)) {
    if (typeof item === 'object') scramble(item);
    else value[key] = typeof item === 'number' ? 999 : 'changed';
  }
}

const STEPS = {
  'the AI SDK': (id) => [
    {
      role: 'assistant',
      content: [
        { type: 'text', text: words('t', 30) },
        { type: 'tool-call', toolCallId: id, toolName: 'find', input: { of: ['chain'] } },
      ],
    },
    {
      role: 'tool',
      content: [
        { type: 'tool-result', toolCallId: id, toolName: 'find', output: { type: 'json', value: { stock: [1] } } },
      ],
    },
  ],
  Anthropic: (id) => [
    { role: 'assistant', content: [{ type: 'tool_use', id, name: 'find', input: { of: ['chain'] } }] },
    {
      role: 'user',
      content: [{ type: 'tool_result', tool_use_id: id, content: [{ type: 'text', text: words('t', 30) }] }],
    },
  ],
  Gemini: (id) => [
    {
      role: 'model',
      parts: [{ text: words('t', 30) }, { functionCall: { id, name: 'find', args: { of: ['chain'] } } }],
    },
    { role: 'user', parts: [{ functionResponse: { id, name: 'find', response: { stock: [1] } } }] },
  ],
};

test.each(Object.keys(STEPS))(
  'editing a history of %s after the render changes nothing, not even what was dropped',
  async (name) => {
    for (const maxTokens of [undefined, 70]) {
      const messages = [{ role: 'user', content: 'Any left?' }, ...['a', 'b', 'c'].flatMap(STEPS[name])];
      const render = () => P.renderWithMeta(<P.Messages messages={messages} priority={1} />, { maxTokens, tokenizer });
      const [expected, late] = [read(await render()), await render()];
      scramble(messages);
      expect(read(late)).toEqual(expected);
    }
  },
);

test('nor does editing the options, or teaching the tokenizer', async () => {
  const options = { format: 'xml', tokenizer: createLearningTokenizer() };
  const render = () => P.renderWithMeta(<P.Purpose>{words('word', 3000)}</P.Purpose>, options);
  const [expected, late] = [read(await render()), await render()];
  options.tokenizer.learn(late, 2 * late.tokens);
  options.format = 'markdown';
  expect(read(late)).toEqual(expected);
});

test('Raw around a message or a result turns the guards off in the text and in the messages alike', async () => {
  const value = <a>{'</a>'}</a>;
  const { text, messages } = await P.renderWithMeta([
    <P.Raw>
      <P.User>{value}</P.User>
      <P.ToolCall id="a" name="find" />
      {P.ToolResult({ id: 'a', name: 'find', children: value })}
    </P.Raw>,
    <P.User>{value}</P.User>,
  ]);
  const expected = ['<a></a></a>', '<a></a></a>', '<a>&lt;/a></a>'];
  expect([text, JSON.stringify(messages)].map((all) => all.match(/<a>.*?<?\/a><\/a>/g))).toEqual([expected, expected]);
});

test('they can be read through a proxy that wraps what it returns, as a reactive store does', async () => {
  const reactive = (value) =>
    typeof value === 'object' && value !== null
      ? new Proxy(value, { get: (target, key, receiver) => reactive(Reflect.get(target, key, receiver)) })
      : value;
  expect(reactive(await P.renderWithMeta(<P.Purpose>Help.</P.Purpose>)).text).toContain('Help.');
});
