// Every field of a stored message or a tool is sent back, warned of, or listed in the docs as left out.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Messages, renderWithMeta, Tools, User } from 'promptree';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { expect, test } from 'vitest';
import { SERVERS } from '../../src/providers/writing/servers.js';

/** The names in backticks in the section of a page that begins with a sentence or a heading. */
function listedIn(page, start) {
  const text = readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8');
  const [section] = text.split(start)[1].split('\n\n');
  return [...section.matchAll(/`(\w+)`/g)].map(([, name]) => name);
}

const forServers = SERVERS.filter(({ needsSdk }) => !needsSdk).map(
  ({ ids }) =>
    (result, options) =>
      toOpenAIChat(result, { ...options, provider: ids[0] }),
);
const CHAT = [toOpenAIChat, ...forServers];
const ALL = [...CHAT, toOpenAIResponses, toAnthropic, toGemini, toAISDK];

/** A value that can be found again in a request. A flag has no such value, and is found by its name. */
const mark = (name) => `<${name}>`;
const marked = (...names) => Object.fromEntries(names.map((name) => [name, mark(name)]));
const some = (fields) => fc.subarray(Object.entries(fields)).map(Object.fromEntries);

async function expectNoSilentLoss(prompt, fields, build, listed) {
  const warnings = [];
  const request = build(await renderWithMeta(prompt), {
    dropUnsupported: true,
    onWarning: (one) => warnings.push(one),
  });
  const sent = JSON.stringify(request);
  for (const [name, value] of Object.entries(fields)) {
    const inSnakeCase = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const inCamelCase = name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
    const names = /^(prefix|partial)$/.test(name) ? 'prefix|partial' : `${name}|${inCamelCase}`;
    const isSent = value === true ? new RegExp(`"(${names})":true`).test(sent) : sent.includes(mark(name));
    const isWarned = warnings.some((one) => one.includes(`\`${name}\``) || one.includes(`\`${inSnakeCase}\``));
    expect(isSent || isWarned || listed.includes(name), `${name} in ${sent}`).toBe(true);
  }
}

const object = (name) => ({ type: 'object', properties: { [mark(name)]: { type: 'string' } }, required: [mark(name)] });
const toolFields = some({
  ...marked('description', 'behavior', 'title', 'annotations', '_meta', 'needsApproval'),
  strict: true,
  defer_loading: true,
  eager_input_streaming: true,
  cache_control: { type: mark('cache_control') },
  allowed_callers: [mark('allowed_callers')],
  input_examples: [marked('input_examples')],
  ...Object.fromEntries(
    ['output_schema', 'outputSchema', 'response', 'responseJsonSchema'].map((one) => [one, object(one)]),
  ),
});

test('no field of a tool is lost in silence', () => {
  const listed = listedIn('providers', 'These fields of a definition are not sent');
  const schemaField = fc.constantFrom('parameters', 'inputSchema', 'input_schema', 'schema', 'parametersJsonSchema');
  const holds = (given, field, isWrapped, build) => {
    const fields = { ...given, [field]: object(field) };
    const tool = { name: 'find', ...fields };
    const tools = [isWrapped ? { type: 'function', function: tool } : tool];
    return expectNoSilentLoss([<User>Hi</User>, <Tools tools={tools} print={false} />], fields, build, listed);
  };
  const property = fc.asyncProperty(toolFields, schemaField, fc.boolean(), fc.constantFrom(...ALL), holds);
  return fc.assert(property, { seed: 1, numRuns: 200 });
});

const OWN = marked('id', 'createdAt', 'usage');

/** For each format: the fields that may be stored, the reply that holds them, and the builders that it goes back to. */
const REPLIES = [
  [
    {
      ...OWN,
      ...marked(
        'name',
        'refusal',
        'reasoning',
        'reasoning_content',
        'thinking',
        'tool_plan',
        'thought_signature',
        'annotations',
      ),
      reasoningDetails: [marked('reasoningDetails')],
      extra_content: marked('extra_content'),
      prefix: true,
      partial: true,
    },
    (fields) => ({ role: 'assistant', content: 'Six.', ...fields }),
    CHAT,
  ],
  [
    marked('thinking', 'signature', 'caller', 'future_field'),
    ({ thinking = 'Hm.', signature = 'c2ln', ...fields }) => ({
      role: 'assistant',
      content: [
        { type: 'thinking', thinking, signature },
        { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: {}, ...fields },
      ],
    }),
    [toAnthropic],
  ],
  [
    marked('status', 'phase', 'created_by', 'future_field'),
    (fields) => ({
      type: 'message',
      role: 'assistant',
      id: 'msg_1',
      content: [{ type: 'output_text', text: 'Six.' }],
      ...fields,
    }),
    [toOpenAIResponses],
  ],
  [
    marked('text', 'thoughtSignature', 'futureField'),
    (fields) => ({ role: 'model', parts: [{ text: 'Six.', ...fields }] }),
    [toGemini],
  ],
  [
    marked('id', 'name', 'reasoning_content', 'refusal', 'response_metadata', 'usage_metadata'),
    ({ reasoning_content, refusal, ...fields }) => ({
      type: 'ai',
      content: 'Six.',
      additional_kwargs: { reasoning_content, refusal },
      ...fields,
    }),
    CHAT,
  ],
];

test('no field of a stored message is lost in silence', () => {
  const listed = listedIn('history', 'These fields are not sent');
  const stored = fc
    .constantFrom(...REPLIES)
    .chain(([fields, write, builders]) => fc.tuple(some(fields), fc.constant(write), fc.constantFrom(...builders)));
  const holds = ([fields, write, build]) =>
    expectNoSilentLoss(
      <Messages messages={[{ role: 'user', content: 'When?' }, write(fields)]} />,
      fields,
      build,
      listed,
    );
  return fc.assert(fc.asyncProperty(stored, holds), { seed: 1, numRuns: 400 });
});
