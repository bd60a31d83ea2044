import { type Api, carry } from '../../model/messages/carried.js';
import type { MessagePart } from '../../model/messages/messages.js';
import { describeValue } from '../../model/values/describe-value.js';
import { readModelPart } from '../ai-sdk/read-model-part.js';
import { readAnthropicBlock } from '../anthropic/read-block.js';
import { readChatPart } from '../openai-chat/read-message.js';
import { readResponsesPart } from '../openai-responses/read-item.js';
import { readMcpContent } from '../reading/mcp-result.js';
import {
  invalidMessage,
  listField,
  type StoredObject,
  unknownType,
  withProviderOptions,
} from '../reading/stored-fields.js';

/** Reads a field that holds a string, a list of parts in any format, or nothing. */
export function readContent(stored: StoredObject, field: string, api?: Api): MessagePart[] {
  const content = stored[field];
  if (typeof content === 'string') return [{ type: 'text', text: content }];
  if (content != null && !Array.isArray(content)) {
    const block = readMcpContent(content, stored.role === 'assistant');
    if (block) return [block];
    const fix = 'Pass a string or a list of parts. Turn other data into text, as with JSON.stringify.';
    throw invalidMessage(`\`${field}\` is ${describeValue(content)}.`, fix);
  }
  const parts = listField(stored, field);
  return parts.map((part) => {
    const { cache_control: cacheControl, prompt_cache_breakpoint: promptCacheBreakpoint } = part;
    const read =
      readAnthropicBlock(part, readContent) ?? readChatPart(part) ?? readResponsesPart(part) ?? readModelPart(part);
    if (!read) {
      const signs = [part, ...parts].map((one) => apiOf(one, stored.role === 'assistant'));
      return carryPart(part, api ?? signs.find(Boolean) ?? 'anthropic');
    }
    if (cacheControl == null && promptCacheBreakpoint == null) return withProviderOptions(read, part.providerOptions);
    return withProviderOptions(read, part.providerOptions, {
      anthropic: { cacheControl },
      openai: { promptCacheBreakpoint },
    });
  });
}

function carryPart(part: StoredObject, api: Api): MessagePart {
  if (typeof part.type !== 'string' || !/^[a-z][\w.:-]*$/i.test(part.type)) throw unknownType('A part', part.type);
  if (api !== 'anthropic') return carry(api, part);
  const { cache_control: cacheControl, ...block } = part;
  return withProviderOptions(carry(api, block), { anthropic: { cacheControl } });
}

/** Whose a part is, by how each API names its parts. Anthropic's have no such sign, and are the rest. */
function apiOf(part: StoredObject, isReply: boolean): Api | undefined {
  const type = String(part.type);
  if (/-|^custom$/.test(type) || 'providerOptions' in part || 'mediaType' in part) return 'ai-sdk';
  if (type === 'image') return 'image' in part ? 'ai-sdk' : undefined;
  if (type === 'text') return undefined;
  if (type === 'thinking') return Array.isArray(part.thinking) ? 'openai-chat' : undefined;
  // Input to Chat Completions has its content under its type's name, as in { type: 'video_url', video_url }.
  // In a reply, it is Anthropic that does so, as in { type: 'thinking', thinking }.
  if ((type in part && !isReply) || 'reference_ids' in part) return 'openai-chat';
  return /^(in|out)put_/.test(type) ? 'openai-responses' : undefined;
}
