// Each server's own package for the AI SDK and our builders send the same conversation to a local server.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { createAlibaba } from '@ai-sdk/alibaba';
import { createAmazonBedrock } from '@ai-sdk/amazon-bedrock';
import { createDeepSeek } from '@ai-sdk/deepseek';
import { createGroq } from '@ai-sdk/groq';
import { createMistral } from '@ai-sdk/mistral';
import { createMoonshotAI } from '@ai-sdk/moonshotai';
import { createOpenRouter } from '@openrouter/ai-sdk-provider';
import { generateText } from 'ai';
import OpenAI from 'openai';
import { Assistant, Attachment, Messages, OutputFormat, renderWithMeta, System, Tools, User } from 'promptree';
import { toAISDK, toOpenAIChat } from 'promptree/providers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { renderHistory } from '../support/requests.jsx';

const REPLY = {
  id: 'reply',
  choices: [{ index: 0, finish_reason: 'stop', message: { role: 'assistant', content: '{}' } }],
  object: 'chat.completion',
  output: { message: { role: 'assistant', content: [{ text: '{}' }] } },
  stopReason: 'end_turn',
  usage: { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2, inputTokens: 1, outputTokens: 1, totalTokens: 2 },
};
const settings = { apiKey: 'test-key', region: 'test' };
let body;
const server = createServer(async (request, response) => {
  body = await json(request);
  response.setHeader('content-type', 'application/json').end(JSON.stringify(REPLY));
});
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  settings.baseURL = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());

const onWarning = () => {};
async function throughPackage(result, model, options = { provider: model.provider }) {
  await generateText({ model, maxRetries: 0, ...toAISDK(result, { ...options, onWarning }) });
  return body;
}
async function throughBuilder(result, provider) {
  const client = new OpenAI({ apiKey: settings.apiKey, baseURL: settings.baseURL });
  await client.chat.completions.create({ model: 'any', ...toOpenAIChat(result, { provider, onWarning }) });
  return body;
}

const text = (value) => ({ type: 'text', text: value });
const call = (id) => ({ id, type: 'function', function: { name: 'find', arguments: '{"q":"tides"}' } });
const parameters = { type: 'object', properties: { q: { type: 'string' } }, required: ['q'] };
const user = (content) => ({ role: 'user', content });
const conversation = () =>
  renderWithMeta([
    <System>Be brief.</System>,
    <System cache>
      Be kind.
      <Tools tools={[{ name: 'find', description: 'Searches.', parameters }]} print={false} />
    </System>,
    <Messages
      messages={[
        user([text('When'), text('is high tide?')]),
        { role: 'assistant', content: 'Looking.', tool_calls: [call('toolu_01A')] },
        { role: 'tool', tool_call_id: 'toolu_01A', content: [text('Six.'), text('Eighteen.')] },
        user('And low tide?'),
        { role: 'assistant', content: 'Again.', reasoning_content: 'Hm.', tool_calls: [call('abcDEF123')] },
        { role: 'tool', tool_call_id: 'abcDEF123', content: 'Noon.' },
      ]}
    />,
  ]);

/** Each difference edits the package's message into ours, and must change at least one message. */
const DIFFERENCES = {
  'the package writes a lone text as a list, which means the same': (message) => {
    const [first, second] = Array.isArray(message.content) ? message.content : [];
    if (first?.type === 'text' && !second && !first.cache_control) message.content = first.text;
  },
  "the package repeats the tool's name on a result, which is optional": (message) => {
    if (message.role === 'tool') delete message.name;
  },
  'the package drops reasoning that has no `reasoning_details`, and we send what was stored': (message) => {
    if (message.content === 'Again.') message.reasoning = 'Hm.';
  },
};
const [AS_LIST, NAMED, UNSIGNED] = Object.keys(DIFFERENCES);

test.each([
  ['deepseek', () => createDeepSeek(settings)('deepseek-v4-pro'), []],
  ['mistral', () => createMistral(settings)('magistral-medium-latest'), [AS_LIST, NAMED]],
  ['openrouter', () => createOpenRouter(settings)('anthropic/claude-sonnet-4.5'), [NAMED, UNSIGNED]],
  ['qwen', () => createAlibaba(settings)('qwen-plus'), [AS_LIST]],
  ['kimi', () => createMoonshotAI(settings)('kimi-k2.5'), []],
  ['groq', () => createGroq(settings)('openai/gpt-oss-120b'), []],
])('%s gets the same body from its package and from toOpenAIChat', async (provider, model, reasons) => {
  const result = await conversation();
  const theirs = await throughPackage(result, model());
  const ours = await throughBuilder(result, provider);
  for (const reason of reasons) {
    const before = structuredClone(theirs.messages);
    theirs.messages.forEach(DIFFERENCES[reason]);
    expect(theirs.messages, reason).not.toEqual(before);
  }
  expect(ours.messages).toEqual(theirs.messages);
  expect(ours.tools).toEqual(theirs.tools);
});

test('Bedrock gets from its package the body that it gets without a row, and a cache point', async () => {
  const model = createAmazonBedrock(settings)('anthropic.claude-sonnet-4-5');
  const result = await conversation();
  const plain = await throughPackage(result, model, {});
  expect(await throughPackage(result, model)).toEqual({
    ...plain,
    system: [{ text: 'Be brief.' }, { text: 'Be kind.' }, { cachePoint: { type: 'default' } }],
  });
  const late = await renderHistory([user('Hi'), { role: 'system', content: 'Stop.' }]);
  expect(() => toAISDK(late, { provider: model.provider })).toThrow(/system message in the middle/);
});

const messagesFor = async (provider) => toOpenAIChat(await conversation(), { provider, onWarning }).messages;

test("Mistral gets ids of nine characters, and a reply between a result and the user's message", async () => {
  const messages = await messagesFor('mistral');
  expect(messages.map(({ role }) => role).join(' ')).toBe('system user assistant tool assistant user assistant tool');
  expect(messages[2].tool_calls[0].id).toMatch(/^[a-z\d]{9}$/);
  expect([messages[3].tool_call_id, messages[7].tool_call_id]).toEqual([messages[2].tool_calls[0].id, 'abcDEF123']);
});

test.each([
  ['deepseek', 'reasoning_content', ['', 'Hm.']],
  ['kimi', 'reasoning_content', [' ', 'Hm.']],
  ['ollama', 'reasoning', [undefined, 'Hm.']],
  ['vllm', 'reasoning', [undefined, 'Hm.']],
])('%s gets reasoning in `%s`, and every text as one string', async (provider, field, want) => {
  const messages = await messagesFor(provider);
  expect(messages.filter(({ role }) => role === 'assistant').map((reply) => reply[field])).toEqual(want);
  expect(messages.slice(0, 4).map(({ content }) => content)).toEqual([
    'Be brief.\n\nBe kind.',
    'When\nis high tide?',
    'Looking.',
    'Six.\nEighteen.',
  ]);
});

test.each([
  ['mistral', 'prefix', () => createMistral(settings)('mistral-large-latest')],
  ['kimi', 'partial', () => createMoonshotAI(settings)('kimi-k2.5')],
])('%s is told to continue a final reply', async (provider, flag, model) => {
  const result = await renderWithMeta([<User>Count.</User>, <Assistant>One,</Assistant>]);
  const want = { role: 'assistant', content: 'One,', [flag]: true };
  expect((await throughBuilder(result, provider)).messages[1]).toEqual(want);
  expect((await throughPackage(result, model())).messages[1]).toEqual(want);
});

test("OpenRouter's signed reasoning goes back by either route, and Groq is not sent it", async () => {
  const details = [{ type: 'reasoning.text', text: 'Hm.', signature: 'c2ln', format: 'anthropic-claude-v1' }];
  const native = { role: 'assistant', content: 'Six.', reasoning: 'Hm.', reasoning_details: details };
  const thought = { type: 'reasoning', text: 'Hm.', providerOptions: { openrouter: { reasoning_details: details } } };
  for (const reply of [native, { role: 'assistant', content: [thought, text('Six.')] }]) {
    const result = await renderHistory([user('When?'), reply, user('Sure?')]);
    expect((await throughBuilder(result, 'openrouter')).messages[1]).toEqual(native);
    expect((await throughPackage(result, createOpenRouter(settings)('any'))).messages[1]).toEqual(native);
    const warnings = [];
    const { messages } = toOpenAIChat(result, { provider: 'groq', onWarning: (one) => warnings.push(one) });
    expect(messages[1]).toEqual({ role: 'assistant', content: 'Six.', reasoning: 'Hm.' });
    expect(warnings).toEqual([expect.stringContaining('`reasoning_details`')]);
  }
});

test('a PDF is a document for Mistral, and is refused for a server that reads none', async () => {
  const src = 'data:application/pdf;base64,JVBERi0xLjQK';
  const result = await renderWithMeta(<Attachment src={src} />);
  const { messages } = await throughPackage(result, createMistral(settings)('mistral-large-latest'));
  expect((await throughBuilder(result, 'mistral')).messages).toEqual(messages);
  for (const build of [toOpenAIChat, toAISDK])
    expect(() => build(result, { provider: 'deepseek' })).toThrow(/DeepSeek does not read files/);
});

test('an output schema is sent as each server takes it', async () => {
  const optional = { ...parameters, required: [] };
  const result = await renderWithMeta(['Answer in JSON.', <OutputFormat schema={optional} />]);
  const { response_format } = await throughPackage(result, createDeepSeek(settings)('deepseek-v4-pro'));
  expect((await throughBuilder(result, 'deepseek')).response_format).toEqual(response_format);
  expect((await throughPackage(result, createGroq(settings)('any'))).response_format.json_schema.strict).toBe(false);
  const unasked = { messages: [user('Hi')], outputSchema: optional };
  expect(() => toOpenAIChat(unasked, { provider: 'deepseek' })).toThrow(/no message asks for JSON/);
});

test.each([
  [toOpenAIChat, 'deepseek', /`cache` has no effect, because DeepSeek/],
  [toAISDK, 'groq.chat', /`cache` has no effect/],
  [toAISDK, 'openai.responses', /cacheBreakpoints/],
  [toAISDK, 'mistrl', /Did you mean `mistral`/],
  [toOpenAIChat, 'together', /no rules for the provider "together"/],
  [toOpenAIChat, 'qwen', /^$/],
  [toAISDK, 'together.chat', /^$/],
  [toAISDK, 'bedrock.anthropic.messages', /^$/],
])('warnings, case %#', async (build, provider, want) => {
  const warnings = [];
  build(await renderWithMeta(<User cache>Hi</User>), { provider, onWarning: (one) => warnings.push(one) });
  expect(warnings.join()).toMatch(want);
});

test('toOpenAIChat refuses a misspelt server', () =>
  expect(() => toOpenAIChat({ messages: [user('Hi')] }, { provider: 'mistrl' })).toThrow(/Did you mean `mistral`/));
