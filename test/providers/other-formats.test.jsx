import {
  AIMessage,
  AIMessageChunk,
  HumanMessage,
  mapChatMessagesToStoredMessages,
  SystemMessage,
  ToolMessage,
} from '@langchain/core/messages';
import { Messages, renderWithMeta } from 'promptree';
import { toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { PNG } from '../support/histories.js';
import { renderHistory } from '../support/requests.jsx';

const hi = new HumanMessage('Hi');
const find = { id: 'a', name: 'find', args: { q: 'tides' } };
const found = new ToolMessage({ tool_call_id: 'a', content: 'Six.', artifact: 'unread' });
const image = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: PNG } };
const thinking = { type: 'thinking', thinking: 'Hm.', signature: 'c2ln' };
const toolUse = { type: 'tool_use', id: 'a', name: 'find', input: find.args };

describe.each([
  ['objects', (messages) => messages],
  ['constructor records', (messages) => JSON.parse(JSON.stringify(messages))],
  ['stored records', mapChatMessagesToStoredMessages],
  [
    'dumps',
    (messages) =>
      mapChatMessagesToStoredMessages(messages).map(({ type, data }) => ({ name: null, id: null, ...data, type })),
  ],
])("LangChain's messages as %s", (_, store) => {
  const read = (...messages) => renderHistory(store(messages));

  test('have their roles, and a call that is stored three times is sent once', async () => {
    const raw = { id: 'a', type: 'function', function: { name: 'find', arguments: '{"q":"tides"}' } };
    const reply = new AIMessage({ content: [toolUse], tool_calls: [find], additional_kwargs: { tool_calls: [raw] } });
    expect(
      toOpenAIChat(await read(new SystemMessage('Be brief.'), hi, reply, found, new AIMessageChunk('At six.')))
        .messages,
    ).toEqual([
      { role: 'system', content: 'Be brief.' },
      { role: 'user', content: 'Hi' },
      { role: 'assistant', content: null, tool_calls: [raw] },
      { role: 'tool', tool_call_id: 'a', content: 'Six.' },
      { role: 'assistant', content: 'At six.' },
    ]);
  });

  test('keep signed thinking in the blocks of both generations', async () => {
    const old = new AIMessage({
      content: [thinking, toolUse],
      tool_calls: [find],
      response_metadata: { model_provider: 'anthropic' },
    });
    for (const reply of [old, new AIMessage({ contentBlocks: old.contentBlocks })])
      expect(toAnthropic(await read(hi, reply, found)).messages[1].content).toEqual([thinking, toolUse]);
  });

  test.each([
    { type: 'image', source_type: 'base64', mime_type: 'image/png', data: PNG },
    { type: 'image', mimeType: 'image/png', data: PNG },
    { type: 'image', mime_type: 'image/png', base64: PNG },
    { type: 'image_url', image_url: `data:image/png;base64,${PNG}` },
  ])('hold an image, case %#', async (block) =>
    expect(toAnthropic(await read(new HumanMessage({ content: [block] }))).messages[0].content).toEqual([image]),
  );

  test('keep an invalid call as the model wrote it, and a failure as a failure', async () => {
    const broken = new AIMessage({ content: '', invalid_tool_calls: [{ ...find, args: '{"q', error: 'Malformed.' }] });
    const result = await read(hi, broken, new ToolMessage({ tool_call_id: 'a', content: 'Bad.', status: 'error' }));
    expect(toOpenAIChat(result).messages[1].tool_calls[0].function.arguments).toBe('{"q');
    expect(result.messages[2].content[0].output).toEqual({ type: 'error-text', value: 'Bad.' });
  });

  test('keep the signatures and items in `additional_kwargs`', async () => {
    const step = (additional_kwargs) =>
      read(hi, new AIMessage({ content: '', tool_calls: [find], additional_kwargs }), found);
    const signed = await step({ __gemini_function_call_thought_signatures__: { a: 'c2ln' } });
    expect(toGemini(signed).contents[1].parts).toMatchObject([{ thoughtSignature: 'c2ln' }]);
    const reasoning = { type: 'reasoning', id: 'rs_1', summary: [], encrypted_content: 'c2ln' };
    const { input } = toOpenAIResponses(await step({ reasoning, __openai_function_call_ids__: { a: 'fc_1' } }));
    expect(input.slice(1, 3)).toMatchObject([reasoning, { type: 'function_call', id: 'fc_1' }]);
  });
});

test("MCP's prompt messages are read", async () => {
  const blocks = [
    { type: 'text', text: 'Review this.' },
    { type: 'image', data: PNG, mimeType: 'image/png' },
    { type: 'resource', resource: { uri: 'file:///a.txt', text: 'Tides.' } },
  ];
  const { messages } = toAnthropic(await renderHistory(blocks.map((content) => ({ role: 'user', content }))));
  expect(messages.map(({ content }) => content)).toEqual(['Review this.', [image], 'Tides.']);
});

test.each([
  [{ type: 'response_item', payload: { role: 'user', content: 'Hi' } }, /`payload`/],
  [{ type: 'user_input', content: [{ type: 'text', text: 'Hi' }] }, /Interactions/],
  [{ type: 'function_result', call_id: 'a', result: 'Six.' }, /Interactions/],
  [{ type: 'function_call', callId: 'a', name: 'find', arguments: '{}' }, /Agents SDK/],
  [{ type: 'function_call_result', id: 'fc_1', callId: 'a', output: {} }, /Agents SDK/],
  [{ role: 'user', content: { format: 2, parts: [] } }, /Mastra/],
  [{ role: 'assistant', content: [{ toolUse: { toolUseId: 'a' } }] }, /Converse/],
  [{ type: 'page_view', url: '/' }, /not that of an item/],
])('%j is an error that names its format', (message, problem) =>
  expect(renderWithMeta(<Messages messages={[message]} />)).rejects.toThrow(problem),
);
