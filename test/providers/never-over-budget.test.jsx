// Generated histories, tools and media go through each request builder, and the request is counted independently.
import fc from 'fast-check';
import { Messages, OutputFormat, renderWithMeta, System, Tools } from 'promptree';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { o200k_base } from 'promptree/tokenizers';
import { expect, test } from 'vitest';
import { SERVERS } from '../../src/providers/writing/servers.js';
import { countRequest } from '../support/count-request.js';
import { IMAGES, pdfOf } from '../support/media-files.js';

const files = new Map();
const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);
const text = fc
  .tuple(fc.constantFrom('chain', '你好世界', 'a "b"\n', '😀 x'), fc.integer({ min: 1, max: 120 }))
  .map(([word, times]) => `${word} `.repeat(times).trim());
const secret = fc.integer({ min: 1, max: 500 }).map((times) => 'gAx_'.repeat(times));

function file(mediaType, bytes, size) {
  const data = bytes.toString('base64');
  files.set(data, size);
  return { mediaType, data, url: `data:${mediaType};base64,${data}`, isImage: !size.pages };
}
const side = fc.oneof(fc.integer({ min: 1, max: 1500 }), fc.integer({ min: 1500, max: 5000 }));
const image = fc
  .tuple(fc.constantFrom(...Object.values(IMAGES)), side, side)
  .map(([[mediaType, make], width, height]) => file(mediaType, make(width, height), { width, height }));
const pdf = fc
  .tuple(fc.integer({ min: 1, max: 6 }), fc.boolean())
  .map(([pages, isPacked]) => file('application/pdf', pdfOf(pages, { isPacked }), { pages }));

const call = fc.record({
  name: fc.constantFrom('read', 'mcp__tracker__create_pull_request_review'),
  input: text.map((value) => ({ value })),
  isEscaped: fc.boolean(),
  result: text,
  kind: fc.constantFrom('text', 'text', 'json', 'failed', 'denied', 'computer'),
  image: rarely(image),
});
const step = fc.record({ thought: rarely(text), secret, calls: fc.array(call, { minLength: 1, maxLength: 3 }) });
const turn = fc.record({ task: text, media: rarely(fc.oneof(image, pdf)), steps: fc.array(step, { maxLength: 3 }) });

/** Arguments as some models write them: indented, and with every other script escaped. */
const argumentsOf = ({ input, isEscaped }) =>
  isEscaped
    ? JSON.stringify(input, null, 2).replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`)
    : JSON.stringify(input);
const present = (...items) => items.flat().filter(Boolean);
const block = ({ isImage, mediaType, data }) => ({
  type: isImage ? 'image' : 'document',
  source: { type: 'base64', media_type: mediaType, data },
});

/** How each API stores a user's message and a step. */
const STORED = {
  anthropic: {
    user: ({ task, media }) => ({
      role: 'user',
      content: present({ type: 'text', text: task }, media && block(media)),
    }),
    step: ({ thought, secret: data, calls }) => [
      {
        role: 'assistant',
        content: [
          thought ? { type: 'thinking', thinking: thought, signature: data } : { type: 'redacted_thinking', data },
          ...calls.map(({ id, name, input }) => ({ type: 'tool_use', id, name, input })),
        ],
      },
      {
        role: 'user',
        content: calls.map(({ id, result, kind, image: shown }) => ({
          type: 'tool_result',
          tool_use_id: id,
          content: shown ? present(kind !== 'json' && { type: 'text', text: result }, block(shown)) : result,
          ...(kind === 'failed' && { is_error: true }),
        })),
      },
    ],
  },
  chat: {
    user: ({ task, media }) => ({
      role: 'user',
      name: 'a_customer_of_the_shop',
      content: present(
        { type: 'text', text: task },
        media?.isImage && { type: 'image_url', image_url: { url: media.url } },
        media?.isImage === false && { type: 'file', file: { filename: 'a.pdf', file_data: media.url } },
      ),
    }),
    step: ({ thought, calls }) => [
      {
        role: 'assistant',
        ...(thought && { reasoning_content: thought }),
        tool_calls: calls.map((one) => ({
          id: one.id,
          type: 'function',
          function: { name: one.name, arguments: argumentsOf(one) },
        })),
      },
      ...calls.map(({ id, result }) => ({ role: 'tool', tool_call_id: id, content: result })),
    ],
  },
  responses: {
    user: ({ task }) => ({ role: 'user', content: [{ type: 'input_text', text: task }] }),
    step: ({ thought, secret: data, calls }) => [
      {
        type: 'reasoning',
        id: `rs_${calls[0].id}`,
        summary: present(thought && { type: 'summary_text', text: thought }),
        encrypted_content: data,
      },
      ...calls.map((one) =>
        one.kind === 'computer' && one.image
          ? { type: 'computer_call', call_id: one.id, action: { type: 'screenshot' } }
          : { type: 'function_call', call_id: one.id, name: one.name, arguments: argumentsOf(one) },
      ),
      ...calls.map(({ id, kind, result, image: shown }) =>
        kind === 'computer' && shown
          ? { type: 'computer_call_output', call_id: id, output: { type: 'computer_screenshot', image_url: shown.url } }
          : { type: 'function_call_output', call_id: id, output: result },
      ),
    ],
  },
  gemini: {
    user: ({ task, media }) => ({
      role: 'user',
      parts: present({ text: task }, media && { inlineData: { mimeType: media.mediaType, data: media.data } }),
    }),
    step: ({ secret: data, calls }) => [
      {
        role: 'model',
        parts: calls.map(({ id, name, input }, index) => ({
          functionCall: { id, name, args: input },
          ...(index === 0 && { thoughtSignature: data }),
        })),
      },
      {
        role: 'user',
        parts: calls.map(({ id, name, result }) => ({ functionResponse: { id, name, response: { output: result } } })),
      },
    ],
  },
  sdk: {
    user: ({ task, media }) => ({
      role: 'user',
      content: present(
        { type: 'text', text: task },
        media && { type: 'file', mediaType: media.mediaType, data: media.url },
      ),
    }),
    step: ({ calls }) => [
      {
        role: 'assistant',
        content: calls.map(({ id, name, input }) => ({ type: 'tool-call', toolCallId: id, toolName: name, input })),
      },
      {
        role: 'tool',
        content: calls.map(({ id, name, kind, result }) => ({
          type: 'tool-result',
          toolCallId: id,
          toolName: name,
          output: {
            json: { type: 'json', value: { result } },
            failed: { type: 'error-json', value: result },
            denied: { type: 'execution-denied' },
          }[kind] ?? { type: 'text', value: result },
        })),
      },
    ],
  },
};

function historyOf(turns, { user, step: write }) {
  return turns.flatMap((one, t) => [
    user(one),
    ...one.steps.flatMap(({ calls, ...rest }, s) =>
      write({ ...rest, calls: calls.map((made, c) => ({ ...made, id: `call_${t}_${s}_${c}` })) }),
    ),
  ]);
}

// Schemas that the builders rewrite: a `$ref` or a union at the root, open objects, and limits that an API refuses.
const leaf = fc.constantFrom(
  { type: 'string', format: 'uri', pattern: '^(?!")\\w+$' },
  { enum: ['a', 'b'] },
  { type: 'integer', minimum: 1 },
);
const objectOf = (inner) =>
  fc
    .dictionary(fc.constantFrom('query', 'limit', 'delivery_address'), inner, { minKeys: 1, noNullPrototype: true })
    .map((properties) => ({ type: 'object', properties, required: Object.keys(properties) }));
const object = objectOf(fc.oneof(leaf, objectOf(leaf)));
const rooted = fc.oneof(
  object,
  object.map((Root) => ({ $ref: '#/$defs/Root', $defs: { Root } })),
);
const parameters = fc.oneof(
  rooted,
  fc.tuple(object, object).map((anyOf) => ({ anyOf })),
  fc.constant(undefined),
);

const prompts = fc.record({
  turns: fc.array(turn, { minLength: 1, maxLength: 3 }),
  format: fc.constantFrom(...Object.keys(STORED)),
  tools: fc
    .array(parameters, { maxLength: 2 })
    .map((all) =>
      all.map((one, index) => ({ name: `tool${index}`, description: 'Finds.', parameters: one, strict: index === 1 })),
    ),
  schema: rarely(rooted),
  compact: fc.boolean(),
  share: fc.integer({ min: 20, max: 110 }),
  count: fc.constantFrom(o200k_base, (value) => value.length),
  // Without this, the default would leave room that hides a small error.
  toolCost: fc.constantFrom(undefined, 0),
});

const throughSdk = (provider) => async (result, options) => {
  const request = toAISDK(result, { ...options, provider });
  return { ...request, outputFormat: await request.output?.responseFormat };
};

test.each([
  ['toAnthropic', 'anthropic', toAnthropic],
  ['toOpenAIChat', 'openai', toOpenAIChat],
  ['toOpenAIResponses', 'openai', toOpenAIResponses],
  ['toGemini', 'gemini', toGemini],
  ['toAISDK for Anthropic', 'anthropic', throughSdk('anthropic')],
  ['toAISDK for OpenAI', 'openai', throughSdk('openai')],
  ['toAISDK with no provider', 'anthropic', throughSdk(undefined)],
  ...SERVERS.flatMap(({ ids: [id], needsSdk }) => {
    const rules = { mistral: 'mistral', 'amazon-bedrock': 'anthropic' }[id] ?? 'openai';
    const direct = (result, options) => toOpenAIChat(result, { ...options, provider: id });
    return [
      [`toAISDK for ${id}`, rules, throughSdk(id)],
      ...(needsSdk ? [] : [[`toOpenAIChat for ${id}`, rules, direct]]),
    ];
  }),
])('the request of %s is never over the budget', async (name, provider, build) => {
  // A server's row changes little, so it gets fewer runs.
  const numRuns = Number(process.env.FUZZ_RUNS ?? (/ for [a-z]/.test(name) ? 30 : 150));
  let trimmed = 0;
  const holds = async ({ turns, format, tools, schema, compact, share, count, toolCost }) => {
    const prompt = [
      <System>
        Answer in JSON.
        <Tools tools={tools} print={false} />
        {schema && <OutputFormat schema={schema} />}
      </System>,
      <Messages messages={historyOf(turns, STORED[format])} priority={1} compact={compact} />,
    ];
    const fit = (maxTokens) => renderWithMeta(prompt, { maxTokens, tokenizer: count, tokenCosts: { tools: toolCost } });
    let maxTokens = Math.floor(((await fit()).tokens * share) / 100);
    const result = await fit(maxTokens).catch((error) => {
      if (error.code !== 'over-budget') throw error;
      maxTokens = Number(/takes (\d+)/.exec(error.problem)[1]);
      return fit(maxTokens);
    });
    const request = await build(result, { dropUnsupported: true, onWarning() {} });
    expect(countRequest(provider, request, { count, files, toolCost })).toBeLessThanOrEqual(result.tokens);
    expect(result.tokens).toBeLessThanOrEqual(maxTokens);
    if (result.trimmed.length > 0) trimmed++;
  };
  await fc.assert(fc.asyncProperty(prompts, holds), { seed: 1, numRuns });
  expect(trimmed).toBeGreaterThan(numRuns / 3);
});
