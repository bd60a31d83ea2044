import type { MessagePart } from '../../model/messages/messages.js';
import { describeValue } from '../../model/values/describe-value.js';
import { readModelPart } from '../ai-sdk/read-model-part.js';
import { readAnthropicBlock } from '../anthropic/read-block.js';
import { readChatPart } from '../openai-chat/read-message.js';
import { readResponsesPart } from '../openai-responses/read-item.js';
import { invalidMessage, listField, type StoredObject, withProviderOptions } from '../reading/stored-fields.js';

/** Reads a field that holds a string, a list of parts in any format, or nothing. */
export function readContent(stored: StoredObject, field: string): MessagePart[] {
  const content = stored[field];
  if (typeof content === 'string') return [{ type: 'text', text: content }];
  if (content != null && !Array.isArray(content)) {
    const fix = 'Pass a string or a list of parts. Turn other data into text, as with JSON.stringify.';
    throw invalidMessage(`\`${field}\` is ${describeValue(content)}.`, fix);
  }
  return listField(stored, field).map((part) => {
    const read =
      readAnthropicBlock(part, readContent) ?? readChatPart(part) ?? readResponsesPart(part) ?? readModelPart(part);
    const { cache_control: cacheControl, prompt_cache_breakpoint: promptCacheBreakpoint } = part;
    return withProviderOptions(read, part.providerOptions, {
      anthropic: { cacheControl },
      openai: { promptCacheBreakpoint },
    });
  });
}
