import { PromptError } from '../../model/errors/prompt-error.js';

/** Where Anthropic and OpenAI's Responses API, Chat Completions, Gemini and the AI SDK give the input tokens. */
const FIELDS = ['input_tokens', 'prompt_tokens', 'promptTokenCount', 'inputTokens'];

/** All the input tokens in an SDK's `usage`. Nothing if it does not tell the size of the request. */
export function billedTokens(usage: unknown): number | undefined {
  if (usage == null || typeof usage === 'number') return Number.isFinite(usage) ? (usage as number) : undefined;
  const fields = Object(usage) as Record<string, number | null | undefined>;
  const field = FIELDS.find((name) => name in fields);
  if (field === undefined) {
    const fix = "Pass the reply's `usage` (`usageMetadata` for Gemini), or a number.";
    throw new PromptError('invalid-option', 'This `usage` has no input tokens.', { fix });
  }
  const input = fields[field];
  // Where Anthropic ran a tool of its own, the count is that of several passes over the request.
  if (typeof input !== 'number' || Object.values(fields.server_tool_use ?? {}).some(Boolean)) return undefined;
  // Only Anthropic leaves the cached tokens out.
  return input + (fields.cache_read_input_tokens ?? 0) + (fields.cache_creation_input_tokens ?? 0);
}
