import { carriedBy } from '../../model/messages/carried.js';
import type { MessagePart } from '../../model/messages/messages.js';

/** Whose model wrote a part. `chat` is any server that imitates Chat Completions, and gives reasoning as bare text. */
export type Maker = 'anthropic' | 'openai' | 'xai' | 'gemini' | 'chat';

/** Whose a part of a reply is, by the ids and signatures that were stored with it. Bare text gives no sign. */
export function makerOf(part: MessagePart): Maker | undefined {
  const all = Object.values(part.providerOptions ?? {});
  const has = (...names: string[]): boolean => names.some((name) => all.some((options) => options?.[name]));
  const { anthropic, google, openai, xai } = part.providerOptions ?? {};
  if (openai?.chatField || carriedBy(part)?.api === 'openai-chat') return 'chat';
  if (has('itemId', 'reasoningEncryptedContent')) return xai ? 'xai' : 'openai';
  if (google || has('thoughtSignature')) return 'gemini';
  return has('signature', 'redactedData') || (anthropic && part.type === 'reasoning') ? 'anthropic' : undefined;
}
