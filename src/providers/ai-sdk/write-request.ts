import type { MessagePart, ModelMessage, ProviderOptions, ToolCallPart } from '../../model/messages/messages.js';
import { parametersOf, portableSchema, withFlatRoot } from '../../model/schema/portable-schema.js';
import { fieldsLostInSdk, systemOptionsForSdk } from '../anthropic/to-ai-sdk.js';
import { moveLoneSignatures } from '../gemini/ai-sdk-form.js';
import { schemaFormat } from '../openai-shared/write-fields.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  type Rendered,
  refuseFor,
  setOptions,
  storedFields,
} from '../writing/api-rules.js';
import { settleMarks } from '../writing/cache-marks.js';
import { pairResults } from '../writing/call-ids.js';
import { prepare } from '../writing/prepare.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import { apiOfProvider, copyToOwnName, forProvider, takesBlocksOf, takesReasoning } from './provider.js';
import { hasSdkForm, toSdkParts } from './write-part.js';
import { type InputSchema, inputSchema, type JsonOutput, jsonOutput } from './write-schema.js';

type SystemMessage = Extract<ModelMessage, { role: 'system' }>;

/** Fields for the AI SDK's `generateText` and `streamText`. */
export interface AISDKRequest {
  system?: SystemMessage[];
  messages: ModelMessage[];
  /** Present when a system message stands in the middle of the conversation. */
  allowSystemInMessages?: true;
  /** Tools with no `execute`: the SDK returns their calls to you. */
  tools?: Record<string, { description?: string; inputSchema: InputSchema }>;
  output?: JsonOutput;
  /** Present when `provider` is OpenAI's, and the output schema cannot be strict. */
  providerOptions?: { openai: { strictJsonSchema: false } };
}

const RULES: ApiRules = {
  id: 'ai-sdk',
  name: 'The AI SDK',
  needsConversation: true,
  limitsMarks: true,
  convertsCarried: hasSdkForm,
  adopt: moveLoneSignatures,
  writePart: (part, _role, refuse) => toSdkParts(part, undefined, refuse),
  runsApprovedCalls: true,
  takesReasoning: () => true,
  takesCacheMark: (part) => part.type !== 'reasoning' && !('approvalId' in part),
};

/**
 * The fields of a call to the AI SDK, which then speaks to any provider.
 * @example generateText({ model, ...toAISDK(await renderWithMeta(prompt)) })
 */
export function toAISDK(result: Rendered, options: RequestOptions = {}): AISDKRequest {
  const rules = options.provider ? rulesFor(options.provider) : RULES;
  const prepared = prepare(result, rules, options);
  settleMarks(prepared, RULES);
  const calls = pairResults(prepared);
  const all = prepared.flatMap((message) => toMessages(message, calls, options));
  const first = all.findIndex(({ role }) => role !== 'system');
  const request: AISDKRequest = { messages: all.slice(first) };
  if (first > 0) request.system = all.slice(0, first) as SystemMessage[];
  // The SDK warns that such a message may be an injection. Here roles come only from the prompt and its history.
  if (request.messages.some(({ role }) => role === 'system')) request.allowSystemInMessages = true;
  if (result.tools?.length) {
    request.tools = Object.fromEntries(
      result.tools.map((tool) => {
        const { name, description } = tool;
        return [
          name,
          { ...(description && { description }), inputSchema: inputSchema(withFlatRoot(parametersOf(tool))) },
        ];
      }),
    );
  }
  if (result.outputSchema && rules.passesTo?.startsWith('openai')) {
    // @ai-sdk/openai calls every schema strict unless it is told otherwise, and does not make it so.
    const { schema, strict } = schemaFormat(result.outputSchema, refuseFor(RULES), options);
    request.output = jsonOutput(schema);
    if (!strict) request.providerOptions = { openai: { strictJsonSchema: false } };
  } else if (result.outputSchema) request.output = jsonOutput(portableSchema(result.outputSchema));
  return request;
}

/** The rules when the provider is known: it takes its own blocks and calls, and no other's. */
function rulesFor(provider: string): ApiRules {
  const passesTo = apiOfProvider(provider);
  return {
    ...RULES,
    passesTo,
    convertsCarried: (carried) => takesBlocksOf(carried.api, provider) && hasSdkForm(carried),
    takesReasoning: (part) => takesReasoning(part, provider),
    writePart: (part, role, refuse) => RULES.writePart(forProvider(part, provider, refuse), role, refuse),
  };
}

function toMessages(
  message: PreparedMessage,
  calls: ReadonlyMap<PreparedPart, ToolCallPart>,
  options: RequestOptions,
): ModelMessage[] {
  const refuse = refuseFor(RULES, message.index, true);
  const settings = storedFields(message, 'anthropic');
  if (settings) setOptions(message, 'anthropic', { ...systemOptionsForSdk(settings), fields: undefined });
  const { role, parts, providerOptions } = message;
  for (const field of parts.flatMap(fieldsLostInSdk)) {
    const problem = `The AI SDK has no place for Anthropic's \`${field}\` in \`messages[${message.index}]\`, so it is not sent.`;
    warn(options, problem, 'Send this history with toAnthropic.');
  }
  const content = parts.flatMap((part) =>
    toSdkParts(forProvider(withBreakpoint(part, options), options.provider, refuse), calls.get(part), refuse),
  );
  if (role === 'assistant') for (const part of content) copyToOwnName(part, options.provider);
  // A system message is one string, so a mark inside it makes two messages.
  const groups = role === 'system' ? content.map((part) => [part]) : [content];
  return groups.map((group) => {
    const first = group[0]!;
    const isText = first.type === 'text' && group.length === 1 && (role === 'system' || !first.providerOptions);
    const merged = isText ? merge(providerOptions, first.providerOptions) : providerOptions;
    return { role, content: isText ? first.text : group, ...(merged && { providerOptions: merged }) } as ModelMessage;
  });
}

function withBreakpoint({ cached, ...part }: PreparedPart, { cacheBreakpoints }: RequestOptions): MessagePart {
  if (cached && cacheBreakpoints) setOptions(part, 'openai', { promptCacheBreakpoint: { mode: 'explicit' } });
  return part;
}

function merge(base: ProviderOptions | undefined, next: ProviderOptions | undefined): ProviderOptions | undefined {
  if (!base || !next) return base ?? next;
  const merged = Object.entries(next).map(([provider, fields]) => [provider, { ...base[provider], ...fields }]);
  return { ...base, ...Object.fromEntries(merged) };
}
