// Version 7 of the AI SDK has parts that stand for one provider's block. Each conversion follows the prompt converter of
// that provider's package.

import { carriedBy, carry } from '../../model/messages/carried.js';
import type { TextPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { type OptionsHolder, type PreparedMessage, setOptions, storedFields, vendorOption } from './api-rules.js';

/** Makes each such part carry the provider's own block. */
export function adoptSdkBlocks(messages: readonly PreparedMessage[]): void {
  for (const { parts } of messages) {
    for (const part of parts) {
      const holders = part.type === 'tool-result' && part.output.type === 'content' ? part.output.value : [part];
      for (const holder of holders) {
        const carried = carriedBy(holder);
        const own = carried?.api === 'ai-sdk' && ownBlockOf(carried.block);
        if (!own) continue;
        (holder as TextPart).text = own.text;
        setOptions(holder, 'promptree', undefined);
        setOptions(holder, 'promptree', own.providerOptions!.promptree);
      }
    }
  }
}

function ownBlockOf(part: Record<string, unknown> & OptionsHolder): TextPart | undefined {
  const option = (name: string): string | undefined => vendorOption(part, name);
  if (part.kind === 'openai.compaction' && option('encryptedContent')) {
    const item = { type: 'compaction', id: option('itemId'), encrypted_content: option('encryptedContent') };
    return carry('openai-responses', item, { place: 'message' });
  }
  if (part.kind === 'anthropic.fallback') {
    const [from, to] = ['from', 'to'].map((name) => storedFields(part, 'anthropic', name));
    return carry('anthropic', { type: 'fallback', from, to });
  }
  if (part.type === 'custom' && option('type') === 'tool-reference')
    return carry('anthropic', { type: 'tool_reference', tool_name: option('toolName') });
  const data = isPlainObject(part.data) ? part.data.data : part.data;
  if (part.type !== 'reasoning-file' || typeof data !== 'string' || /^https?:/.test(data)) return undefined;
  const inlineData = { mimeType: part.mediaType, data: data.replace(/^data:[^,]*,/, '') };
  const thoughtSignature = option('thoughtSignature');
  return carry('gemini', { inlineData, thought: true, ...(thoughtSignature && { thoughtSignature }) });
}
