// Request fields for each provider's SDK, from what `renderWithMeta` returns. Nothing here imports an SDK.

export { type AISDKRequest, toAISDK } from '../providers/ai-sdk/write-request.js';
export type { AnthropicRequest } from '../providers/anthropic/request-types.js';
export { toAnthropic } from '../providers/anthropic/write-request.js';
export { type CacheMiss, explainCacheMiss } from '../providers/cache/explain-cache-miss.js';
export { type GeminiRequest, toGemini } from '../providers/gemini/write-request.js';
export { type OpenAIChatRequest, toOpenAIChat } from '../providers/openai-chat/write-request.js';
export type { OpenAIResponsesRequest } from '../providers/openai-responses/request-types.js';
export { toOpenAIResponses } from '../providers/openai-responses/write-request.js';
export type { RequestOptions } from '../providers/writing/request-options.js';
