import * as P from 'promptree';
import { toAISDK, toAnthropic, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { expect, test } from 'vitest';
import { errorOf } from '../support/prompts.js';

const user = (content) => ({ role: 'user', content });
const assistant = (...content) => ({ role: 'assistant', content });
const call = (id) => ({ type: 'tool_use', id, name: 'read', input: {} });
const results = (...ids) => user(ids.map((id) => ({ type: 'tool_result', tool_use_id: id, content: 'ok' })));
const chatCall = (text) => ({
  role: 'assistant',
  content: null,
  tool_calls: [{ id: 'a', type: 'function', function: { name: 'read', arguments: text } }],
});
const ui = (part) => ({
  role: 'assistant',
  parts: [{ type: 'tool-read', toolCallId: 'a', input: { q: 'x' }, ...part }],
});
const hosted = { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: {} };

const pending = { type: 'function_call', call_id: 'a', name: 'read', arguments: '{}', async: true };

const render = (messages, repair = true) => P.renderWithMeta(<P.Messages messages={messages} repair={repair} />);

/** A word for each part: `a?` is a call, `a!` its result, and `a✗` a result that says it failed. */
function shapeOf({ messages }) {
  const show = ({ type, text, toolCallId: id, output }) =>
    type === 'tool-call'
      ? `${id}?`
      : type === 'tool-result'
        ? id + (output.type === 'error-text' ? '✗' : '!')
        : (text ?? []);
  return messages.flatMap(({ content }) => (typeof content === 'string' ? content : content.flatMap(show))).join(' ');
}

test.each([
  ['a call that was interrupted', [assistant(call('a')), user('stop')], 'a? a✗ stop', [/\[1\].*"a".*no result/]],
  ['one at the end', [assistant(call('a'))], 'a? a✗', [/no result/]],
  ['one of two', [assistant(call('a'), call('b')), results('b')], 'a? b? b! a✗', [/"a"/]],
  ['one that was still streaming', [ui({ state: 'input-streaming' }), user('stop')], 'a? a✗ stop', [/no result/]],
  [
    'one that nobody approved',
    [ui({ state: 'approval-requested', approval: { id: 'p' } }), user('stop')],
    'a? a✗ stop',
    [/no result/],
  ],
  ['a result with no call', [results('gone'), user('more')], 'more', [/\[1\].*"gone".*answers no call/]],
  ['a result that is there twice', [assistant(call('a')), results('a', 'a')], 'a? a!', [/answers no call/]],
  ['a result that came late', [assistant(call('a')), user('wait'), results('a')], 'a? a! wait', [/came late/]],
  ['a call that is there twice', [assistant(call('a'), call('a')), results('a')], 'a? a!', [/twice/]],
  [
    'the next reply, whose call has the id of one that was interrupted',
    [assistant(call('a')), assistant({ ...call('a'), input: { path: 'b' } }), results('a')],
    'a? a✗ a? a!',
    [/\[1\].*no result/],
  ],
  [
    'two calls of one reply that share an id',
    [assistant(call('a'), { ...call('a'), input: { path: 'b' } }), results('a', 'a')],
    'a? a_2? a! a_2!',
    [/id of another/],
  ],
  ['broken arguments', [chatCall('{"q": "x'), results('a')], 'a? a!', [/no JSON object/]],
  ["a provider's own call with no result", [assistant(hosted), user('stop')], 'stop', [/provider's own/]],
  [
    'a reply that ends in its thinking',
    [assistant({ type: 'thinking', thinking: 'hm', signature: 's' }), user('stop')],
    'stop',
    [/ends in its reasoning/],
  ],
  [
    "one of Gemini's whose arguments were still streaming",
    [{ role: 'model', parts: [{ functionCall: { id: 'a', name: 'read', willContinue: true } }] }, results('a')],
    'a? a!',
    [/still streaming/],
  ],
  ['an async call whose result came late', [pending, user('wait'), results('a')], 'a? a! wait', [/came late/]],
])('mends %s', async (_, messages, want, warnings) => {
  const history = [user('go'), ...messages];
  const before = structuredClone(history);
  const result = await render(history);
  expect(shapeOf(result)).toBe(`go ${want}`);
  expect(result.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
  for (const build of [toAnthropic, toOpenAIChat, toAISDK]) build(result);
  expect(history).toEqual(before);
});

test('reasoning at the end of a reply goes, unless the reply goes on', async () => {
  const thought = (itemId) => ({ type: 'reasoning', text: '', providerOptions: { openai: { itemId } } });
  const image = { toolCallId: 'ig_1', toolName: 'draw' };
  const reply = assistant(
    thought('rs_1'),
    { type: 'tool-call', ...image, input: {}, providerExecuted: true },
    { type: 'tool-result', ...image, output: { type: 'json', value: { result: 'AAAA' } } },
    thought('rs_2'),
  );
  const idsOf = (result) => toOpenAIResponses(result).input.flatMap(({ id }) => id ?? []);
  const ended = await render([user('go'), reply, user('more')]);
  expect([idsOf(ended), ended.warnings]).toEqual([['rs_1', 'ig_1'], [expect.stringMatching(/ends in reasoning/)]]);
  const goesOn = await render([user('go'), reply, assistant({ type: 'text', text: 'done' })]);
  expect([idsOf(goesOn), goesOn.warnings]).toEqual([['rs_1', 'ig_1', 'rs_2'], []]);
});

test('broken arguments stay, as text in an object', async () => {
  const { messages } = toOpenAIChat(await render([user('go'), chatCall('{"q": "x'), results('a')]));
  expect(JSON.parse(messages[1].tool_calls[0].function.arguments)).toEqual({ invalid_json: '{"q": "x' });
});

test.each([
  ['a whole exchange', [assistant(call('a'), call('b')), results('b', 'a'), assistant({ type: 'text', text: 'done' })]],
  ['calls that were stored apart', [assistant(call('a')), assistant(call('b')), results('a'), results('b')]],
  ['an id that comes again in a later step', [assistant(call('a')), results('a'), assistant(call('a')), results('a')]],
  ['a call that has just been approved', [ui({ state: 'approval-responded', approval: { id: 'p', approved: true } })]],
  ['an async call that is still running', [pending, user('wait')]],
  ['a call of a new kind', [{ type: 'tide_call', call_id: 'a' }, user('more')]],
  ['a turn that the provider has paused', [assistant(hosted)]],
])('leaves %s as it is', async (_, messages) => {
  const history = [user('go'), ...messages];
  expect(await render(history)).toEqual(await render(history, false));
});

test('without it, the error names it', async () => {
  for (const damaged of [assistant(call('a')), results('gone'), ui({ state: 'input-streaming' })])
    expect(
      (await errorOf(async () => toAnthropic(await render([user('go'), damaged, user('stop')], false)))).fix,
    ).toContain('`repair`');
});
