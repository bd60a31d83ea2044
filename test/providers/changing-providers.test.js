import { convertToModelMessages } from 'ai';
import { readHistory } from 'promptree/primitives';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { call, PNG, result } from '../support/histories.js';
import { frozen } from '../support/requests.jsx';
import { anthropic, gemini, openAIResponses } from './samples/histories.js';

const BUILDERS = [toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses];
const UUID = '00000000-1111-2222-3333-444444444444';
const hi = { role: 'user', content: 'Hi' };
const text = { type: 'text', text: 'Hello' };
const says = (...content) => ({ role: 'assistant', content });
const answers = (...content) => ({ role: 'tool', content });
const read = (stored, options) =>
  frozen({ messages: readHistory(frozen(stored), options).map(({ message }) => message) });

function withWarnings(build, rendered, options) {
  const warnings = [];
  return { ...build(rendered, { ...options, onWarning: (warning) => warnings.push(warning) }), warnings };
}

describe('dropUnsupported', () => {
  const drop = (build, rendered) => withWarnings(build, rendered, { dropUnsupported: true });

  test("leaves out a provider's own tool with its result, and keeps the rest", () => {
    const stored = [hi, says(...anthropic['web search'][1].content, text), hi];
    expect(drop(toOpenAIChat, read(stored))).toEqual({
      messages: [hi, { role: 'assistant', content: 'Hello' }, hi],
      warnings: [expect.stringMatching(/`messages\[1\]`.*`web_search`.*left out/)],
    });
  });

  test("keeps the provider's own reasoning, and a mark that stood on what is left out", () => {
    const thinking = { type: 'thinking', thinking: 'Hm', signature: 's' };
    const { messages } = read([hi, says(thinking, text), { type: 'novel_item', id: 'n_1' }]);
    expect(drop(toAnthropic, { messages, cacheMarks: [{ message: 1, part: 2 }] }).messages[1].content).toEqual([
      thinking,
      { ...text, cache_control: { type: 'ephemeral' } },
    ]);
  });

  test('never leaves a call unanswered, or a result empty', () => {
    const picture = { type: 'image-data', data: PNG, mediaType: 'image/png' };
    const outputs = [[picture], [picture, text]].map((value, index) => result(`${index}`, { type: 'content', value }));
    const { messages, warnings } = drop(toOpenAIChat, read([hi, says(call('0'), call('1')), answers(...outputs)]));
    expect(messages.slice(2).map(({ content }) => content)).toEqual([expect.stringMatching(/left out/), 'Hello']);
    expect(warnings).toHaveLength(2);
  });

  test("leaves out a server tool's call that has no result, and what names it", () => {
    const code = { type: 'server_tool_use', id: 'srvtoolu_1', name: 'code_execution', input: {} };
    const use = { type: 'tool_use', id: 'a', name: 'find', input: {} };
    const caller = { type: 'code_execution_20250825', tool_id: code.id };
    const pending = [
      hi,
      says(code, { ...use, caller }),
      { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', content: 'x' }] },
    ];
    expect(toAnthropic(read(pending)).messages).toEqual(pending);
    expect(drop(toAnthropic, read([...pending, hi])).messages[1]).toEqual(says(use));
  });

  test('leaves out reasoning that led only to what is left out', () => {
    const stored = [hi, { type: 'reasoning', id: 'rs_1', summary: [] }, ...openAIResponses.computer.slice(1)];
    expect(drop(toAISDK, read(stored)).messages.map(({ role }) => role)).toEqual(['user', 'user']);
  });
});

describe('dropReasoning', () => {
  const thoughts = [
    [says({ type: 'thinking', thinking: 'private', signature: 's' }, text)],
    [{ role: 'assistant', content: 'Hello', reasoning_content: 'private', reasoning_details: [{ text: 'private' }] }],
    [says({ type: 'thinking', thinking: [{ type: 'text', text: 'private' }] }, text)],
    [{ role: 'model', parts: [{ text: 'private', thought: true }, { text: 'Hello' }] }],
    [
      { type: 'reasoning', id: 'rs_private', summary: [] },
      { type: 'message', id: 'msg_private', role: 'assistant', content: [{ type: 'output_text', text: 'Hello' }] },
      { type: 'function_call', id: 'fc_private', call_id: 'a', name: 'find', arguments: '{}' },
      { type: 'function_call_output', call_id: 'a', output: 'x' },
    ],
  ];

  test.each([toAnthropic, toGemini, toOpenAIResponses, toAISDK, toOpenAIChat])(
    '%o sends none, and no id that needs it',
    (build) => {
      for (const thought of thoughts) {
        const request = withWarnings(build, read([hi, ...thought, hi]), { dropReasoning: true });
        expect(JSON.stringify(request)).toContain('Hello');
        expect(JSON.stringify(request)).not.toContain('private');
        expect(request.warnings).toEqual([]);
      }
    },
  );

  test('says so when a hosted call must go with it, and keeps one that needs none', () => {
    const search = openAIResponses['web search'][1];
    const stored = [hi, { type: 'reasoning', id: 'rs_1', summary: [] }, search, hi, search];
    expect(withWarnings(toOpenAIResponses, read(stored), { dropReasoning: true })).toEqual({
      input: [hi, hi, search],
      warnings: [expect.stringContaining('without its reasoning')],
    });
  });
});

describe('what has a meaning elsewhere', () => {
  test('a summary and a search result are their text', () => {
    expect(toOpenAIChat(read(anthropic.compaction)).messages[1].content[0]).toEqual({
      type: 'text',
      text: 'They asked about tides.',
    });
    expect(toGemini(read(anthropic['search result'])).contents[0].parts).toEqual([
      { text: 'Tides\nhttps://example.com/tides\nHigh tide is at six.' },
    ]);
  });

  test("a built-in tool that the application ran is a function's call, and a custom tool is one in both of OpenAI's APIs", () => {
    expect(
      toAnthropic(read(openAIResponses.patch))
        .messages.slice(1)
        .map(({ content }) => content[0]),
    ).toEqual([
      {
        type: 'tool_use',
        id: 'call_1',
        name: 'apply_patch',
        input: { operation: { type: 'delete_file', path: 'a.txt' } },
      },
      { type: 'tool_result', tool_use_id: 'call_1', content: 'No such file.', is_error: true },
    ]);
    const { messages } = toOpenAIChat(read(openAIResponses.custom));
    expect(messages[1].tool_calls).toEqual([
      { id: 'call_1', type: 'custom', custom: { name: 'sql', input: 'select 6' } },
    ]);
    expect(toOpenAIResponses(read(messages)).input.slice(1, 3)).toEqual([
      { type: 'custom_tool_call', call_id: 'call_1', name: 'sql', input: 'select 6' },
      { type: 'custom_tool_call_output', call_id: 'call_1', output: '6' },
    ]);
  });

  test('a field that the AI SDK cannot send is a warning', () => {
    expect(withWarnings(toAISDK, read(anthropic.image)).warnings).toEqual([
      expect.stringContaining('`transformations`'),
    ]);
  });

  test('a failure of several blocks is a failure', () => {
    expect(
      toGemini(read(anthropic['failure of several blocks'])).contents[2].parts[0].functionResponse.response,
    ).toHaveProperty('error');
  });

  test("a signature is found under any vendor's name", () => {
    const thought = (providerOptions) => read([hi, says({ type: 'reasoning', text: 'Hm', providerOptions }, text), hi]);
    expect(toAnthropic(thought({ bedrock: { signature: 's' } })).messages[1].content[0].signature).toBe('s');
    expect(toGemini(thought({ googleVertex: { thoughtSignature: 's' } })).contents[1].parts[0].thoughtSignature).toBe(
      's',
    );
    expect(toOpenAIResponses(thought({ azure: { itemId: 'rs_1' } })).input[1].id).toBe('rs_1');
    expect(() => toGemini(thought({ bedrock: { signature: 's' } }))).toThrow(/reasoning/);
    const signed = {
      id: 'a',
      function: { name: 'find', arguments: '{}' },
      extra_content: { vertex: { thought_signature: 's' } },
    };
    expect(
      toGemini(read([hi, { role: 'assistant', tool_calls: [signed] }, answers(result('a'))])).contents[1].parts[0]
        .thoughtSignature,
    ).toBe('s');
  });
});

describe('call ids', () => {
  const used = (...ids) => read([hi, ...ids.flatMap((id) => [says(call(id)), answers(result(id))])]);

  test.each([
    [toOpenAIChat, /^.{1,40}$/],
    [toOpenAIResponses, /^.{1,64}$/],
    [toAnthropic, /^[\w-]+$/],
  ])('that %o would refuse are replaced, and stay as the conversation grows', (build, valid) => {
    const idsIn = (rendered) =>
      [...JSON.stringify(build(rendered)).matchAll(/"(?:\w+_)?id":"(.*?)"/g)].map(([, id]) => id);
    const given = ['a', `${'x:'.repeat(40)}1`, `${'x:'.repeat(40)}2`];
    const ids = idsIn(used(...given));
    for (const id of ids) expect(id).toMatch(valid);
    expect(ids).toEqual(['a', 'a', ids[2], ids[2], ids[4], ids[4]]);
    expect(ids[2]).not.toBe(ids[4]);
    expect(idsIn(used(...given.slice(0, 2)))).toEqual(ids.slice(0, 4));
  });

  test('that repeat are told apart for Anthropic', () => {
    const ids = toAnthropic(used('a', 'a', 'a_2'))
      .messages.slice(1)
      .map(({ content: [block] }) => block.id ?? block.tool_use_id);
    expect(ids).toEqual(['a', 'a', 'a_2', 'a_2', 'a_2_2', 'a_2_2']);
  });

  test("are made up for Gemini's calls from what is before them, and pair results by name and order", () => {
    const stored = gemini['calls with no ids'];
    const idsOf = (history, index) => readHistory(history)[index].message.content.map((part) => part.toolCallId);
    const [first, second, third] = idsOf(stored, 1);
    expect(new Set([first, second, third]).size).toBe(3);
    expect(idsOf(stored, 2)).toEqual([third, first, second]);
    expect(idsOf(stored.slice(0, 2), 1)).toEqual([first, second, third]);
  });

  test('are left out for Vertex, with the responses in the order of the calls', () => {
    const rendered = read([
      hi,
      says(call('a', { n: 1 }), call('b', { n: 2 })),
      answers(result('b', { type: 'text', value: 'two' })),
      answers(result('a')),
    ]);
    const { contents } = toGemini(rendered, { omitCallIds: true, allowUnsignedCalls: true });
    expect(contents.slice(1).map(({ parts }) => parts)).toEqual([
      [
        { functionCall: { name: 'find', args: { n: 1 } }, thoughtSignature: 'skip_thought_signature_validator' },
        { functionCall: { name: 'find', args: { n: 2 } } },
      ],
      ['found', 'two'].map((output) => ({ functionResponse: { name: 'find', response: { output } } })),
    ]);
    const own = gemini['calls with no ids'];
    expect(toGemini(read(own), { allowUnsignedCalls: true }).contents).toEqual(own);
  });
});

test("Gemini's contents may be in snake case, as its Python SDK stores them", () => {
  const stored = [
    { parts: [{ text: null, inline_data: { mime_type: 'image/png', data: PNG, display_name: null } }] },
    {
      role: 'model',
      parts: [{ text: null, function_call: { id: null, name: 'find', args: { by_name: 1 } }, thought_signature: 's' }],
    },
    { role: 'function', parts: [{ function_response: { name: 'find', response: { row_count: 1 } } }] },
  ];
  expect(toGemini(read(stored)).contents).toEqual([
    { role: 'user', parts: [{ inlineData: { mimeType: 'image/png', data: PNG } }] },
    { role: 'model', parts: [{ functionCall: { name: 'find', args: { by_name: 1 } }, thoughtSignature: 's' }] },
    { role: 'user', parts: [{ functionResponse: { name: 'find', response: { row_count: 1 } } }] },
  ]);
});

test('parallel calls that were stored apart are one reply', () => {
  const messages = [
    hi,
    says(call('a')),
    { role: 'assistant', content: 'Hello' },
    says(call('b')),
    answers(result('a')),
    answers(result('b')),
  ];
  expect(readHistory(messages).map(({ from, to }) => [from, to])).toEqual([
    [0, 0],
    [1, 3],
    [4, 4],
    [5, 5],
  ]);
  const together = [hi, says(call('a'), text, call('b')), ...messages.slice(4)];
  for (const build of BUILDERS) expect(build({ messages })).toEqual(build({ messages: together }));
});

describe('a result whose output has been replaced', () => {
  const cleared = { type: 'text', value: '[cleared]' };
  const change = (stored, map) => ({
    messages: read(stored).messages.map((message) =>
      message.role === 'tool' ? { ...message, content: message.content.map(map) } : message,
    ),
  });
  const clear = (stored) => change(stored, (part) => ({ ...part, output: cleared }));
  const repair = (stored) =>
    change(stored, ({ type, toolCallId, toolName }) => ({
      type,
      toolCallId,
      toolName,
      output: { type: 'error-text', value: 'Stopped.' },
    }));
  const shell = (stdout, stderr, exit_code) => ({ output: [{ stdout, stderr, outcome: { type: 'exit', exit_code } }] });
  const screenshot = { output: { type: 'computer_screenshot', image_url: expect.stringMatching(/^data:image\/png/) } };

  test.each([
    ['shell', shell('[cleared]', '', 0), shell('', 'Stopped.', 1)],
    ['local shell', { output: '[cleared]' }, { id: 'call_1', output: 'Stopped.' }],
    ['silent patch', { output: '[cleared]' }, { status: 'failed', output: 'Stopped.' }],
    ['custom', { output: '[cleared]' }, { output: 'Stopped.' }],
    ['computer', screenshot, screenshot],
    ['tool search', { tools: [] }, { execution: 'client', tools: [] }],
  ])("is sent in the shape of OpenAI's %s", (name, whenCleared, whenRepaired) => {
    const stored = openAIResponses[name];
    const [{ input }, { input: repaired }] = [toOpenAIResponses(clear(stored)), toOpenAIResponses(repair(stored))];
    expect(input[2]).toEqual({ ...stored[2], ...whenCleared });
    expect(repaired[2]).toEqual({ type: stored[2].type, call_id: 'call_1', ...whenRepaired });
    expect(JSON.stringify(input)).toContain('[cleared]');
    expect(JSON.stringify(repaired)).toContain('Stopped.');
  });

  test('is sent to Gemini with no made-up id', () => {
    const responsesOf = (rendered) =>
      toGemini(rendered)
        .contents[2].parts.slice(0, 3)
        .map((part) => part.functionResponse);
    const stored = gemini['calls with no ids'];
    expect(responsesOf(clear(stored))).toEqual(
      ['now', 'find', 'find'].map((name) => ({ name, response: { output: '[cleared]' } })),
    );
    expect(responsesOf(repair(stored))).toEqual(
      ['find', 'find', 'now'].map((name) => ({ name, response: { error: 'Stopped.' } })),
    );
  });

  test('is its text, where it was a carried block that has been cut', () => {
    const cut = change(anthropic['every item'], (part) => ({
      ...part,
      output: { type: 'content', value: [{ ...part.output.value[3], text: 'Ti…' }] },
    }));
    expect(toAnthropic(cut).messages[2].content[0].content).toEqual([{ type: 'text', text: 'Ti…' }]);
  });
});

describe("a tool's output in UI messages", () => {
  const used = (output) => [
    hi,
    {
      role: 'assistant',
      parts: [{ type: 'tool-find', toolCallId: 'a', state: 'output-available', input: { q: 'x' }, output }],
    },
  ];

  test("is what its `toModelOutput` gives, as in the AI SDK's own converter", async () => {
    const tools = {
      find: {
        toModelOutput: ({ toolCallId, input, output }) => ({
          type: 'text',
          value: `${toolCallId} ${input.q} ${output.count}`,
        }),
      },
    };
    const stored = used({ count: 2, rows: ['secret'] });
    expect(read(stored, { tools }).messages.slice(1)).toEqual(await convertToModelMessages(stored.slice(1), { tools }));
    expect(() => read(stored, { tools: { find: { toModelOutput: async () => ({}) } } })).toThrow(/returns a promise/);
  });

  test("shows an MCP result's image as an image", () => {
    const content = [text, { type: 'image', data: PNG, mimeType: 'image/png' }];
    expect(
      toAnthropic(read(used({ content, isError: true, structuredContent: { n: 1 } }))).messages[2].content[0],
    ).toMatchObject({
      content: [
        { text: 'The tool failed.' },
        text,
        { type: 'image', source: { type: 'base64', data: PNG } },
        { type: 'text', text: '{"structuredContent":{"n":1}}' },
      ],
    });
    expect(read(used({ content: [text] })).messages[2].content[0].output).toEqual({
      type: 'json',
      value: { content: [text] },
    });
  });

  test('is missing from a call that was still streaming, on request', () => {
    const stored = [{ role: 'assistant', parts: [{ type: 'tool-find', toolCallId: 'a', state: 'input-streaming' }] }];
    expect(read(stored, { keepIncompleteCalls: true }).messages).toEqual([says(call('a', {}))]);
    const pieces = [
      { name: 'find', willContinue: true },
      { partialArgs: [], willContinue: true },
    ].map((functionCall) => ({ functionCall }));
    expect(read([{ role: 'model', parts: pieces }], { keepIncompleteCalls: true }).messages[0].content).toMatchObject([
      { toolName: 'find', input: {} },
    ]);
  });
});

test('parts that only a newer AI SDK has go back to it, and nowhere else', () => {
  const custom = { type: 'custom', kind: 'openai.compaction', providerOptions: { openai: { itemId: 'cmp_1' } } };
  const uploaded = {
    type: 'file',
    mediaType: 'application/pdf',
    data: { type: 'reference', reference: { openai: 'file-1' } },
  };
  const stored = [
    { role: 'user', content: [uploaded] },
    says(custom, call('a')),
    answers(result('a', { type: 'content', value: [{ type: 'file-id', fileId: 'file-1' }] })),
  ];
  expect(toAISDK(read(stored)).messages).toEqual(stored);
  expect(() => toAnthropic(read(stored))).toThrow(/"file" from the AI SDK/);
});

describe("the chunks of Gemini's stream", () => {
  const chunk = (part) => ({ role: 'model', parts: [part] });
  const thoughts = ['H', 'm'].map((piece) => chunk({ text: piece, thought: true }));
  const signed = { text: '', thoughtSignature: 's' };
  const stored = [
    hi,
    ...thoughts,
    ...['One', '\n\n', 'two.'].map((piece) => chunk({ text: piece })),
    chunk(signed),
    hi,
  ];

  test('are one reply, with all its white space', () => {
    expect(toGemini(read(stored)).contents[1].parts).toEqual([
      { text: 'Hm', thought: true },
      { text: 'One\n\ntwo.' },
      signed,
    ]);
    expect(toOpenAIChat(read(stored), { dropReasoning: true }).messages[1].content).toBe('One\n\ntwo.');
    expect(readHistory(stored).map(({ from, to }) => [from, to])).toEqual([
      [0, 0],
      [1, 6],
      [7, 7],
    ]);
  });

  test('say so when the AI SDK has no place for a signature', () => {
    const twice = [hi, chunk({ text: 'One.', thoughtSignature: 'first' }), chunk(signed), hi];
    expect(withWarnings(toAISDK, read(twice)).warnings).toEqual([expect.stringContaining('signature')]);
    expect(withWarnings(toAISDK, read(stored)).warnings).toEqual([]);
  });

  const streamed = (...values) => [
    hi,
    chunk({ functionCall: { name: 'find', willContinue: true }, thoughtSignature: 's' }),
    ...values.map((value) => chunk({ functionCall: { partialArgs: [value], willContinue: true } })),
    chunk({ functionCall: {} }),
    { role: 'user', parts: [{ functionResponse: { name: 'find', response: { output: 'Six.' } } }] },
  ];

  test("give a call's arguments, where those were streamed", () => {
    const pieces = streamed(
      { jsonPath: '$.port', stringValue: 'Le ', willContinue: true },
      { jsonPath: '$.port', stringValue: 'Havre', willContinue: true },
      { jsonPath: '$.port' },
      { jsonPath: '$.days[0].hour', numberValue: 0 },
      { json_path: '$.days[1]', bool_value: false },
      { jsonPath: '$.days[]' },
      { jsonPath: '$.none[]' },
      { jsonPath: "$['a.b']", nullValue: 'NULL_VALUE' },
      { jsonPath: '$.__proto__.own', numberValue: 1 },
    );
    const args = '{"port":"Le Havre","days":[{"hour":0},false],"none":[],"a.b":null,"__proto__":{"own":1}}';
    expect(JSON.stringify(toGemini(read(pieces)).contents[1].parts)).toBe(
      `[{"functionCall":{"name":"find","args":${args}},"thoughtSignature":"s"}]`,
    );
    expect(() => read(pieces.slice(0, 4))).toThrow(/still streaming.*`repair`/s);
    expect(() => read(pieces.toSpliced(1, 1))).toThrow(/no `name`/);
  });

  test.each(['port', '$.days[5]', '$[0]', '$.a['])('are refused with an argument at %s', (jsonPath) =>
    expect(() => read(streamed({ jsonPath, numberValue: 1 }))).toThrow(/`messages\[2\]`.*`jsonPath`/),
  );

  test('keep their own indices in an error', () => {
    expect(() => readHistory([...thoughts, chunk({ text: 1 })])).toThrow('`messages[2]` cannot be read');
  });
});

test.each([
  { type: 'custom_tool_call', name: 'view_x_video', call_id: 'xs_call_1', input: '{}' },
  { type: 'custom_tool_call', name: 'view_image', call_id: 'call_1', input: '{}' },
  { type: 'custom_tool_call', name: 'newer_tool', call_id: '', input: '{}' },
])('$name, which xAI ran, needs no result', (fields) => {
  const stored = [hi, { ...fields, id: `ctc_${UUID}`, status: 'completed' }, hi];
  expect(toOpenAIResponses(read(stored)).input).toEqual(stored);
});

test("an application's own `view_image` needs a result", () => {
  const own = { type: 'custom_tool_call', id: 'ctc_1', name: 'view_image', call_id: 'call_1', input: '' };
  expect(() => toOpenAIResponses(read([hi, own, hi]))).toThrow(/has no result/);
});

test("bare reasoning is `reasoning_content`, unless it is Gemini's", () => {
  const bare = { type: 'reasoning', text: 'Hm' };
  expect(toOpenAIChat(read([hi, says(bare, text)])).messages[1]).toEqual({
    role: 'assistant',
    content: 'Hello',
    reasoning_content: 'Hm',
  });
  const signed = says(bare, { ...text, providerOptions: { google: { thoughtSignature: 's' } } });
  for (const reply of [signed, { role: 'model', parts: [{ text: 'Hm', thought: true }] }])
    expect(() => toOpenAIChat(read([hi, reply]))).toThrow(/holds reasoning/);
});

test('Anthropic warns of each object that it closes against its schema', () => {
  const object = (rest) => ({ type: 'object', properties: { a: { type: 'string' } }, ...rest });
  const properties = {
    typed: object({ additionalProperties: { type: 'number' } }),
    loose: object({ additionalProperties: {} }),
    patterned: object({ patternProperties: { '^x': { type: 'string' } } }),
    plain: object(),
    closed: object({ additionalProperties: false }),
  };
  expect(withWarnings(toAnthropic, { messages: [hi], outputSchema: object({ properties }) }).warnings).toEqual(
    ['typed', 'loose', 'patterned'].map((name) => expect.stringContaining(`\`#/properties/${name}\``)),
  );
});

test("an async call's result may come late, or not yet, only for the Responses API", () => {
  const begun = [hi, { type: 'function_call', call_id: 'a', name: 'find', arguments: '{}', async: true }, hi];
  const ended = [...begun, { type: 'function_call_output', call_id: 'a', output: 'found' }];
  for (const stored of [begun, ended]) expect(toOpenAIResponses(read(stored)).input).toEqual(stored);
  expect(() => toAnthropic(read(ended))).toThrow(/has no result.*`repair`/s);
  expect(() => toAnthropic(read(begun))).toThrow(/has no result yet.*dropUnsupported/s);
  expect(withWarnings(toAnthropic, read(begun), { dropUnsupported: true }).messages).toEqual([hi, hi]);
});

test("Anthropic's own failure with an image goes back as it was stored, with a warning", () => {
  const image = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: PNG } };
  const failure = { type: 'tool_result', tool_use_id: 'a', is_error: true, content: [text, image] };
  const stored = [
    hi,
    says({ type: 'tool_use', id: 'a', name: 'find', input: {} }),
    { role: 'user', content: [failure] },
  ];
  expect(withWarnings(toAnthropic, read(stored))).toEqual({
    messages: stored,
    warnings: [expect.stringContaining('more than text')],
  });
});

test('a call does not name a caller that Anthropic is not sent', () => {
  const use = { type: 'tool_use', id: 'a', name: 'find', input: {} };
  const caller = { type: 'code_execution_20260120', tool_id: 'srvtoolu_gone' };
  const answer = { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', content: 'found' }] };
  expect(toAnthropic(read([hi, says({ ...use, caller }), answer])).messages[1]).toEqual(says(use));
});

test('thinking goes with the only call that it led to', () => {
  const stored = [hi, says(anthropic.thinking[1].content[0], anthropic['web search'][1].content[0]), hi];
  expect(withWarnings(toAnthropic, read(stored), { dropUnsupported: true }).messages).toEqual([hi, hi]);
});

test("dropReasoning drops the images of Gemini's thoughts", () => {
  const inlineData = { mimeType: 'image/png', data: PNG };
  const stored = [hi, { role: 'model', parts: [{ inlineData, thought: true }, { inlineData }] }];
  expect(toGemini(read(stored), { dropReasoning: true }).contents[1].parts).toEqual([{ inlineData }]);
});

test("the AI SDK warns that it loses the words of a server tool's error", () => {
  const [use, failure] = anthropic['failed bash'][1].content;
  const stored = [hi, says(use, { ...failure, content: { ...failure.content, error_message: 'Down.' } }), hi];
  expect(withWarnings(toAISDK, read(stored)).warnings).toEqual([expect.stringContaining('`error_message`')]);
});

describe("toAISDK's `provider`", () => {
  const searched = read(openAIResponses['web search']);

  test.each([
    'anthropic.messages',
    'vertex.anthropic.messages',
    'google/gemini-3-pro',
    'openai.chat',
    'mistral.chat',
    'xai.responses',
    'other.responses',
  ])("%s is refused OpenAI's search", (provider) =>
    expect(() => toAISDK(searched, { provider })).toThrow(/ran the tool `web_search`.*dropUnsupported/s),
  );

  test.each(['openai', 'openai.responses', 'azure.responses', 'openai/gpt-5'])('%s takes it', (provider) =>
    expect(toAISDK(searched, { provider })).toEqual(toAISDK(searched)),
  );

  test.each(['xai.responses', 'other.responses'])("%s is refused OpenAI's image", (provider) =>
    expect(() => toAISDK(read(openAIResponses.image), { provider })).toThrow(/image_generation_call.*dropUnsupported/s),
  );

  test("xai.responses is refused xAI's own search, which its package would skip", () => {
    const search = { type: 'web_search_call', id: `fc_${UUID}_0`, call_id: '', name: 'web_search', arguments: '{}' };
    const options = { provider: 'xai.responses', dropUnsupported: true };
    expect(withWarnings(toAISDK, read([hi, search, hi]), options)).toEqual({
      messages: [hi, hi],
      warnings: [expect.stringContaining('sends no such call')],
    });
  });

  const item = (id) => ({ type: 'reasoning', id, summary: [], encrypted_content: 'secret' });
  const thought = (providerOptions) => says({ type: 'reasoning', text: 'Hm', providerOptions }, text);
  const BARE = ['deepseek.chat', 'amazon-bedrock', 'other.responses'];
  const OPENAI = ['openai.responses', 'azure.responses'];
  const PROVIDERS = [...BARE, ...OPENAI, 'anthropic', 'google', 'openai.chat', 'xai.chat', 'xai.responses'];

  test.each([
    ["Anthropic's", [says({ type: 'thinking', thinking: 'Hm', signature: 's' }, text)], ['anthropic']],
    ["Bedrock's", [thought({ bedrock: { signature: 's' } })], ['amazon-bedrock', 'anthropic']],
    ["OpenAI's", [item('rs_1'), says(text)], OPENAI],
    ["xAI's", [item(`rs_${UUID}`), says(text)], [...OPENAI, 'xai.responses']],
    ["@ai-sdk/xai's", [thought({ xai: { itemId: 'rs_1' } })], ['xai.responses']],
    ["Gemini's", [{ role: 'model', parts: [{ text: 'Hm', thought: true }, { text: 'Hello' }] }], ['google']],
    ["DeepSeek's", [{ role: 'assistant', content: 'Hello', reasoning_content: 'Hm' }], BARE],
    ["Mistral's", [says({ type: 'thinking', thinking: [text] }, text)], BARE],
    ['bare', [thought()], [...BARE, 'google']],
  ])('%s reasoning goes only where it is read', (_, reply, takers) => {
    const rendered = read([hi, ...reply, hi]);
    expect(toAISDK(rendered).messages[1].content[0].type).toBe('reasoning');
    for (const provider of PROVIDERS) {
      const { messages, warnings } = withWarnings(toAISDK, rendered, { provider, dropUnsupported: true });
      const isTaken = takers.includes(provider);
      // Bedrock's package is handed bare reasoning, and leaves it out.
      const isSent = isTaken && !(provider === 'amazon-bedrock' && takers.includes('deepseek.chat'));
      expect([provider, messages[1].content[0].type === 'reasoning', warnings.length]).toEqual([
        provider,
        isTaken,
        isSent ? 0 : 1,
      ]);
      if (!isTaken) expect(() => toAISDK(rendered, { provider })).toThrow(/holds reasoning/);
    }
  });

  test.each([
    ['xai.responses', item(`rs_${UUID}`), { xai: { itemId: `rs_${UUID}`, reasoningEncryptedContent: 'secret' } }],
    ['azure.responses', item('rs_1'), { azure: { itemId: 'rs_1', reasoningEncryptedContent: 'secret' } }],
    ['openai.responses', thought({ azure: { itemId: 'rs_1' } }), { openai: { itemId: 'rs_1' } }],
    ['anthropic.messages', thought({ bedrock: { signature: 's' } }), { anthropic: { signature: 's' } }],
  ])('%s finds its reasoning under its own name', (provider, stored, want) =>
    expect(toAISDK(read([hi, stored]), { provider }).messages[1].content[0].providerOptions).toMatchObject(want),
  );

  test('gets ids that it allows', () => {
    const stored = read([hi, says(call('find:0')), answers(result('find:0', { type: 'text', value: 'found' }))]);
    const [, asked, answered] = toAISDK(stored, { provider: 'anthropic' }).messages;
    expect(asked.content[0].toolCallId).toMatch(/^find_0_\w+$/);
    expect(answered.content[0].toolCallId).toBe(asked.content[0].toolCallId);
  });

  test('gets a text file as text where it takes none, and a file with the type that its URL shows', () => {
    const [, , { content: parts }] = openAIResponses.messages;
    const content = [...anthropic.document[0].content, parts[2]];
    expect(toAISDK(read([{ role: 'user', content }]), { provider: 'openai' }).messages[0].content).toMatchObject([
      { type: 'text', text: 'Tides\nA table\nSix.' },
      { type: 'file', mediaType: 'application/pdf' },
    ]);
  });

  test('is a name, and not the model', () => {
    expect(() => toAISDK(searched, { provider: { provider: 'openai' } })).toThrow(/not a string.*model\.provider/s);
  });
});
