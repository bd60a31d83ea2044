// The rules in which servers differ. `toOpenAIChat` and `toAISDK` both read this table, through their `provider` option.
// A source such as "@ai-sdk/groq" means the prompt converter of that package.

import type { CacheLife } from '../../model/messages/messages.js';

/** What one server needs. Where a rule is absent, the server gets what it would get without a row. */
export interface Server {
  /** As it appears in errors. */
  name: string;
  /** The values of `provider` that select the row. The last is the name that the server has in the AI SDK. */
  ids: readonly string[];
  /** Whether the server does not speak Chat Completions, so that only `toAISDK` reaches it. */
  needsSdk?: true;
  /** The field of an assistant's message that holds its reasoning, or `chunk` for a part of its content. */
  reasoningField?: 'reasoning_content' | 'reasoning' | 'chunk';
  /** The text to send where the server requires reasoning and none was stored: on all replies, or on those with calls. */
  requiredReasoning?: { on: 'replies' | 'calls'; text: string };
  /** Whether the server forwards other providers' fields, such as `reasoning_details`. */
  forwardsFields?: true;
  /** The flag that makes the model continue a final assistant message. A flag that is not `automatic` is sent only if stored. */
  prefill?: { field: 'prefix' | 'partial'; isAutomatic?: true };
  /** The ids that the server allows for a call, and the length of a replacement if the length is fixed. */
  callIds?: { pattern: RegExp; length?: number };
  /** Whether the server refuses a user's message directly after a tool's result. */
  needsReplyAfterResult?: true;
  /** Whether the server refuses a system message after the conversation has begun. */
  needsSystemFirst?: true;
  /** Whether the server refuses a system message after a tool's result, and some of its models one after a reply. */
  needsSystemAfterUser?: true;
  /** The types of content part that the server reads and OpenAI does not. A server that does not list one refuses it. */
  ownParts?: readonly string[];
  /** Whether the server has no `name` for the speaker of a message. */
  lacksNames?: true;
  /** Whether the server's package for the AI SDK sends a message's `name`. Most packages do not. */
  sdkSendsNames?: true;
  /** The `providerOptions` without one of which the server's package for the AI SDK leaves reasoning out. */
  sdkReasoningNeeds?: readonly string[];
  /** Whether the server's package for the AI SDK removes all calls and results from a request that has no tools. */
  sdkCallsNeedTools?: true;
  /** Whether a tool can have a cache mark. Only `toOpenAIChat` sends it. */
  takesToolMarks?: true;
  /** Whether the server refuses an image's URL. */
  needsImageBytes?: true;
  /** Whether a file's URL can stand in the place of its data. */
  takesFileUrls?: true;
  /** The server's cache mark: its name in the AI SDK's `providerOptions`, and its value. */
  cacheMark?: { option: string; value(ttl: CacheLife | undefined): object };
  /** The media types that the server reads in a user's message. */
  mediaTypes?: RegExp;
  /** Whether a PDF is sent as a `document_url` part. */
  hasDocumentUrls?: true;
  /** Whether the server's package for the AI SDK sends an image in a tool's result as an image. */
  takesMediaInResults?: true;
  /** `json` if the server has a JSON mode but takes no schema, and `strict` if its package calls every schema strict. */
  output?: 'json' | 'strict';
}

const IMAGES = /^image\//;

/** One row for each server. */
export const SERVERS: readonly Server[] = [
  {
    name: 'DeepSeek',
    ids: ['deepseek'],
    // All from @ai-sdk/deepseek, which gives V4 an empty field on each reply, and allows `prefix` only at the beta address.
    reasoningField: 'reasoning_content',
    requiredReasoning: { on: 'replies', text: '' },
    prefill: { field: 'prefix' },
    mediaTypes: IMAGES,
    output: 'json',
    sdkSendsNames: true,
  },
  {
    name: 'Mistral',
    ids: ['mistral'],
    // The API answers "Tool call id was … but must be a-z, A-Z, 0-9, with a length of 9".
    callIds: { pattern: /^[a-z\d]{9}$/i, length: 9 },
    // The API answers "Unexpected role 'user' after role 'tool'".
    needsReplyAfterResult: true,
    // The API answers "Unexpected role 'system' after role 'tool'".
    needsSystemAfterUser: true,
    ownParts: ['document_url', 'thinking', 'reference'],
    // In @mistralai/mistralai, only a tool's result has a `name`.
    lacksNames: true,
    // The rest is from @ai-sdk/mistral. That package sends no audio, which is left for the API to judge.
    reasoningField: 'chunk',
    prefill: { field: 'prefix', isAutomatic: true },
    mediaTypes: /^image\/|^application\/pdf$|^audio\//,
    hasDocumentUrls: true,
  },
  {
    name: 'OpenRouter',
    ids: ['openrouter'],
    ownParts: ['video_url'],
    // The API accepted `cache_control` beside a tool's `function` in a recorded request.
    takesToolMarks: true,
    // The rest is from @openrouter/ai-sdk-provider.
    sdkReasoningNeeds: ['reasoning_details'],
    takesFileUrls: true,
    reasoningField: 'reasoning',
    forwardsFields: true,
    cacheMark: { option: 'cacheControl', value: (ttl) => ({ type: 'ephemeral', ...(ttl && { ttl }) }) },
    takesMediaInResults: true,
  },
  {
    name: 'Qwen',
    ids: ['qwen', 'dashscope', 'alibaba'],
    ownParts: ['video_url'],
    // From @ai-sdk/alibaba, whose cache mark has no `ttl`.
    reasoningField: 'reasoning_content',
    cacheMark: { option: 'cacheControl', value: () => ({ type: 'ephemeral' }) },
  },
  {
    name: 'Kimi',
    ids: ['kimi', 'moonshot', 'moonshotai'],
    ownParts: ['video_url'],
    // The API answers "thinking is enabled but reasoning_content is missing in assistant tool call message".
    // @ai-sdk/moonshotai leaves out empty reasoning, so the text is a space.
    requiredReasoning: { on: 'calls', text: ' ' },
    // The rest is from @ai-sdk/moonshotai, which sends Kimi's own ids whatever their length.
    reasoningField: 'reasoning_content',
    callIds: { pattern: /./s },
    sdkSendsNames: true,
    // The package sends `partial` only on request. A final reply is a prefill in promptree, so it always gets the flag.
    prefill: { field: 'partial', isAutomatic: true },
    mediaTypes: /^(image|video|text)\//,
  },
  {
    name: 'Groq',
    ids: ['groq'],
    // The API answers "property 'reasoning_content' is unsupported". The rest is from @ai-sdk/groq.
    reasoningField: 'reasoning',
    mediaTypes: IMAGES,
    output: 'strict',
  },
  {
    name: 'Ollama',
    ids: ['ollama'],
    // Its /v1/chat/completions reads only `reasoning` (pull requests 18536 and 18543 of ollama/ollama).
    reasoningField: 'reasoning',
    // The rest is from `FromChatRequest` and `decodeImageURL` in its openai/openai.go.
    lacksNames: true,
    needsImageBytes: true,
    mediaTypes: /^image\/(jpeg|png|webp|\*)$|^audio\//,
  },
  {
    name: 'vLLM',
    ids: ['vllm'],
    ownParts: ['video_url', 'audio_url', 'image_embeds'],
    // Its message parser hands `reasoning` to the chat template under both names.
    reasoningField: 'reasoning',
  },
  {
    name: 'Bedrock',
    ids: ['amazon-bedrock', 'bedrock'],
    needsSdk: true,
    // All from @ai-sdk/amazon-bedrock, which throws on a later system message.
    needsSystemFirst: true,
    sdkReasoningNeeds: ['signature', 'redactedData', 'redactedContent'],
    sdkCallsNeedTools: true,
    cacheMark: { option: 'cachePoint', value: (ttl) => ({ type: 'default', ...(ttl && { ttl }) }) },
    takesMediaInResults: true,
  },
];

/** The row for a name such as `mistral`, `mistral.chat` or `mistral/mistral-large`. */
export function serverNamed(provider: string): Server | undefined {
  const id = provider.split(/[./]/)[0]!.toLowerCase();
  return SERVERS.find(({ ids }) => ids.includes(id));
}
