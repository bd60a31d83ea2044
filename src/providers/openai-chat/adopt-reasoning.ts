import { carriedBy } from '../../model/messages/carried.js';
import { makerOf } from '../reading/maker.js';
import { type PreparedMessage, setOptions, storedFields } from '../writing/api-rules.js';
import type { Server } from '../writing/servers.js';

/** Gives reasoning that was stored in another form the field of a Chat Completions message that holds it. */
export function adoptReasoning(messages: readonly PreparedMessage[], server: Server | undefined): void {
  for (const message of messages) {
    if (message.role !== 'assistant') continue;
    const { parts } = message;
    // @openrouter/ai-sdk-provider stores the signed reasoning on the message or on its parts.
    const details = [message, ...parts]
      .map((holder) => storedFields(holder, 'openrouter', 'reasoning_details'))
      .findLast((list) => list?.length);
    if (details)
      setOptions(message, 'openai', {
        chatFields: { reasoning_details: details, ...storedFields(message, 'openai', 'chatFields') },
      });
    for (const part of parts) {
      if (part.type !== 'reasoning') continue;
      const carried = carriedBy(part);
      const isChunk = carried?.api === 'openai-chat' && carried.isText && server && server.reasoningField !== 'chunk';
      if (isChunk) setOptions(part, 'promptree', undefined);
      if (isChunk || part.providerOptions?.openrouter) setOptions(part, 'openai', { chatField: 'reasoning' });
      // @ai-sdk/deepseek and @ai-sdk/openai-compatible store reasoning as bare text, and send it as `reasoning_content`.
      // Gemini's thoughts are bare there too, but a later part of their reply is signed.
      else if (!part.providerOptions && parts.every((other) => (makerOf(other) ?? 'chat') === 'chat'))
        setOptions(part, 'openai', { chatField: 'reasoning_content' });
    }
  }
}
