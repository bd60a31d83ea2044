import { convertToModelMessages, modelMessageSchema } from 'ai';
import { ChatHistory, Messages, render, renderMessages } from 'promptree';
import { describe, expect, test } from 'vitest';
import { anthropic, call, openAIChat, openAIResponses, PDF, PNG, result, uiMessages } from '../support/histories.js';
import { errorOf, lines } from '../support/prompts.js';

const read = (messages) => renderMessages(<Messages messages={messages} />);
const exchange = [
  { role: 'assistant', content: [call('a')] },
  { role: 'tool', content: [result('a')] },
];

describe('formats', () => {
  test.each([
    ['the AI SDK', exchange],
    [
      'version 4 of the AI SDK',
      [
        { role: 'assistant', content: [{ type: 'tool-call', toolCallId: 'a', toolName: 'find', args: { q: 'x' } }] },
        { role: 'tool', content: [{ type: 'tool-result', toolCallId: 'a', toolName: 'find', result: 'found' }] },
      ],
    ],
    [
      'UI messages',
      [
        {
          role: 'assistant',
          parts: [
            { type: 'tool-find', toolCallId: 'a', state: 'output-available', input: { q: 'x' }, output: 'found' },
          ],
        },
      ],
    ],
    [
      'Chat Completions',
      [
        {
          role: 'assistant',
          content: null,
          refusal: null,
          annotations: [],
          tool_calls: [{ id: 'a', type: 'function', function: { name: 'find', arguments: '{"q":"x"}' } }],
        },
        { role: 'tool', tool_call_id: 'a', content: 'found' },
      ],
    ],
    [
      'Responses',
      [
        { type: 'function_call', call_id: 'a', name: 'find', arguments: '{"q":"x"}' },
        { type: 'function_call_output', call_id: 'a', output: 'found' },
      ],
    ],
    [
      'Anthropic',
      [
        {
          id: 'msg_1',
          type: 'message',
          role: 'assistant',
          content: [{ type: 'tool_use', id: 'a', name: 'find', input: { q: 'x' } }],
        },
        {
          role: 'user',
          content: [{ type: 'tool_result', tool_use_id: 'a', content: [{ type: 'text', text: 'found' }] }],
        },
      ],
    ],
  ])('a call and its result from %s read the same', async (_, stored) => {
    expect(await read(stored)).toEqual(exchange);
  });

  test("UI messages become what the AI SDK's own converter makes of them", async () => {
    const ours = await read(uiMessages);
    const theirs = await convertToModelMessages(uiMessages);
    expect(ours).toEqual(theirs);
    expect(await read(theirs)).toEqual(theirs);
  });

  describe.each(Object.entries({ openAIChat, openAIResponses, anthropic, uiMessages }))('%s', (_, stored) => {
    test('reads as valid model messages, which read as themselves, and the input is untouched', async () => {
      const before = structuredClone(stored);
      const messages = await read(stored);
      for (const message of messages) expect(modelMessageSchema.safeParse(message).error).toBeUndefined();
      expect(await read(JSON.parse(JSON.stringify(messages)))).toEqual(messages);
      expect(stored).toEqual(before);
    });

    test('shows no base64 and no signature in a string', async () => {
      const text = await render([<Messages messages={stored} />, <ChatHistory messages={stored} />]);
      expect(text).toContain('Look.');
      for (const hidden of [PNG, PDF, 'secret', 'c2ln']) expect(text).not.toContain(hidden);
    });
  });

  test("opaque fields have the names that the AI SDK's providers read", async () => {
    expect((await read(anthropic))[1].content.slice(0, 2)).toEqual([
      { type: 'reasoning', text: 'Search first.', providerOptions: { anthropic: { signature: 'sig' } } },
      { type: 'reasoning', text: '', providerOptions: { anthropic: { redactedData: 'secret' } } },
    ]);
    expect((await read(openAIResponses))[2].content[0].providerOptions).toEqual({
      openai: { itemId: 'rs_1', reasoningEncryptedContent: 'secret' },
    });
  });

  test('empty messages and parts go, and white space between texts stays', async () => {
    const parts = ['', 'a', '\n\n', 'b'].map((text) => ({ type: 'text', text }));
    const stored = [
      { role: 'user', content: ' ' },
      { role: 'assistant', content: null },
      { role: 'user', content: [] },
      { role: 'user', content: parts },
    ];
    expect(await read(stored)).toEqual([
      {
        role: 'user',
        content: [
          { type: 'text', text: 'a\n\n' },
          { type: 'text', text: 'b' },
        ],
      },
    ]);
    expect(await read(undefined)).toEqual([]);
    expect(
      await read([
        { role: 'user', parts: [] },
        { role: 'user', content: 'a', parts: [] },
      ]),
    ).toEqual([{ role: 'user', content: 'a' }]);
  });

  test('`tags` go on each message, for `filter`', async () => {
    const prompt = <Messages messages={[{ role: 'user', content: 'Hi' }, ...exchange]} tags={['old']} />;
    const filter = ({ role, tags }) => role === 'user' && tags.join() === 'old';
    expect(await renderMessages(prompt, { filter })).toEqual([{ role: 'user', content: 'Hi' }]);
  });
});

test.each([
  [null, /It is null, not an object/],
  [{ content: 'a' }, /`role` is undefined/],
  [{ role: 'robot', content: 'a' }, /no role "robot"/],
  [{ role: 'user', text: 'a' }, /neither `content` nor `parts`/],
  [{ role: 'user', content: { a: 1 } }, /`content` is an object/],
  [{ role: 'user', content: ['a'] }, /An item of `content` is a string/],
  [{ role: 'user', content: [{ text: 'a' }] }, /A part has no `type`/],
  [{ role: 'user', content: [{ type: 7 }] }, /type 7 is not supported/],
  [{ role: 'user', parts: [{ txt: 'a' }] }, /neither a `type` nor `text`/],
  [{ role: 'model', parts: [{ functionCall: { name: 'a', willContinue: true } }] }, /still streaming.*`repair`/s],
  [{ role: 'user', content: [{ type: 'text' }] }, /`text` is undefined/],
  [{ role: 'user', content: [{ type: 'image', image: { 0: 137 } }] }, /Bytes do not survive JSON/],
  [{ role: 'user', content: [call('a')] }, /role user cannot hold a part of type "tool-call"/],
  [{ role: 'tool', content: 'a' }, /tool_call_id/],
  [{ role: 'tool', content: [result('a', { type: 'xml' })] }, /output of type "xml"/],
  [{ role: 'assistant', content: null, function_call: { name: 'a' } }, /`arguments` is undefined/],
  [{ role: 'assistant', tool_calls: [{ type: 'custom', id: 'a' }] }, /`custom` is undefined/],
  [
    { role: 'assistant', parts: [{ type: 'tool-find', toolCallId: 'a', state: 'input-streaming' }] },
    /state "input-streaming".*`repair`/s,
  ],
  [{ type: 'text', text: 'a' }, /not that of an item/],
  [{ type: 'tool_use', id: 'toolu_1', name: 'a', input: {} }, /not that of an item/],
  [{ type: 'human', id: 'msg_1', content: 'a' }, /not that of an item/],
  [{ type: 'response.output_text.delta', delta: 'a' }, /not that of an item/],
  [{ type: 'invoice', id: '7' }, /not that of an item/],
  [{ id: 7 }, /`role` is undefined/],
])('%j is an error that gives its index', async (message, problem) => {
  const error = await errorOf(read([{ role: 'user', content: 'Hi' }, message]));
  expect(error.code).toBe('invalid-message');
  expect(error.message).toContain('`messages[1]`');
  expect(error.message).toMatch(problem);
  expect(error.fix).toBeTruthy();
});

describe('ChatHistory', () => {
  test('quotes any speaker under the given names, with calls and results', async () => {
    const messages = [
      { role: 'user', name: 'buyer', content: '</message>' },
      { role: 'judge', content: 'Go on.' },
      ...exchange,
      { role: 'tool', content: 'late' },
    ];
    expect(await render(<ChatHistory messages={messages} names={{ user: 'Customer' }} />)).toBe(
      lines(
        '<chat-history>',
        '  <message>Customer (buyer): &lt;/message></message>',
        '  <message>judge: Go on.</message>',
        '  <message>assistant: <tool-call id="a" name="find">{"q":"x"}</tool-call></message>',
        '  <message>tool: <tool-result id="a" name="find">found</tool-result></message>',
        '  <message>tool: late</message>',
        '</chat-history>',
      ),
    );
  });

  test('stays inside the message that holds it', async () => {
    expect((await renderMessages(<ChatHistory messages={anthropic} />)).map(({ role }) => role)).toEqual(['user']);
  });

  test('prints nothing with no messages, and reads none when it is off', async () => {
    expect(await render([<ChatHistory messages={[]} />, <ChatHistory when={false} messages={[null]} />])).toBe('');
  });
});
