import type { RenderResult } from '../../engine/render/result.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { portableSchema } from '../../model/schema/portable-schema.js';
import { toStrictSchema } from '../../model/schema/strict-schema.js';
import { toAISDK } from '../../providers/ai-sdk/write-request.js';
import { serverNamed } from '../../providers/writing/servers.js';
import type { Provider } from './read-ptest.js';

/** The OpenAI-compatible address of each provider that is known by name. */
const ADDRESSES: Record<string, string> = {
  openai: 'https://api.openai.com/v1',
  anthropic: 'https://api.anthropic.com/v1',
  gemini: 'https://generativelanguage.googleapis.com/v1beta/openai',
  openrouter: 'https://openrouter.ai/api/v1',
};

/** What a model answered. */
export interface Reply {
  /** Its text, then each tool call as `name({"a":1})`. */
  text: string;
  callsTools: boolean;
  /** Whether it stopped at its limit of tokens. */
  isCutOff: boolean;
  seconds: number;
  /** As the provider reports them, if it does. */
  inputTokens: number | undefined;
  outputTokens: number | undefined;
}

/** Sends a rendered prompt to a model through the AI SDK. */
export async function askModel(result: RenderResult, provider: Provider, seconds: number): Promise<Reply> {
  const { name, model, temperature, max_tokens, site } = provider;
  const fail = (problem: string, fix: string, cause?: unknown): Error =>
    new PromptError('test-failed', problem, { fix, site, cause });
  const prefix = name.toUpperCase().replace(/[^A-Z\d]/g, '_');
  const apiKey = process.env[`${prefix}_API_KEY`];
  const given = provider.base_url ?? process.env[`${prefix}_BASE_URL`];
  const baseURL = given ?? (Object.hasOwn(ADDRESSES, name) ? ADDRESSES[name] : undefined);
  if (!baseURL)
    throw fail(`The provider \`${name}\` has no address.`, `Give it a \`base_url\`, or set ${prefix}_BASE_URL.`);
  if (!model) throw fail(`The provider \`${name}\` has no model.`, 'Give it a `model`.');
  if (!given && !apiKey)
    throw fail(
      `There is no key for \`${name}\`.`,
      `Set ${prefix}_API_KEY, or test the prompt alone with --provider mock.`,
    );
  const [{ generateText }, { createOpenAICompatible }] = await importSdk();
  const client = createOpenAICompatible({ name, baseURL, supportsStructuredOutputs: true, ...(apiKey && { apiKey }) });
  const server = serverNamed(name);
  const options = { provider: server && !server.needsSdk ? name : undefined };
  // The reply is wanted as text, whether or not it is the JSON that was asked for.
  const { output, ...request } = toAISDK(result, options);
  // The SDK calls every schema strict, and `toAISDK` gives a schema that form only where it has one.
  const strictJsonSchema =
    result.outputSchema !== undefined && !toStrictSchema(portableSchema(result.outputSchema)).problem;
  const abortSignal = AbortSignal.timeout(seconds * 1000);
  const start = performance.now();
  try {
    const reply = await generateText({
      ...request,
      ...(output && { output: { ...output, parseCompleteOutput: async () => undefined } }),
      ...(temperature !== undefined && { temperature }),
      ...(max_tokens !== undefined && { maxOutputTokens: max_tokens }),
      providerOptions: { [name.split('.')[0]!.trim()]: { strictJsonSchema } },
      model: client(model),
      abortSignal,
    });
    const calls = reply.toolCalls.map((call) => `${call.toolName}(${JSON.stringify(call.input)})`);
    return {
      text: [reply.text, ...calls].filter(Boolean).join('\n'),
      callsTools: calls.length > 0,
      isCutOff: reply.finishReason === 'length',
      seconds: Math.round(performance.now() - start) / 1000,
      inputTokens: reply.usage.inputTokens,
      outputTokens: reply.usage.outputTokens,
    };
  } catch (error) {
    if (abortSignal.aborted) throw fail(`\`${name}\` did not answer within ${seconds} s.`, 'Raise --timeout.', error);
    throw fail(
      `The request to \`${name}\` failed: ${(error as Error).message}`,
      'Check its address, key and model.',
      error,
    );
  }
}

async function importSdk(): Promise<[typeof import('ai'), typeof import('@ai-sdk/openai-compatible')]> {
  try {
    return await Promise.all([import('ai'), import('@ai-sdk/openai-compatible')]);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const fix = 'Run `npm install -D ai @ai-sdk/openai-compatible`.';
    throw new PromptError('missing-dependency', 'Asking a model needs the AI SDK, which is not installed.', {
      fix,
      cause,
    });
  }
}
