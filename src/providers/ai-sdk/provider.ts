// The AI SDK hands each of its providers the calls that any other ran. @ai-sdk/anthropic then throws on OpenAI's search,
// and the others leave such a call out or send half of it.

import type { Api } from '../../model/messages/carried.js';
import type { ToolCallPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { TYPES_BY_PREFIX } from '../openai-responses/ai-sdk-names.js';
import { type PreparedPart, type Refuse, stringOption, vendorOption } from '../writing/api-rules.js';
import { toSdkMedia } from './write-media.js';

/** The API that a provider speaks, by a name such as `anthropic.messages`, `azure.responses` or `google/gemini-3-pro`. */
export function apiOfProvider(provider: string): Api | undefined {
  if (/anthropic/i.test(provider)) return 'anthropic';
  if (/^(openai|azure)\.chat/i.test(provider)) return 'openai-chat';
  if (/^(openai|azure)([./]|$)|\.responses$/i.test(provider)) return 'openai-responses';
  return /^(google|gemini|vertex)/i.test(provider) ? 'gemini' : undefined;
}

/** A part as a provider takes it. Refuses a file that it cannot read, and a call that another provider ran itself. */
export function forProvider(part: PreparedPart, provider: string | undefined, refuse: Refuse): PreparedPart {
  if (!provider) return part;
  const api = apiOfProvider(provider);
  if (api && (part.type === 'image' || part.type === 'file')) return toSdkMedia(part, api, refuse);
  if (part.type !== 'tool-call' || !part.providerExecuted) return part;
  const runner = runnerOf(part);
  if (!runner || runner === api) return part;
  throw refuse(
    `another provider than ${provider} ran the tool \`${part.toolName}\` itself`,
    'Send this history to the provider that made it.',
  );
}

function runnerOf(call: ToolCallPart): Api | undefined {
  const { toolCallId, input, providerOptions } = call;
  if (stringOption(call, 'anthropic', 'blockType') || /^(srv|mcp)toolu_/.test(toolCallId)) return 'anthropic';
  if (providerOptions?.openai || providerOptions?.azure || TYPES_BY_PREFIX.has(toolCallId.split('_')[0]!))
    return 'openai-responses';
  return vendorOption(call, 'serverToolType') || (isPlainObject(input) && input.language === 'PYTHON')
    ? 'gemini'
    : undefined;
}
