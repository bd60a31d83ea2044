// The calls that a history may hold without a result.

import type { MessagePart, ToolCallPart } from '../../model/messages/messages.js';

/** The Responses API's calls that are known to need an output. */
const ANSWERED_ITEMS = /^(function|custom_tool|computer|(local_)?shell|apply_patch|tool_search)_call$/;

/** Whether a call is an item of a kind so new that OpenAI may have run it itself. */
export function mayNeedNoResult({ providerOptions }: MessagePart): boolean {
  const type = providerOptions?.openai?.itemType;
  return typeof type === 'string' && !ANSWERED_ITEMS.test(type);
}

/** Whether the model goes on without a call's result, which may come in any later request ("Async Tool Calling" in @ai-sdk/openai's docs). */
export function isAsync({ providerOptions }: MessagePart): boolean {
  return Object(providerOptions?.openai?.fields).async === true;
}

/** Whether Anthropic runs a call itself. Its result may come in a later reply of the same turn. */
export function isAnthropicServerCall({ providerExecuted, providerOptions, toolCallId }: ToolCallPart): boolean {
  return (
    providerExecuted === true &&
    (providerOptions?.anthropic?.blockType !== undefined || /^(srv|mcp)toolu_/.test(toolCallId))
  );
}
