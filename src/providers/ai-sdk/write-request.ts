import type { MessagePart, ModelMessage, ProviderOptions } from '../../model/messages/messages.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  type Rendered,
  refuseFor,
  stringOption,
} from '../writing/api-rules.js';
import { checkMarkCount } from '../writing/cache-marks.js';
import { parametersOf } from '../writing/check-tools.js';
import { prepare } from '../writing/prepare.js';
import type { RequestOptions } from '../writing/request-options.js';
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
}

const RULES: ApiRules = {
  name: 'The AI SDK',
  runsApprovedCalls: true,
  takesReasoning: () => true,
  takesCacheMark: (part) => part.type !== 'reasoning' && !('approvalId' in part),
};

/**
 * The fields of a call to the AI SDK, which then speaks to any provider.
 * @example generateText({ model, ...toAISDK(await renderWithMeta(prompt)) })
 */
export function toAISDK(result: Rendered, options: RequestOptions = {}): AISDKRequest {
  const prepared = prepare(result, { ...RULES, takesReasoning: () => !options.dropReasoning }, options);
  checkMarkCount(prepared, RULES);
  const all = prepared.flatMap((message) => toMessages(message, options));
  const first = all.findIndex(({ role }) => role !== 'system');
  if (first < 0) throw refuseFor(RULES)('it has only system messages', 'Add a <User> message.');
  const request: AISDKRequest = { messages: all.slice(first) };
  if (first > 0) request.system = all.slice(0, first) as SystemMessage[];
  // The SDK warns that such a message may be an injection. Here roles come only from the prompt and its history.
  if (request.messages.some(({ role }) => role === 'system')) request.allowSystemInMessages = true;
  if (result.tools?.length) {
    request.tools = Object.fromEntries(
      result.tools.map((tool) => {
        const { name, description } = tool;
        return [name, { ...(description && { description }), inputSchema: inputSchema(parametersOf(tool)) }];
      }),
    );
  }
  if (result.outputSchema) request.output = jsonOutput(result.outputSchema);
  return request;
}

function toMessages({ index, role, parts, providerOptions }: PreparedMessage, options: RequestOptions): ModelMessage[] {
  const content = parts.map((part) => {
    const isUploaded = ['openai', 'anthropic'].some((provider) => stringOption(part, provider, 'fileId'));
    if (isUploaded) throw refuseFor(RULES, index)("a file is given by a provider's id", 'Give its URL or its bytes.');
    return withMark(part, options);
  });
  // A system message is one string, so a mark inside it makes two messages.
  const groups = role === 'system' ? content.map((part) => [part]) : [content];
  return groups.map((group) => {
    const first = group[0]!;
    const isText = first.type === 'text' && group.length === 1 && (role === 'system' || !first.providerOptions);
    const merged = isText ? merge(providerOptions, first.providerOptions) : providerOptions;
    return { role, content: isText ? first.text : group, ...(merged && { providerOptions: merged }) } as ModelMessage;
  });
}

function withMark({ cached, ...part }: PreparedPart, { cacheBreakpoints }: RequestOptions): MessagePart {
  if (!cached) return part;
  const marks = {
    anthropic: { cacheControl: { type: 'ephemeral' } },
    ...(cacheBreakpoints && { openai: { promptCacheBreakpoint: { mode: 'explicit' } } }),
  };
  return { ...part, providerOptions: merge(marks, part.providerOptions)! };
}

function merge(base: ProviderOptions | undefined, next: ProviderOptions | undefined): ProviderOptions | undefined {
  if (!base || !next) return base ?? next;
  const merged = Object.entries(next).map(([provider, fields]) => [provider, { ...base[provider], ...fields }]);
  return { ...base, ...Object.fromEntries(merged) };
}
