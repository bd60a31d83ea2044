import { PromptError, renderWithMeta, User } from 'promptree';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { expect, test } from 'vitest';
import { call, PNG, result } from '../support/histories.js';
import { errorOf } from '../support/prompts.js';

const ALL = [toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses];
const DIRECT = [toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses];
const OPENAI = [toOpenAIChat, toOpenAIResponses];

const hi = { role: 'user', content: 'Hi' };
const system = { role: 'system', content: 'Be brief.' };
const text = { type: 'text', text: 'Hello' };
const says = (...content) => ({ role: 'assistant', content });
const answers = (...content) => ({ role: 'tool', content });
const shows = (part) => [{ role: 'user', content: [part] }];
const file = (data, mediaType) => shows({ type: 'file', data, mediaType });
const used = (id, input, output) => [says(call(id, input)), answers(result(id, output))];
const reasoning = (providerOptions) => ({ type: 'reasoning', text: 'Hm', providerOptions });
const offering = (...tools) => ({ messages: [hi], tools });

test.each([
  ['no messages', ALL, [], /it is empty/],
  ['only a system message', [toAnthropic, toGemini, toAISDK], [system], /only system messages/],
  ['a late system message', [toGemini], [hi, system, hi], /`messages\[1\]`: it is a system message in the middle/],
  [
    'a last call with no result',
    ALL,
    [hi, says(call('a'))],
    /`messages\[1\]`: the tool call "a" has no result.*`repair`/s,
  ],
  ['one call of two answered', ALL, [hi, says(call('a'), call('b')), answers(result('a')), hi], /"b" has no result/],
  [
    'a message between a call and its result',
    ALL,
    [hi, says(call('a')), hi, answers(result('a'))],
    /"a" has no result/,
  ],
  [
    'a result with no call',
    ALL,
    [hi, answers(result('a'))],
    /`messages\[1\]`: the tool result "a" has no call.*`repair`/s,
  ],
  ['two results for a call', ALL, [hi, ...used('a'), answers(result('a'))], /`messages\[3\]`.*has no call/],
  ['two calls with one id', ALL, [hi, says(call('a'), call('a')), answers(result('a'))], /two tool calls have the id/],
  ['a system message between replies', [toAnthropic, toGemini], [hi, says(text), system, says(text)], /in the middle/],
  [
    "a server tool's call with no result",
    ALL,
    [hi, says({ ...call('srvtoolu_1'), providerExecuted: true }), hi],
    /has no result.*dropUnsupported/s,
  ],
  ['input that is no object', [toAnthropic, toGemini], [hi, ...used('a', '{"q":')], /is not an object.*`repair`/s],
  ['an empty error', [toAnthropic], [hi, ...used('a', {}, { type: 'error-text', value: '' })], /error with no content/],
  ['a call before any user', [toGemini], used('a'), /before any user/],
  [
    "a provider's own tool",
    DIRECT,
    [hi, says({ ...call('a'), providerExecuted: true }), hi],
    /ran the tool `find` itself/,
  ],
  [
    'a prefill that ends in a space',
    [toAnthropic],
    [hi, { role: 'assistant', content: 'It is ' }],
    /ends in white space/,
  ],
  [
    'a prefill and a schema',
    [toAnthropic],
    {
      messages: [hi, { role: 'assistant', content: '{' }],
      outputSchema: { type: 'object', additionalProperties: false },
    },
    /cannot be begun/,
  ],
  [
    "OpenAI's reasoning",
    [toAnthropic, toGemini, toOpenAIChat],
    [hi, says(reasoning({ openai: { itemId: 'rs' } }), { type: 'text', text: 'a' })],
    /dropReasoning/,
  ],
  [
    "Anthropic's reasoning",
    [toGemini, ...OPENAI],
    [hi, says(reasoning({ anthropic: { signature: 's' } })), hi],
    /dropReasoning/,
  ],
  ['an image of another type', DIRECT, shows({ type: 'image', image: 'data:image/svg+xml,<svg/>' }), /image\/svg\+xml/],
  ['a local URL', DIRECT, shows({ type: 'image', image: 'file:///a.png' }), /cannot fetch a file: URL/],
  ['a path as data', DIRECT, shows({ type: 'image', image: './a.png' }), /not base64/],
  ['bytes of no known type', DIRECT, shows({ type: 'image', image: new Uint8Array(3) }), /Give it a `mediaType`/],
  [
    'a URL of no known type',
    [toGemini],
    shows({ type: 'image', image: 'https://example.com/a' }),
    /Give it a `mediaType`/,
  ],
  ['a file by URL', [toOpenAIChat], file('https://example.com/a.pdf', 'application/pdf'), /no file by its URL/],
  ['audio', [toAnthropic, toOpenAIResponses], file('SUQz', 'audio/mpeg'), /audio\/mpeg/],
  ['video', [toAnthropic, ...OPENAI], file('AAAA', 'video/mp4'), /video\/mp4/],
  ['text that is not UTF-8', [toAnthropic, toOpenAIChat], file('/w==', 'text/plain'), /not UTF-8|type text\/plain/],
  [
    "a file in an assistant's message",
    [toAnthropic, ...OPENAI],
    [hi, says({ type: 'file', data: PNG, mediaType: 'image/png' })],
    /Put it in <User>/,
  ],
  [
    'an image in a result',
    [toOpenAIChat],
    [hi, ...used('a', {}, { type: 'content', value: [{ type: 'image-data', data: PNG, mediaType: 'image/png' }] })],
    /result holds an image/,
  ],
  [
    "OpenAI's file id",
    [toAnthropic, toGemini, toAISDK],
    shows({
      type: 'file',
      data: 'file-1',
      mediaType: 'application/pdf',
      providerOptions: { openai: { fileId: 'file-1' } },
    }),
    /Give its URL or its bytes/,
  ],
  ['a tool with a space in its name', DIRECT, offering({ name: 'web search' }), /not a valid name/],
  ['a tool with a dot in its name', [toAnthropic, ...OPENAI], offering({ name: 'web.search' }), /not a valid name/],
  ['two tools with one name', ALL, offering({ name: 'a' }, { name: 'a' }), /two tools are named/],
  ['parameters that are no object', ALL, offering({ name: 'a', parameters: { type: 'string' } }), /not an object/],
  [
    'a list as the output',
    OPENAI,
    { messages: [hi], outputSchema: { type: 'array', items: { type: 'string' } } },
    /Wrap it/,
  ],
  [
    'free keys in the output',
    [toAnthropic],
    { messages: [hi], outputSchema: { type: 'object', additionalProperties: { type: 'string' } } },
    /keys are free/,
  ],
  ['a string', ALL, 'Hi', /result of `renderWithMeta`/],
])(
  '%s: refused with a fix by those that cannot take it, and taken by the rest',
  async (_, refusers, given, message) => {
    const rendered = Array.isArray(given) ? { messages: given } : given;
    for (const build of ALL) {
      if (!refusers.includes(build)) {
        expect(() => build(rendered, { onWarning() {} }), build.name).not.toThrow();
        continue;
      }
      const error = await errorOf(() => build(rendered));
      expect(error, build.name).toBeInstanceOf(PromptError);
      expect(error.message, build.name).toMatch(message);
      expect(error.fix).toBeTruthy();
    }
  },
);

test("four cache marks are the most, wherever Anthropic's are sent", async () => {
  const marked = (count) => renderWithMeta(Array.from({ length: count }, () => <User cache>Hi</User>));
  const [four, five] = [await marked(4), await marked(5)];
  for (const build of [toAnthropic, toAISDK]) {
    expect(() => build(four, { cacheBreakpoints: true })).not.toThrow();
    expect(() => build(five, { cacheBreakpoints: true })).toThrow(/5 cache marks, and the most is 4/);
  }
  for (const build of [toGemini, ...OPENAI]) expect(() => build(five)).not.toThrow();
  for (const build of OPENAI)
    expect(JSON.stringify(build(five, { cacheBreakpoints: true })).match(/explicit/g)).toHaveLength(5);
  const stored = { ...hi, providerOptions: { anthropic: { cacheControl: { type: 'ephemeral' } } } };
  expect(() => toAnthropic({ ...four, messages: [...four.messages, stored] })).toThrow(/5 cache marks/);
  expect(() => toAISDK({ messages: Array(5).fill(stored) })).toThrow(/5 cache marks/);
});

test('reasoning that nothing follows is refused, or left out on request', () => {
  const messages = [hi, says(reasoning({ openai: { itemId: 'rs' } })), hi];
  expect(() => toOpenAIResponses({ messages })).toThrow(/ends in reasoning/);
  expect(toOpenAIResponses({ messages }, { dropReasoning: true }).input).toEqual([hi, hi]);
  expect(() => toAnthropic({ messages: [hi, says(reasoning({ anthropic: { signature: 's' } }))] })).toThrow(
    /ends in reasoning/,
  );
});

test('a misspelt option is an error', () => {
  expect(() => toAnthropic({ messages: [hi] }, { dropReasonin: true })).toThrow(/dropReasoning/);
  expect(() => toAnthropic({ messages: [hi] }, { dropReasoning: 'no' })).toThrow(/true or false/);
  expect(() => toAnthropic({ messages: [hi] }, { onWarning: true })).toThrow(/not a function/);
});
