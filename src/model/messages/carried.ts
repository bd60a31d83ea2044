// A block that promptree has no part for travels inside a text part, so that messages stay valid `ModelMessage`s.
// The text is what a person would read of the block, and is what string output shows and a budget counts.

import type { MessagePart, ProviderOptions, TextPart } from './messages.js';

/** An API whose blocks can be carried. */
export type Api = 'anthropic' | 'openai-chat' | 'openai-responses' | 'gemini' | 'ai-sdk';

/** What a part holds in `providerOptions.promptree` when it stands for a block of one API. */
export interface Carried {
  api: Api;
  /** The block, as it was stored. */
  block: Record<string, unknown>;
  /** Where it goes if not among a message's content: it is a message or an item itself, or some of a message's fields. */
  place?: 'message' | 'fields';
  /** Whether the text says all that the block does, so that another API can take the text in its place. */
  isText?: boolean;
  /** The length of the text when it was read. Once a budget has cut it, the part is only text. */
  length: number;
  /** What the text leaves out: characters of encrypted content, and images or other files. */
  encrypted?: number;
  media?: number;
}

/** The block that a part stands for, if it stands for one. */
export function carriedBy(part: { providerOptions?: ProviderOptions | undefined; text?: string }): Carried | undefined {
  const carried = part.providerOptions?.promptree as Carried | undefined;
  return carried?.block && carried.length === part.text?.length ? carried : undefined;
}

/** The part that stands for a block. Give `text` where the block is no more than that text. */
export function carry(api: Api, block: object, how: { place?: Carried['place']; text?: string } = {}): TextPart {
  const { text, encrypted, files } = how.text ? { text: how.text, encrypted: 0, files: [] } : visibleJson(block);
  const carried = {
    api,
    block,
    length: text.length,
    ...(how.place && { place: how.place }),
    ...(how.text && { isText: true }),
    ...(encrypted > 0 && { encrypted }),
    ...(files.length > 0 && { media: files.length }),
  };
  return { type: 'text', text, providerOptions: { promptree: carried as ProviderOptions[string] } };
}

/** Fields that the model reads as they are, even if they look like base64. */
const TEXT_FIELDS = /^(text|code|content|output|logs|stdout|stderr)$/;

/** A provider's data as JSON, without its signatures, encrypted content and files, with the encrypted length and the files. */
export function visibleJson(value: unknown): { text: string; encrypted: number; files: string[] } {
  let encrypted = 0;
  const files: string[] = [];
  const text = JSON.stringify(value, (key, item: unknown) => {
    if (typeof item !== 'string') return item;
    if (/signature$|^fingerprint$/i.test(key)) return undefined;
    if (/^encrypted[_A-Z]/.test(key)) encrypted += item.length;
    else if (!TEXT_FIELDS.test(key) && /^(data:[^,]*;base64,|[A-Za-z\d+/]{256})/.test(item)) files.push(item);
    else return item;
    return undefined;
  });
  return { text: text ?? '', encrypted, files };
}

/** Whether a part is a provider's summary of the conversation before it, which nothing else can replace. */
export function isCompaction(part: MessagePart): boolean {
  const block = part.type === 'text' ? (carriedBy(part)?.block ?? part.providerOptions?.anthropic) : undefined;
  return block?.type === 'compaction' || block?.kind === 'openai.compaction';
}

/** The id of the program that made a call, when code that the provider runs made it. The call needs that one. */
export function callerIdOf({ providerOptions }: MessagePart): string | undefined {
  const { anthropic, openai } = providerOptions ?? {};
  const fields = anthropic?.fields ?? openai?.fields ?? anthropic ?? openai;
  const caller = (fields as { caller?: Record<string, string> } | undefined)?.caller;
  return caller?.tool_id ?? caller?.toolId ?? caller?.caller_id ?? caller?.callerId;
}
