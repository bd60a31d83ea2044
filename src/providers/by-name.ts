import type { RenderResult } from '../engine/render/result.js';
import { toAISDK } from './ai-sdk/write-request.js';
import { toAnthropic } from './anthropic/write-request.js';
import { toGemini } from './gemini/write-request.js';
import { toOpenAIChat } from './openai-chat/write-request.js';
import { toOpenAIResponses } from './openai-responses/write-request.js';

/** The request builders, by the names that the command line and the preview use. */
export const REQUESTS = {
  'openai-chat': toOpenAIChat,
  'openai-responses': toOpenAIResponses,
  anthropic: toAnthropic,
  gemini: toGemini,
  'ai-sdk': toAISDK,
} satisfies Record<string, (result: RenderResult) => object>;

/** Messages or a request as JSON, with bytes in base64. */
export function requestJson(value: unknown, indent = 2): string {
  function withBase64(this: Record<string, unknown>, key: string, item: unknown): unknown {
    const given = this[key];
    return given instanceof Uint8Array || given instanceof ArrayBuffer
      ? Buffer.from(given as Uint8Array).toString('base64')
      : item;
  }
  return JSON.stringify(value, withBase64, indent);
}
