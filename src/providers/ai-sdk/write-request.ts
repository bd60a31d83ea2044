import type { MessagePart, ModelMessage, ProviderOptions, ToolCallPart } from '../../model/messages/messages.js';
import { portableSchema } from '../../model/schema/portable-schema.js';
import { toStrictSchema } from '../../model/schema/strict-schema.js';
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
import { chooseServer } from '../writing/choose-server.js';
import { checkServerMedia, serverMark } from '../writing/fit-server.js';
import { prepare } from '../writing/prepare.js';
import { prepareTools, toolMarks } from '../writing/prepare-tools.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import type { Server } from '../writing/servers.js';
import { apiOfProvider, copyToOwnName, forProvider, takesBlocksOf, takesReasoning } from './provider.js';
import { warnOfLosses } from './warn-of-losses.js';
import { hasSdkForm, toSdkParts } from './write-part.js';
import { type JsonOutput, jsonOutput } from './write-schema.js';
import { type SdkTool, toSdkTool } from './write-tools.js';

type SystemMessage = Extract<ModelMessage, { role: 'system' }>;

/** Fields for the AI SDK's `generateText` and `streamText`. */
export interface AISDKRequest {
  system?: SystemMessage[];
  messages: ModelMessage[];
  /** Present when a system message stands in the middle of the conversation. */
  allowSystemInMessages?: true;
  /** Tools with no `execute`: the SDK returns their calls to you. */
  tools?: Record<string, SdkTool>;
  output?: JsonOutput;
  /** Present when `provider` is OpenAI's or Groq's, and the output schema cannot be strict. */
  providerOptions?: { openai: { strictJsonSchema: false }; groq?: { strictJsonSchema: false } };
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
  const server = chooseServer(result, options, true);
  const rules = options.provider ? rulesFor(options.provider, server) : RULES;
  const prepared = prepare(result, rules, options);
  const tools = prepareTools(result, rules, options);
  if (rules.takesCacheMark) settleMarks(prepared, RULES, server ? [] : toolMarks(tools));
  const calls = pairResults(prepared);
  const all = prepared.flatMap((message) => toMessages(message, calls, options, server));
  if (server) warnOfLosses(prepared, tools.length > 0, server, options);
  const first = all.findIndex(({ role }) => role !== 'system');
  const request: AISDKRequest = { messages: all.slice(first) };
  if (first > 0) request.system = all.slice(0, first) as SystemMessage[];
  // The SDK warns that such a message may be an injection. Here roles come only from the prompt and its history.
  if (request.messages.some(({ role }) => role === 'system')) request.allowSystemInMessages = true;
  if (tools.length > 0) request.tools = Object.fromEntries(tools.map((tool) => [tool.named.name, toSdkTool(tool)]));
  if (!result.outputSchema) return request;
  if (rules.passesTo?.startsWith('openai') || server?.output === 'strict') {
    // These packages call every schema strict unless they are told otherwise, and do not make it so.
    const { schema, strict } = schemaFormat(result.outputSchema, refuseFor(RULES), options);
    request.output = jsonOutput(schema);
    const loose = { strictJsonSchema: false } as const;
    if (!strict) request.providerOptions = { openai: loose, ...(server && { [server.ids.at(-1)!]: loose }) };
  } else {
    // A request with no `provider` may go to OpenAI, and every other provider takes the strict form too.
    const portable = portableSchema(result.outputSchema);
    const strict = rules.passesTo || server ? undefined : toStrictSchema(portable);
    request.output = jsonOutput(strict && !strict.problem ? strict.schema : portable);
  }
  return request;
}

/** The rules when the provider is known: it takes its own blocks and calls, and no other's. */
function rulesFor(provider: string, server: Server | undefined): ApiRules {
  const passesTo = apiOfProvider(provider);
  return {
    ...RULES,
    passesTo,
    server,
    takesCacheMark: server && !server.cacheMark ? undefined : RULES.takesCacheMark,
    convertsCarried: (carried) => takesBlocksOf(carried.api, provider) && hasSdkForm(carried),
    takesReasoning: (part) => takesReasoning(part, provider),
    writePart: (part, role, refuse) => {
      if (server) checkServerMedia(part, server, refuse);
      return RULES.writePart(forProvider(part, provider, refuse), role, refuse);
    },
  };
}

function toMessages(
  message: PreparedMessage,
  calls: ReadonlyMap<PreparedPart, ToolCallPart>,
  options: RequestOptions,
  server: Server | undefined,
): ModelMessage[] {
  const refuse = refuseFor(RULES, message.index, true);
  if (server) {
    for (const part of message.parts) checkServerMedia(part, server, refuse);
    copyToServerName(message, server);
  }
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

/** Puts cache marks and stored fields where the server's package reads them. */
function copyToServerName(message: PreparedMessage, server: Server): void {
  const name = server.ids.at(-1)!;
  // In Chat Completions a reply is one text, so those packages read its mark from the message.
  const isOneText = message.role === 'assistant' && !server.needsSdk;
  for (const part of message.parts) {
    const mark = serverMark(part, server);
    if (mark) setOptions(isOneText ? message : part, name, { [server.cacheMark!.option]: mark });
  }
  const fields = storedFields(message, 'openai', 'chatFields');
  if (fields && !server.needsSdk) setOptions(message, name, fields);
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
