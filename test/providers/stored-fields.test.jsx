// Fields that other libraries store are sent, warned of or refused.
import { AIMessage, HumanMessage } from '@langchain/core/messages';
import { tool } from '@langchain/core/tools';
import { Messages, renderWithMeta, System, Tools, User } from 'promptree';
import { explainCacheMiss, toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { renderHistory } from '../support/requests.jsx';

const user = (content, fields) => ({ role: 'user', content, ...fields });
const assistant = (content, fields) => ({ role: 'assistant', content, ...fields });
const tool_calls = [{ id: 'c1', type: 'function', function: { name: 'find', arguments: '{}' } }];
const answer = { role: 'tool', tool_call_id: 'c1', content: 'Six.' };
const cache_control = { type: 'ephemeral' };
const withTools = (tools, messages = [user('Hi')]) =>
  renderWithMeta([<Tools tools={tools} print={false} />, <Messages messages={messages} />]);

function built(build, result, provider) {
  const warnings = [];
  return { ...build(result, { provider, onWarning: (one) => warnings.push(one) }), warnings };
}

describe("a tool's parameters", () => {
  const schema = { type: 'object', properties: { city: { type: 'string' } } };

  test.each([
    { name: 'find', args_schema: schema, args: schema.properties },
    { name: 'find', inputSchema: { json: schema } },
    { toolSpec: { name: 'find', inputSchema: { json: schema } } },
  ])('are read from %j', async (entry) => {
    expect((await withTools([entry])).tools).toEqual([{ name: 'find', parameters: schema }]);
  });

  test.each([
    ['args', schema.properties],
    ['parameter_definitions', { city: { type: 'str' } }],
    ['arguments', [{ name: 'city' }]],
    ['shape', schema],
  ])('are refused in `%s`', async (field, value) => {
    await expect(withTools([{ name: 'find', [field]: value }])).rejects.toThrow(
      `\`tools[0].${field}\` would not be sent`,
    );
  });

  test('may be absent', async () => {
    expect((await withTools([{ name: 'now', args: {}, outputSchema: schema }])).tools).toEqual([{ name: 'now' }]);
  });

  test('that cannot be converted give an error that names the tool', async () => {
    const bare = tool(() => '', { name: 'now', description: 'Tells the time.' });
    await expect(withTools([bare])).rejects.toThrow(/the tool `now`.*has no `schema`/s);
  });
});

describe("a message's name", () => {
  const named = () => renderHistory([user('Yes.', { name: 'first' }), user('No.', { name: 'second' })]);

  test.each([[toAnthropic], [toGemini], [toOpenAIResponses], [toAISDK], [toAISDK, 'groq'], [toOpenAIChat, 'ollama']])(
    'gives one warning where it cannot be sent (%#)',
    async (build, provider) => {
      expect(built(build, await named(), provider).warnings).toEqual([expect.stringContaining('`name`')]);
    },
  );

  test('is not sent to Mistral', async () => {
    const { messages, warnings } = built(toOpenAIChat, await named(), 'mistral');
    expect([messages, warnings.length]).toEqual([[user('Yes.'), user('No.')], 1]);
  });

  test("is put where DeepSeek's package reads it", async () => {
    const { messages, warnings } = built(toAISDK, await named(), 'deepseek.chat');
    expect([messages[1].providerOptions.deepseek, warnings]).toEqual([{ name: 'second' }, []]);
  });

  test('gives a warning if it is lost in joining system messages', async () => {
    const system = (name) => ({ role: 'system', content: 'Be brief.', name });
    const result = await renderHistory([system('first'), system('second'), user('Hi')]);
    expect(built(toOpenAIChat, result, 'groq').warnings).toEqual([expect.stringContaining('`name` of `messages[1]`')]);
  });
});

describe("what a server's package for the AI SDK removes", () => {
  const step = (fields) => [user('Hi'), assistant(null, { tool_calls, ...fields }), answer];
  const reasoning_details = [{ type: 'reasoning.text', text: 'Hm.', signature: 'c2ln' }];

  test.each([
    ['bedrock', { reasoning: 'Hm.', reasoning_details }, ['`reasoning_details`', '`signature`']],
    ['openrouter', { reasoning_content: 'Hm.' }, ['`reasoning_details`']],
    ['openrouter', { extra_content: { a: 1 } }, ['`extra_content`']],
    ['openrouter', { reasoning: 'Hm.', reasoning_details }, []],
  ])('is warned of for %s and %j', async (provider, fields, expected) => {
    const { warnings } = built(toAISDK, await withTools([{ name: 'find' }], step(fields)), provider);
    expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
  });

  test("includes Bedrock's calls if there are no tools", async () => {
    const { warnings } = built(toAISDK, await renderHistory(step()), 'amazon-bedrock');
    expect(warnings).toEqual([expect.stringContaining('removes every tool call')]);
  });
});

describe('caching', () => {
  const marked = (text) => [{ type: 'text', text, cache_control }];

  test.each([
    <System cache>Be brief.</System>,
    <Messages messages={[{ role: 'system', content: marked('Be brief.') }]} />,
  ])('the mark of a system message that Anthropic moves stays before the question (%#)', async (system) => {
    const history = <Messages messages={[user('Hi'), assistant('Hello.')]} />;
    const { messages } = built(toAnthropic, await renderWithMeta([history, system, <User>When?</User>]));
    expect(messages.slice(1)).toEqual([
      assistant(marked('Hello.')),
      user('When?'),
      { role: 'system', content: 'Be brief.' },
    ]);
  });

  test.each([[toAnthropic], [toOpenAIChat, 'openrouter']])(
    "a message's own mark is sent (%#)",
    async (build, provider) => {
      const human = new HumanMessage({ content: 'Bye', additional_kwargs: { cache_control } });
      const result = await renderHistory([
        user('Hi', { cache_control }),
        assistant('Hello.', { cache_control }),
        human,
      ]);
      expect(built(build, result, provider).messages).toEqual([
        user(marked('Hi')),
        assistant(marked('Hello.')),
        user(marked('Bye')),
      ]);
    },
  );

  test("OpenRouter gets a tool's mark, which is one of the four", async () => {
    const tools = [{ type: 'function', function: { name: 'find' }, cache_control }];
    expect(built(toOpenAIChat, await withTools(tools), 'openrouter').tools).toMatchObject(tools);
    const full = await withTools(tools, Array(4).fill(user(marked('Hi'))));
    expect(() => built(toOpenAIChat, full, 'openrouter')).toThrow('5 cache marks');
  });

  test('only the fields that a model reads make a miss', async () => {
    const render = (reply) => renderWithMeta(<Messages messages={[user('Hi'), reply, answer]} cache />);
    const miss = async (...pair) =>
      explainCacheMiss(
        ...(await Promise.all(pair.map((fields) => render(assistant(null, { tool_calls, ...fields }))))),
      );
    expect(await miss({}, { content: '' })).toBeUndefined();
    expect(await miss({}, { providerOptions: { app: { seen: 1 } } })).toBeUndefined();
    expect((await miss({ thought_signature: 'a' }, { thought_signature: 'b' })).message).toContain(
      'before: "thought_signature: a"\n  after:  "thought_signature: b"',
    );
  });
});

describe("LangChain's replies", () => {
  test('keep their generated images', async () => {
    const images = [{ type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA' } }];
    const result = await renderHistory([user('Draw.'), new AIMessage({ content: '', additional_kwargs: { images } })]);
    expect(built(toOpenAIChat, result, 'openrouter').messages[1]).toEqual(assistant('', { images }));
  });

  test.each([
    [[{ reasoningText: { text: 'Hm.', signature: 'c2ln' } }]],
    [[{ reasoningText: { text: 'H' } }, { reasoningText: { text: 'm.' } }, { reasoningText: { signature: 'c2ln' } }]],
    [[{ reasoning_content: { text: 'Hm.', signature: 'c2ln' } }]],
  ])("keep Bedrock's reasoning from %j", async (blocks) => {
    const content = [
      ...blocks.map((block) => ({ type: 'reasoning_content', ...block })),
      { type: 'text', text: 'Six.' },
    ];
    const { messages, warnings } = built(
      toAISDK,
      await renderHistory([user('Hi'), new AIMessage({ content })]),
      'bedrock',
    );
    expect(messages[1].content).toEqual([
      { type: 'reasoning', text: 'Hm.', providerOptions: { bedrock: { signature: 'c2ln' } } },
      { type: 'text', text: 'Six.' },
    ]);
    expect(warnings).toEqual([]);
  });
});

describe("a server's rules", () => {
  const image = (url) => ({ type: 'image_url', image_url: { url } });
  const file = (file_data) => ({ type: 'file', file: { filename: 'a.pdf', file_data } });

  test.each([
    [image('https://example.com/a.png'), 'no image by its URL'],
    [image(`data:image/gif;base64,${btoa('GIF89a')}`), 'image/gif'],
    [file('data:application/pdf;base64,JVBERi0xLjQK'), 'application/pdf'],
  ])('Ollama refuses %j', async (part, problem) => {
    const result = await renderHistory([user([part])]);
    expect(() => built(toOpenAIChat, result, 'ollama')).toThrow(problem);
  });

  test('OpenRouter takes a PDF by its URL', async () => {
    const history = [user([file('https://example.com/a.pdf')])];
    expect(built(toOpenAIChat, await renderHistory(history), 'openrouter').messages).toEqual(history);
  });

  test.each(['mistral', 'ollama'])('%s gets `function_call` as `tool_calls`', async (provider) => {
    const { function: function_call } = tool_calls[0];
    const history = [
      user('Hi'),
      assistant(null, { function_call }),
      { role: 'function', name: 'find', content: 'Six.' },
    ];
    const [, reply, result] = built(toOpenAIChat, await renderHistory(history), provider).messages;
    expect(reply).toEqual(assistant(null, { tool_calls: [{ ...tool_calls[0], id: result.tool_call_id }] }));
  });

  test('a call with no `arguments` is sent with an empty object', async () => {
    const reply = assistant(null, { tool_calls: [{ ...tool_calls[0], function: { name: 'find' } }] });
    expect(toOpenAIChat(await renderHistory([user('Hi'), reply, answer])).messages[1].tool_calls).toEqual(tool_calls);
  });
});

test('half an emoji is replaced in whichever one field holds it', () => {
  const half = 'a\ud83d';
  const request = ({ text = 'Hi', id = 'c1', input = {}, output = { type: 'text', value: 'Six.' }, own, inPart }) => {
    const call = { toolCallId: id, toolName: 'find' };
    const messages = [
      user([{ type: 'text', text, providerOptions: inPart }], { providerOptions: own }),
      assistant([{ type: 'tool-call', ...call, input }]),
      { role: 'tool', content: [{ type: 'tool-result', ...call, output }] },
    ];
    return JSON.stringify(toAISDK({ messages }));
  };
  const outputs = ['text', 'json'].map((type) => ({ output: { type, value: half } }));
  const options = ['own', 'inPart'].map((place) => ({ [place]: { app: { note: half } } }));
  for (const fields of [{ text: half }, { id: half }, { input: { [half]: 1 } }, ...outputs, ...options])
    expect(request(fields), Object.keys(fields)[0]).toMatch(/^[^\\]*a\ufffd[^\\]*$/);
});
