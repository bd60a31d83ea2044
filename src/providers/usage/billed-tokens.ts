import { PromptError } from '../../model/errors/prompt-error.js';

/** Where Anthropic and OpenAI's Responses API, Chat Completions, Gemini and the AI SDK give the input tokens. */
const FIELDS = ['input_tokens', 'prompt_tokens', 'promptTokenCount', 'inputTokens'];

/** Where Anthropic and Bedrock's Converse API give the tokens that were read from the cache or written to it. */
const CACHED_FIELDS = [
  'cache_read_input_tokens',
  'cache_creation_input_tokens',
  'cacheReadInputTokens',
  'cacheWriteInputTokens',
];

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
  // Anthropic and Bedrock leave the cached tokens out. LiteLLM gives Anthropic's fields beside a total that includes them.
  if (field === 'prompt_tokens') return input;
  return CACHED_FIELDS.reduce((total, name) => total + (fields[name] ?? 0), input);
}
