// Stored content is sent back, warned of or refused, whichever field or part holds it.
import { AIMessage, HumanMessage, ToolMessage } from '@langchain/core/messages';
import { explainCacheMiss, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { expect, test } from 'vitest';
import { renderHistory } from '../support/requests.jsx';

const hi = { role: 'user', content: 'Hi' };
async function build(builder, history, options) {
  const warnings = [];
  const request = builder(await renderHistory(history), { ...options, onWarning: (text) => warnings.push(text) });
  return { ...request, warnings };
}
const itemsOf = async (reply, ...rest) =>
  (await build(toOpenAIResponses, [hi, new AIMessage(reply), ...rest])).input.slice(1);

const summary = ['One.', 'Two.'].map((text) => ({ type: 'summary_text', text }));
const reasoning = { type: 'reasoning', id: 'rs_2', encrypted_content: 'c2ln', summary };
const ran = { type: 'mcp_call', id: 'mcp_1', name: 'send', server_label: 's', arguments: '{}', output: 'Ticket 7' };
const said = {
  type: 'message',
  role: 'assistant',
  id: `msg_${'a'.repeat(32)}`,
  status: 'completed',
  content: [{ type: 'output_text', text: 'Sent.', annotations: [] }],
};
const called = (text) => [
  hi,
  { role: 'assistant', tool_calls: [{ id: 'a', type: 'function', function: { name: 'f', arguments: text } }] },
  { role: 'tool', tool_call_id: 'a', content: 'Six.' },
];

test("LangChain's reply goes back as OpenAI's items, unless the application changed it", async () => {
  const call = { type: 'function_call', id: 'fc_1', call_id: 'a', name: 'f', arguments: '{"q": 1}' };
  const output = [{ ...reasoning, id: 'rs_1' }, ran, reasoning, said, call];
  const reply = {
    content: 'Sent.',
    name: 'clerk',
    tool_calls: [{ id: 'a', name: 'f', args: { q: 1 } }],
    additional_kwargs: { reasoning, tool_outputs: [ran] },
    response_metadata: { output },
  };
  const result = new ToolMessage({ tool_call_id: 'a', content: 'Six.' });
  expect((await itemsOf(reply, result)).slice(0, -1)).toEqual(output);
  expect((await renderHistory([new AIMessage(reply), result])).messages[0].providerOptions.openai.name).toBe('clerk');
  const content = [
    { type: 'text', text: 'Sent.' },
    { type: 'text-plain', text: 'Added.' },
  ];
  expect(JSON.stringify(await itemsOf({ ...reply, content }, result))).toContain('Added.');
  const edited = await itemsOf({ ...reply, tool_calls: [{ id: 'a', name: 'f', args: { q: 2 } }] }, result);
  expect(edited.slice(0, -1)).toMatchObject([ran, reasoning, said, { arguments: '{"q":2}' }]);
  expect((await itemsOf({ ...reply, content: 'Hidden.' }, result))[2]).toEqual({
    role: 'assistant',
    content: 'Hidden.',
  });
});

test("LangChain's summary block gives way to the whole reasoning item, and `phase` is kept", async () => {
  const content = [
    { type: 'reasoning', reasoning: 'One.Two.' },
    { type: 'text', text: 'Sent.', extras: { phase: 'final_answer' } },
  ];
  expect(await itemsOf({ content, additional_kwargs: { reasoning } })).toEqual([
    reasoning,
    { role: 'assistant', content: 'Sent.', phase: 'final_answer' },
  ]);
});

test('a field of `additional_kwargs` that is not read gets a warning, and metadata gets none', async () => {
  const metadata = { finishReason: 'STOP', createdAt: 'today', usage: { input: 1 }, index: 0 };
  const { warnings } = await build(toAnthropic, [
    new HumanMessage({ content: 'Hi', additional_kwargs: { files: ['a.txt'] } }),
    new AIMessage({
      content: '',
      tool_calls: [{ id: 'a', name: 'f', args: {} }],
      additional_kwargs: { plan: 'Ask.', ...metadata },
    }),
    new ToolMessage({ tool_call_id: 'a', content: 'Six.', additional_kwargs: { documents: [{}] } }),
  ]);
  expect(warnings.map((text) => /kwargs\.(\w+)/.exec(text)[1])).toEqual(['files', 'plan', 'documents']);
  await expect(renderHistory([new AIMessage({ content: '', additional_kwargs: { plan: 'Ask.' } })])).rejects.toThrow(
    'additional_kwargs.plan',
  );
});

test("Gemini's parts in LangChain's messages go back to Gemini", async () => {
  const code = { executableCode: { code: 'print(1)', language: 'PYTHON' } };
  const search = { thoughtSignature: 'c2ln', toolCall: { id: 'a', toolType: 'FILE_SEARCH' } };
  const history = [hi, new AIMessage({ content: [{ type: 'executableCode', ...code }, search] }), hi];
  expect((await build(toGemini, history)).contents[1].parts).toEqual([code, search]);
  await expect(build(toAnthropic, history)).rejects.toThrow('"executableCode" from Gemini');
});

test("the error for a bare message of LangChain's says how to convert it", () =>
  expect(renderHistory([{ type: 'human', content: 'Hi', id: '1' }])).rejects.toThrow(
    /LangChain.*additional_kwargs: \{\}/s,
  ));

test.each([
  ['document_url', 'mistral', ['deepseek', 'kimi', 'openai']],
  ['video_url', 'openrouter', ['mistral', 'groq', 'openai']],
])('a %s part goes to %s, and the servers that lack it refuse it', async (type, owner, others) => {
  const content = [
    { type: 'text', text: 'Look.' },
    { type, [type]: 'https://example.com/a' },
  ];
  const send = (options) => build(toOpenAIChat, [{ role: 'user', content }], options);
  for (const provider of [owner, undefined]) expect((await send({ provider })).messages[0].content).toEqual(content);
  for (const provider of others) {
    await expect(send({ provider })).rejects.toThrow(type);
    expect(await send({ provider, dropUnsupported: true })).toMatchObject({
      messages: [{ content: 'Look.' }],
      warnings: [expect.stringContaining(type)],
    });
  }
});

test("OpenAI refuses Mistral's thinking", async () => {
  const content = [
    { type: 'thinking', thinking: [{ type: 'text', text: 'Hm.' }] },
    { type: 'text', text: 'Four.' },
  ];
  await expect(build(toOpenAIChat, [hi, { role: 'assistant', content }, hi], { provider: 'openai' })).rejects.toThrow(
    'reasoning',
  );
});

test('Mistral refuses a system message after a result, and warns of one after a reply', async () => {
  const system = { role: 'system', content: 'Be brief.' };
  const send = (...history) => build(toOpenAIChat, history, { provider: 'mistral' });
  await expect(send(...called('{}'), system)).rejects.toThrow("system message after a tool's result");
  expect((await send(hi, { role: 'assistant', content: 'Yes?' }, system, hi)).warnings).toHaveLength(1);
  expect((await send(...called('{}'), hi, system)).warnings).toEqual([]);
});

test("OpenAI's limits on names and tools apply unless another server is named", async () => {
  const named = [{ ...hi, name: 'Front Desk' }];
  expect(await build(toOpenAIChat, named)).toMatchObject({
    messages: [{ name: 'Front_Desk' }],
    warnings: [expect.stringContaining('Front Desk')],
  });
  expect(await build(toOpenAIChat, named, { provider: 'vllm' })).toEqual({ messages: named, warnings: [] });
  const warningsFor = async (length, provider) => {
    const tools = Array.from({ length }, (_, index) => ({ name: `t${index}` }));
    return (await build((result, options) => toOpenAIChat({ ...result, tools }, options), [hi], { provider })).warnings;
  };
  expect(await warningsFor(129)).toEqual([expect.stringContaining('at most 128')]);
  expect([...(await warningsFor(128)), ...(await warningsFor(129, 'vllm'))]).toEqual([]);
});

test.each([toAnthropic, toGemini, toOpenAIResponses])(
  'encrypted `reasoning_details` get a warning, case %#',
  async (builder) => {
    const reply = {
      role: 'assistant',
      content: 'Yes?',
      reasoning_details: [{ type: 'reasoning.encrypted', data: 'c2ln' }],
    };
    expect((await build(builder, [hi, reply, hi])).warnings).toEqual([expect.stringContaining('reasoning_details')]);
    expect((await build(builder, [hi, reply, hi], { dropReasoning: true })).warnings).toEqual([]);
  },
);

test("a cache miss shows both spacings of a call's arguments", async () => {
  const [before, after] = await Promise.all(['{"a": 1}', '{"a":1}'].map((text) => renderHistory(called(text))));
  expect(explainCacheMiss(before, after).message).toContain(
    'other spacing or escapes.\n  before: "{"a": 1}"\n  after:  "{"a":1}"',
  );
});
