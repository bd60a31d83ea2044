// Prompts whose plainest request a provider would refuse, or would read wrongly.
import { Messages, renderWithMeta, ToolCall, ToolResult, Tools, User } from 'promptree';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { expect, test } from 'vitest';
import { billedTokens } from '../../src/providers/usage/billed-tokens.js';
import { PNG } from '../support/histories.js';
import { frozen, renderHistory } from '../support/requests.jsx';

const hi = { role: 'user', content: 'Hi' };
const use = (name, input = {}) => ({ type: 'tool_use', id: 'a', name, input });
const reply = (...content) => ({ role: 'assistant', content });
const answer = (content) => ({ role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', content }] });
const objectOf = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
const parameters = objectOf({ q: { type: 'string' } });
const withTools = (...tools) =>
  renderWithMeta([<User cache="1h">Hi</User>, <Tools tools={frozen(tools)} print={false} />]);
const warningsOf = (build, result) => {
  const warnings = [];
  build(result, { onWarning: (one) => warnings.push(one) });
  return warnings;
};

test.each([toAnthropic, toOpenAIChat, toOpenAIResponses, toGemini, toAISDK])(
  'half an emoji is mended, case %#',
  async (build) => {
    const half = '😀'[0];
    const history = frozen([{ role: 'user', content: half }, reply(use('find', { [half]: [half] })), answer(half)]);
    expect(JSON.stringify(build(await renderHistory(history))).match(/\ufffd|\\ud83d/g)).toEqual(
      Array(4).fill('\ufffd'),
    );
  },
);

test('toAISDK closes the objects of an output schema', async () => {
  const { output } = toAISDK({ messages: [hi], outputSchema: parameters });
  expect((await output.responseFormat).schema).toEqual({ ...parameters, additionalProperties: false });
});

test('Gemini gets no `const`, nothing beside `$ref`, and no `$ref` in a result', async () => {
  const $defs = { Query: parameters };
  const outputSchema = {
    ...objectOf({ kind: { const: 'a' }, query: { $ref: '#/$defs/Query', description: 'It.' } }),
    $defs,
  };
  expect(toGemini({ messages: [hi], outputSchema }).config.responseJsonSchema.properties).toEqual({
    kind: { type: 'string', enum: ['a'] },
    query: { description: 'It.', anyOf: [{ $ref: '#/$defs/Query' }] },
  });
  const stored = {
    role: 'user',
    parts: [{ functionResponse: { name: 'find', response: { pets: [{ $ref: '#/Pet' }] } } }],
  };
  const { contents } = toGemini(await renderHistory([hi, reply(use('find')), stored]));
  expect(contents[2].parts[0].functionResponse.response).toEqual({ output: '{"pets":[{"$ref":"#/Pet"}]}' });
});

test("Anthropic gets a call after its own tool's blocks", async () => {
  const search = { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: {} };
  const pages = { type: 'web_search_tool_result', tool_use_id: 'srvtoolu_1', content: [] };
  const { messages } = toAnthropic(await renderHistory([hi, reply(use('find'), search, pages), answer('Six.')]));
  expect(messages[1].content).toEqual([search, pages, use('find')]);
});

test.each([
  [24, { type: 'string' }, false, /25 optional/],
  [16, { type: ['string', 'null'] }, true, /17 properties with a union/],
])('Anthropic warns above %i', (limit, property, isRequired, want) => {
  const warnings = (length) => {
    const schema = objectOf(Object.fromEntries(Array.from({ length }, (_, at) => [`p${at}`, property])));
    return warningsOf(toAnthropic, { messages: [hi], outputSchema: isRequired ? schema : { ...schema, required: [] } });
  };
  expect([warnings(limit), warnings(limit + 1)]).toEqual([[], [expect.stringMatching(want)]]);
});

test('repair mends a name only where it is refused', async () => {
  const repaired = (name) =>
    renderWithMeta(<Messages messages={[hi, reply(use(name)), answer('No.')]} repair />, { onWarning() {} });
  const namesIn = ({ contents }) =>
    contents.slice(1).map(({ parts: [part] }) => (part.functionCall ?? part.functionResponse).name);
  expect(namesIn(toGemini(await repaired('look up</arg>')))).toEqual(['look_up_arg_', 'look_up_arg_']);
  const dotted = await repaired('files.read');
  expect(namesIn(toGemini(dotted))).toEqual(['files.read', 'files.read']);
  expect(toAnthropic(dotted, { onWarning() {} }).messages[1].content[0].name).toBe('files_read');
});

test('a strict tool gets a strict schema, or a warning', async () => {
  const result = await withTools({ name: 'find', parameters, strict: true });
  const closed = { ...parameters, additionalProperties: false };
  expect(toOpenAIChat(result).tools[0].function).toEqual({ name: 'find', parameters: closed, strict: true });
  expect(toAnthropic(result).tools).toEqual([{ name: 'find', input_schema: closed, strict: true }]);
  const optional = await withTools({ name: 'find', parameters: { ...parameters, required: [] }, strict: true });
  expect(warningsOf(toOpenAIResponses, optional)).toEqual([expect.stringContaining('not sent as strict')]);
});

test("a custom tool goes to both of OpenAI's APIs, and to no other", async () => {
  const grammar = { syntax: 'regex', definition: '\\d+' };
  const flat = { type: 'custom', name: 'count', format: { type: 'grammar', ...grammar } };
  const nested = { type: 'custom', custom: { name: 'count', format: { type: 'grammar', grammar } } };
  for (const result of [await withTools(flat), await withTools(nested)]) {
    expect([toOpenAIResponses(result).tools, toOpenAIChat(result).tools]).toEqual([[flat], [nested]]);
    expect(() => toAnthropic(result)).toThrow(/custom tool.*dropUnsupported/s);
  }
});

test("a tool's cache mark counts among Anthropic's four, and lives as long as a later mark", async () => {
  const tool = (name) => ({
    name,
    inputSchema: parameters,
    providerOptions: { anthropic: { cacheControl: { type: 'ephemeral' } } },
  });
  expect(toAnthropic(await withTools(tool('a'))).tools[0].cache_control).toEqual({ type: 'ephemeral', ttl: '1h' });
  const many = await withTools(...[...'abcd'].map(tool));
  for (const build of [toAnthropic, toAISDK]) expect(() => build(many)).toThrow(/5 cache marks/);
});

test('a failed call in a UI message keeps its namespace', async () => {
  const resultProviderMetadata = { openai: { namespace: 'tides' } };
  const part = { type: 'tool-find', toolCallId: 'a', state: 'output-error', errorText: 'No.', resultProviderMetadata };
  expect(toOpenAIResponses(await renderHistory([hi, { role: 'assistant', parts: [part] }])).input[1].namespace).toBe(
    'tides',
  );
});

test('an MCP image in a ToolResult is an image, which a budget can clear', async () => {
  const prompt = [
    <User>Look.</User>,
    <ToolCall id="a" name="shot" />,
    <ToolResult id="a" name="shot" priority={1}>
      {{
        content: [
          { type: 'image', data: PNG, mimeType: 'image/png' },
          { type: 'text', text: 'A page. '.repeat(100) },
        ],
      }}
    </ToolResult>,
  ];
  const contentOf = async (options) =>
    toAnthropic(await renderWithMeta(prompt, options)).messages[2].content[0].content;
  expect(await contentOf({})).toMatchObject([{ type: 'image' }, { type: 'text' }]);
  expect(await contentOf({ maxTokens: 60 })).toMatch(/was cleared/);
});

test.each([
  { prompt_tokens: 100, cache_read_input_tokens: 90 },
  { inputTokens: 10, cacheReadInputTokens: 60, cacheWriteInputTokens: 30 },
])('cached tokens are billed once in %j', (usage) => expect(billedTokens(usage)).toBe(100));
