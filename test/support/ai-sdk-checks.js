// Checks of `toAISDK` against the AI SDK's real providers, which see a `fetch` that only notes the request.
// The file imports nothing of the tests', so that it can also run in a project that has another version of the SDK.
import assert from 'node:assert/strict';
import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { createOpenAI } from '@ai-sdk/openai';
import { generateText, jsonSchema } from 'ai';
import { readHistory } from 'promptree/primitives';
import { toAISDK, toAnthropic, toGemini, toOpenAIResponses } from 'promptree/providers';

globalThis.AI_SDK_LOG_WARNINGS = false;

const usage = { input_tokens: 1, output_tokens: 1 };
const hi = { role: 'user', content: 'Hi' };
const json = (value) => JSON.parse(JSON.stringify(value));
const rendered = (stored) => ({ messages: readHistory(stored).map(({ message }) => message) });
const openaiTools = createOpenAI({ apiKey: 'key' }).tools;
const anthropicTools = createAnthropic({ apiKey: 'key' }).tools;
const isVersion7 = 'programmaticToolCalling' in openaiTools;

const PROVIDERS = {
  anthropic: {
    model: (settings) => createAnthropic(settings)('claude-opus-4-8'),
    reply: (content) => ({ type: 'message', id: 'msg_1', content, stop_reason: 'end_turn', usage }),
  },
  openai: {
    model: (settings) => createOpenAI(settings).responses('gpt-5'),
    reply: (output) => ({ id: 'resp_1', created_at: 1, model: 'gpt-5', output, usage }),
  },
  google: {
    model: (settings) => createGoogleGenerativeAI(settings)('gemini-3-pro-preview'),
    reply: (parts) => ({ candidates: [{ content: { role: 'model', parts }, finishReason: 'STOP' }] }),
  },
};

/** Calls a provider, which answers with the given content. Gives the request's body, and the messages to store. */
async function exchange(name, request, content = []) {
  let body;
  const fetch = async (_url, init) => {
    body = JSON.parse(init.body);
    return Response.json(PROVIDERS[name].reply(content));
  };
  const model = PROVIDERS[name].model({ apiKey: 'key', fetch });
  const download = async (files) => files.map(() => null);
  const result = await generateText({ model, maxRetries: 0, experimental_download: download, ...request });
  return {
    body,
    warnings: result.warnings,
    stored: json(result.responseMessages ?? result.response.messages),
    output: () => result.output,
  };
}

/** A value without the named fields, at any depth, and without nulls. */
const without = (value, ...fields) =>
  JSON.parse(JSON.stringify(value, (name, inner) => (inner === null || fields.includes(name) ? undefined : inner)));

const refuses = (stored) => () =>
  assert.throws(() => toAISDK(rendered(stored)), /has no form here.*dropUnsupported|only OpenAI has/s);

function anthropicChecks(histories) {
  const refused = ['MCP listing', 'encrypted compaction', 'fallback', 'upload', 'every item'];
  // The SDK has no place for these blocks, and gets their text.
  const asText = {
    'document of blocks': 'High tide is at six.',
    'search result': 'Tides\nhttps://example.com/tides\nHigh tide is at six.',
  };
  const failed = (content) => [{ type: 'tool_result', tool_use_id: 'toolu_1', is_error: true, content }];
  const lastContent = {
    'failure of several blocks': failed('High tide is at six.\nHigh tide is at six.'),
    status: failed('Down.'),
  };
  const inBlocks = (messages) =>
    messages.map(({ content, ...rest }) => ({
      ...rest,
      content: typeof content === 'string' ? [{ type: 'text', text: content }] : content,
    }));
  // Version 7 repeats the name of a toolset's member in its input, as it does in the history that it stores itself.
  const comparable = (messages) =>
    JSON.parse(
      JSON.stringify(without(inBlocks(messages), 'transformations', ...(isVersion7 ? ['action'] : []))).replaceAll(
        /"is_error":false,|,"is_error":false/g,
        '',
      ),
    );
  const checks = {};
  for (const [name, stored] of Object.entries(histories)) {
    checks[`Anthropic's ${name} through the SDK`] = refused.includes(name)
      ? refuses(stored)
      : async () => {
          const { body } = await exchange(
            'anthropic',
            toAISDK(rendered([{ role: 'system', content: 'Be brief.' }, ...stored]), {
              provider: 'anthropic.messages',
              onWarning() {},
            }),
          );
          if (name in asText) assert.equal(body.messages[0].content[0].text, asText[name]);
          else if (name === 'tool changes')
            assert.deepEqual(
              body.messages.slice(1).flatMap(({ content }) => content),
              stored[1].content,
            );
          else if (name in lastContent) assert.deepEqual(body.messages.at(-1).content, lastContent[name]);
          else assert.deepEqual(comparable(body.messages), comparable(stored));
        };
    const reply = stored[1]?.content;
    if (
      refused.includes(name) ||
      stored[1]?.role !== 'assistant' ||
      stored[2].content !== 'Go on' ||
      name === 'citation'
    )
      continue;
    checks[`Anthropic's ${name} from the SDK`] = async () => {
      const tools = {
        // An application may choose its own names.
        search: anthropicTools.webSearch_20250305(),
        web_fetch: anthropicTools.webFetch_20250910(),
        run: anthropicTools.codeExecution_20250825(),
        lookUp: anthropicTools.toolSearchBm25_20251119(),
        advisor: anthropicTools.advisor_20260301({ model: 'claude-opus-4-8' }),
      };
      const { stored: kept } = await exchange('anthropic', { messages: [hi], tools }, reply);
      assert.deepEqual(without(inBlocks(toAnthropic(rendered([hi, ...kept, hi])).messages)[1].content), without(reply));
    };
  }
  return checks;
}

function openAIChecks(histories) {
  const refused = [
    'computer',
    'hosted shell',
    'hosted tool search',
    'more tools',
    'MCP approval',
    'program',
    'compaction',
    'references',
  ];
  const hosted = {
    'web search': 'webSearch',
    'file search': 'fileSearch',
    code: 'codeInterpreter',
    image: 'imageGeneration',
  };
  const tools = {
    local_shell: openaiTools.localShell({}),
    shell: openaiTools.shell({}),
    apply_patch: openaiTools.applyPatch({}),
    sql: openaiTools.customTool({ name: 'sql' }),
    tool_search: openaiTools.toolSearch({ execution: 'client' }),
  };
  const send = async (stored, store) =>
    (
      await exchange('openai', {
        ...toAISDK(rendered(stored), { provider: 'openai.responses' }),
        tools,
        providerOptions: { openai: { store } },
      })
    ).body.input.slice(1, -1);
  const checks = {};
  for (const [name, stored] of Object.entries(histories)) {
    const items = stored.slice(1, -1);
    checks[`OpenAI's ${name} through the SDK`] = async () => {
      if (refused.includes(name)) return refuses(stored)();
      if (name in hosted || name === 'MCP') {
        assert.deepEqual(
          await send(stored, true),
          items.map(({ id }) => ({ type: 'item_reference', id })),
        );
        if (name === 'web search') assert.deepEqual(await send(stored, false), items);
      } else if (name === 'reasoning') assert.deepEqual((await send(stored, false))[0], without(items[0], 'content'));
      else if (name === 'messages') {
        const [, { content }] = await send(stored, false);
        assert.deepEqual(without(content, 'detail'), without(items[1].content, 'detail'));
      } else if (name === 'function') {
        const [call, result] = await send(stored, false);
        assert.deepEqual(without(call, 'caller', 'id'), without(items[0], 'id', 'status', 'caller'));
        assert.deepEqual([result.call_id, result.output.length], ['call_1', 3]);
      } else {
        const [call, result] = await send(stored, false);
        assert.deepEqual(without(call, 'status'), without(items[0], 'status'));
        const ignored = ['id', 'call_id', ...(name.includes('patch') ? [] : ['status'])];
        assert.deepEqual(without(result, ...ignored), without(items[1], ...ignored));
        assert.equal(result.call_id, 'call_1');
      }
    };
    if (name in hosted || name === 'MCP') {
      checks[`OpenAI's ${name} from the SDK`] = async () => {
        const tool = hosted[name] && {
          own: openaiTools[hosted[name]](name === 'file search' ? { vectorStoreIds: ['vs_1'] } : {}),
        };
        const { stored: kept } = await exchange('openai', { messages: [hi], tools: tool }, items);
        assert.deepEqual(toOpenAIResponses(rendered([hi, ...kept])).input.slice(1), items.slice(-1));
      };
    } else if (['local shell', 'shell', 'patch', 'custom', 'tool search'].includes(name)) {
      checks[`OpenAI's ${name} from the SDK`] = async () => {
        const { stored: kept } = await exchange('openai', { messages: [hi], tools }, items.slice(0, 1));
        // A result as the SDK's tool returns it, which the check above shows `toAISDK` to give.
        const { output, toolName } = toAISDK(rendered(stored)).messages[2].content[0];
        const answer = { role: 'tool', content: [{ type: 'tool-result', toolCallId: 'call_1', toolName, output }] };
        const [, call, result] = toOpenAIResponses(rendered([hi, ...kept, answer])).input;
        // The SDK does not keep a shell's time limit.
        assert.deepEqual(without(call, 'timeout_ms'), without(items[0], 'timeout_ms'));
        assert.deepEqual(
          [result.type, result.call_id, result.output ?? result.tools],
          [items[1].type, 'call_1', items[1].output ?? items[1].tools],
        );
      };
    }
  }
  return checks;
}

function geminiChecks(histories) {
  const send = async (name) => (await exchange('google', toAISDK(rendered(histories[name])))).body.contents;
  const checks = {
    "Gemini's thoughts through the SDK": async () =>
      assert.deepEqual((await send('thoughts'))[1].parts.slice(0, 2), histories.thoughts[1].parts.slice(0, 2)),
    "Gemini's calls with no ids through the SDK": async () => {
      const [, calls, results] = await send('calls with no ids');
      assert.deepEqual(without(calls.parts.slice(0, 2), 'id'), histories['calls with no ids'][1].parts.slice(0, 2));
      const ids = calls.parts.map((part) => part.functionCall.id);
      assert.deepEqual(
        results.parts.map(({ functionResponse: { id, response } }) => [
          ids.indexOf(id),
          response.content ?? response.error,
        ]),
        [
          [2, { hour: 6, minute: 0 }],
          [0, 'One.'],
          [1, { code: 404 }],
        ],
      );
    },
    "Gemini's signature on an empty text through the SDK": async () => {
      const parts = [{ text: 'Six.' }, { text: '', thoughtSignature: 's' }];
      for (const chunks of [parts, parts.toReversed()]) {
        const stored = [hi, ...chunks.map((part) => ({ role: 'model', parts: [part] })), hi];
        const { body } = await exchange('google', toAISDK(rendered(stored)));
        assert.deepEqual(body.contents[1].parts, [{ text: 'Six.', thoughtSignature: 's' }]);
      }
    },
    "Gemini's code through the SDK": refuses(histories.code),
  };
  for (const name of ['search', 'drawing']) {
    checks[`Gemini's ${name} through the SDK`] = async () => assert.deepEqual(await send(name), histories[name]);
  }
  for (const name of ['search', 'code', 'drawing']) {
    checks[`Gemini's ${name} from the SDK`] = async () => {
      const [question, reply] = histories[name];
      const tools = { code_execution: createGoogleGenerativeAI({ apiKey: 'key' }).tools.codeExecution({}) };
      const { stored } = await exchange('google', { messages: [hi], tools }, reply.parts);
      // The SDK does not keep the signature of code.
      const comparable = (parts) => (name === 'code' ? without(parts, 'thoughtSignature') : parts);
      assert.deepEqual(
        comparable(toGemini(rendered([question, ...stored])).contents[1].parts),
        comparable(reply.parts),
      );
    };
  }
  return checks;
}

async function checkWholePrompt() {
  const parameters = { type: 'object', properties: { q: { type: 'string' } }, additionalProperties: true };
  const outputSchema = {
    type: 'object',
    properties: { hour: { type: 'number' } },
    required: ['hour'],
    additionalProperties: false,
  };
  const request = toAISDK({
    messages: [{ role: 'system', content: 'Be brief.' }, hi],
    cacheMarks: [
      { message: 0, part: 0 },
      { message: 1, part: 0, ttl: '1h' },
    ],
    tools: [{ name: 'find', parameters }],
    outputSchema,
  });
  const { body, output } = await exchange('anthropic', request, [{ type: 'text', text: '{"hour":6}' }]);
  const cache_control = { type: 'ephemeral', ttl: '1h' };
  assert.deepEqual(body.system, [{ type: 'text', text: 'Be brief.', cache_control }]);
  assert.deepEqual(body.messages, [{ role: 'user', content: [{ type: 'text', text: 'Hi', cache_control }] }]);
  assert.deepEqual([body.tools[0].input_schema, body.output_config.format.schema], [parameters, outputSchema]);
  assert.deepEqual(output(), { hour: 6 });
}

async function checkStrictMode() {
  const optional = { type: 'object', properties: { hour: { type: 'number' } } };
  const required = { ...optional, required: ['hour'] };
  const sent = async (outputSchema) => {
    const request = toAISDK({ messages: [hi], outputSchema }, { provider: 'openai.responses', onWarning() {} });
    const text = { type: 'output_text', text: '{}', annotations: [] };
    const { body } = await exchange('openai', request, [
      { type: 'message', id: 'm', role: 'assistant', content: [text] },
    ]);
    return [body.text.format.strict, body.text.format.schema];
  };
  assert.deepEqual(await sent(required), [true, { ...required, additionalProperties: false }]);
  assert.deepEqual(await sent(optional), [false, optional]);
}

/** What only version 7 stores: each reply goes through the SDK, and from what that kept to the provider itself. */
function version7Checks({ anthropic, openAIResponses }) {
  const [, compaction] = openAIResponses.compaction;
  const [, program, call, , output] = openAIResponses.program;
  return {
    "Anthropic's fallback from the SDK": async () => {
      const { stored } = await exchange('anthropic', { messages: [hi] }, anthropic.fallback[1].content);
      assert.deepEqual(toAnthropic(rendered([hi, ...stored, hi])).messages[1], anthropic.fallback[1]);
    },
    "OpenAI's compaction from the SDK": async () => {
      const { stored } = await exchange('openai', { messages: [hi] }, [compaction]);
      assert.deepEqual(toOpenAIResponses(rendered([hi, ...stored])).input, [hi, compaction]);
    },
    "OpenAI's program from the SDK": async () => {
      const find = { inputSchema: jsonSchema({ type: 'object' }), execute: async () => 'Six.' };
      const tools = { run: openaiTools.programmaticToolCalling(), find };
      const reply = [program, { ...call, id: 'fc_1' }, output];
      const { stored } = await exchange('openai', { messages: [hi], tools }, reply);
      const { input } = toOpenAIResponses(rendered([hi, ...stored]));
      assert.deepEqual(input.slice(1), [...reply, openAIResponses.program[3]]);
    },
  };
}

/** With `provider` and `dropUnsupported`, each provider takes every history, and has nothing to warn of. */
function changeChecks(histories) {
  const own = { anthropic: 'anthropic', openai: 'openAIResponses', google: 'gemini' };
  const checks = {};
  for (const [name, { model }] of Object.entries(PROVIDERS)) {
    const { provider } = model({ apiKey: 'key' });
    for (const format of Object.keys(histories).filter((format) => format !== own[name])) {
      checks[`every history of ${format} goes to ${provider}`] = async () => {
        for (const [sample, stored] of Object.entries(histories[format])) {
          const request = toAISDK(rendered([hi, ...stored]), { provider, dropUnsupported: true, onWarning() {} });
          const { warnings } = await exchange(name, request).catch((error) =>
            assert.fail(`${sample}: ${error.message}`),
          );
          assert.doesNotMatch(JSON.stringify(warnings), /provider.executed|not sent|reasoning/i, sample);
          assert.doesNotMatch(JSON.stringify(request), /providerExecuted/, sample);
        }
      };
    }
  }
  return checks;
}

/** The checks by name. `histories` is what test/providers/samples/histories.js exports. */
export function aiSdkChecks(histories) {
  return {
    'marks, tools and the output schema': checkWholePrompt,
    "OpenAI's strict mode": checkStrictMode,
    ...anthropicChecks(histories.anthropic),
    ...openAIChecks(histories.openAIResponses),
    ...geminiChecks(histories.gemini),
    ...changeChecks(histories),
    ...(isVersion7 && version7Checks(histories)),
  };
}
