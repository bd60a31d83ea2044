// The AI SDK hands each of its providers all that any other made. @ai-sdk/anthropic then throws on OpenAI's search, and
// the others leave such a call or such reasoning out, send half of it, or send it as their own.

import type { Api } from '../../model/messages/carried.js';
import type { MessagePart, ReasoningPart, ToolCallPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { TYPES_BY_PREFIX } from '../openai-responses/ai-sdk-names.js';
import { isXaiId } from '../openai-responses/read-tool-item.js';
import { type Maker, makerOf } from '../reading/maker.js';
import { type PreparedPart, type Refuse, setOptions, stringOption, vendorOption } from '../writing/api-rules.js';
import { toSdkMedia } from './write-media.js';

/** The API that a provider speaks, by a name such as `anthropic.messages`, `azure.responses` or `google/gemini-3-pro`. */
export function apiOfProvider(provider: string): Api | undefined {
  if (/anthropic/i.test(provider)) return 'anthropic';
  if (/^(openai|azure)\.chat/i.test(provider)) return 'openai-chat';
  if (/^(openai|azure)([./]|$)|\.responses$/i.test(provider)) return 'openai-responses';
  return /^(google|gemini|vertex)/i.test(provider) ? 'gemini' : undefined;
}

/** Whose reasoning and tools a provider's package reads, if we know. Speaking an API is not having its maker's tools. */
function makerOfProvider(provider: string): Maker | undefined {
  if (/^xai([./]|$)/i.test(provider)) return 'xai';
  const api = apiOfProvider(provider);
  if (api === 'anthropic' || api === 'gemini') return api;
  return /^(openai|azure)([./]|$)/i.test(provider) ? 'openai' : undefined;
}

/** Whether a provider's package sends a piece of reasoning, and the piece is not another's. */
export function takesReasoning(part: ReasoningPart, provider: string): boolean {
  const maker = makerOf(part);
  const target = makerOfProvider(provider);
  if (target === 'gemini') return maker === 'gemini' || maker === undefined;
  if (target === 'anthropic') return ['signature', 'redactedData'].some((name) => vendorOption(part, name));
  if (target) return !/\.chat$/i.test(provider) && (maker === target || (target === 'xai' && isFromXai(part)));
  // Any other takes bare text, and what is stored under its name, as `amazon-bedrock` does under `bedrock`.
  const names = Object.keys(part.providerOptions ?? {});
  return maker === undefined || maker === 'chat' || names.some((name) => provider.split(/[./-]/).includes(name));
}

/** A part as a provider takes it. Refuses a file that it cannot read, and a call that it did not run or does not send. */
export function forProvider(part: PreparedPart, provider: string | undefined, refuse: Refuse): PreparedPart {
  if (!provider) return part;
  const api = apiOfProvider(provider);
  if (api && (part.type === 'image' || part.type === 'file')) return toSdkMedia(part, api, refuse);
  if (part.type !== 'tool-call' || !part.providerExecuted) return part;
  const target = makerOfProvider(provider);
  // Both converters skip every such call.
  if (target === 'xai' || api === 'openai-chat') {
    throw refuse(
      `a provider ran the tool \`${part.toolName}\` itself, and ${provider} sends no such call`,
      'Send this history with the builder for the API that made it, such as toOpenAIResponses.',
    );
  }
  const runner = runnerOf(part);
  if (!runner || runner === target) return part;
  throw refuse(
    `another provider than ${provider} ran the tool \`${part.toolName}\` itself`,
    "Send this history to the provider that made it. If this is that one by another name, pass its usual name, such as 'openai'.",
  );
}

/** Whether a provider's package sends the blocks of an API that the SDK has a form for. */
export function takesBlocksOf(api: Api, provider: string): boolean {
  return api === apiOfProvider(provider) && (api !== 'openai-responses' || makerOfProvider(provider) === 'openai');
}

/** Copies ids and signatures to the name under which the provider's package looks for them. It reads no other. */
export function copyToOwnName(part: MessagePart, provider = ''): void {
  if (!part.providerOptions) return;
  const copy = (to: string, ...names: string[]): void =>
    setOptions(part, to, Object.fromEntries(names.flatMap((name) => entryOf(part, name))));
  const target = makerOfProvider(provider);
  const { openai, azure } = part.providerOptions;
  if (target === 'anthropic' && part.type === 'reasoning') copy('anthropic', 'signature', 'redactedData');
  else if (target === 'openai')
    setOptions(part, /^azure/i.test(provider) ? 'azure' : 'openai', { ...openai, ...azure });
  else if (isFromXai(part)) copy('xai', 'itemId', 'reasoningEncryptedContent');
}

function entryOf(part: MessagePart, name: string): [string, string][] {
  const value = vendorOption(part, name);
  return value ? [[name, value]] : [];
}

/** xAI's own items are read as OpenAI's are. */
function isFromXai(part: MessagePart): boolean {
  return isXaiId(stringOption(part, 'openai', 'itemId'));
}

function runnerOf(call: ToolCallPart): Maker | undefined {
  const { toolCallId, input, providerOptions } = call;
  if (stringOption(call, 'anthropic', 'blockType') || /^(srv|mcp)toolu_/.test(toolCallId)) return 'anthropic';
  if (providerOptions?.openai || providerOptions?.azure) return 'openai';
  if (isXaiId(toolCallId)) return 'xai';
  if (TYPES_BY_PREFIX.has(toolCallId.split('_')[0]!)) return 'openai';
  return vendorOption(call, 'serverToolType') || (isPlainObject(input) && input.language === 'PYTHON')
    ? 'gemini'
    : undefined;
}
