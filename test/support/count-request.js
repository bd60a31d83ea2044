// Counts a finished request by its provider's published rules. It shares no code with promptree's own counter.

const across = (length, side) => Math.ceil(length / side);
const squares = ({ width, height }, side) => across(width, side) * across(height, side);

function openAITiles({ width, height }) {
  const scale = Math.min(1, 2048 / Math.max(width, height), 768 / Math.min(width, height));
  return 85 + 170 * squares({ width: Math.floor(width * scale), height: Math.floor(height * scale) }, 512);
}

/** What each provider charges for an image, a page, a message, and having tools. */
const RULES = {
  anthropic: { image: (size) => Math.min(4784, squares(size, 28)), page: 3000 + 1568, message: 4, tools: 675 },
  openai: {
    image: (size) => Math.max(openAITiles(size), Math.ceil(1.2 * squares(size, 32)) - 1),
    page: 3000,
    message: 4,
    tools: 16,
  },
  // Mistral's chat template frames a message with at most two control tokens, such as [INST] and [/INST].
  get mistral() {
    return { ...this.openai, message: 2 };
  },
  gemini: { image: () => 1120, page: 560, message: 1, tools: 0 },
};

/** Fields that only tell the API what a block is, or which call it belongs to. */
const UNREAD =
  /^(type|role|id|call_id|tool_call_id|tool_use_id|toolCallId|itemId|status|detail|media_?type|mimeType|filename|toolName|cache_control|prefix|partial|closed)$/i;
const ENCRYPTED = /^(signature|thoughtSignature|encrypted_content|reasoningEncryptedContent|redactedData)$/;

/** Fields whose whole value the model reads as JSON. */
const AS_JSON = /^(input|args|response|value)$/;

/** The one white pixel that stands for a screenshot which is gone. */
const BLANK_SCREEN = /^data:image\/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6/;

/** JSON whose strings are not escaped, because escapes belong to the transport. */
const unescaped = (value, count) => {
  let tokens = 0;
  const frame = JSON.stringify(value, (_, item) => {
    if (typeof item !== 'string') return item;
    tokens += count(item);
    return 0;
  });
  return tokens + count(frame.replace(/:0}$/, ':}'));
};

/**
 * The tokens of a request. `files` gives `{ width, height }` or `{ pages }` for the base64 of each file in it, and
 * `toolCost` replaces what the provider adds for tools.
 */
export function countRequest(provider, request, { count, files, toolCost }) {
  const rules = RULES[provider];
  const hidden = (text) => Math.floor(text.length / 5);
  const walk = (value, key = '', holder = {}) => {
    if (value == null || UNREAD.test(key)) return 0;
    // Of these, the AI SDK's providers give the model only the encrypted reasoning.
    if (key === 'providerOptions') {
      const fields = Object.values(value).flatMap(Object.entries);
      return walk(Object.fromEntries(fields.filter(([field]) => ENCRYPTED.test(field))));
    }
    if (typeof value === 'string') {
      const file = files.get(value.replace(/^data:[^,]*,/, ''));
      if (file) return file.pages ? file.pages * rules.page : rules.image(file);
      if (BLANK_SCREEN.test(value)) return 2;
      if (ENCRYPTED.test(key) || holder.type === 'redacted_thinking') return hidden(value);
      return count(value);
    }
    if (key === 'response' && typeof (value.output ?? value.error) === 'string') return unescaped(value, count);
    if (key === 'response') return count('{"output":}') + count(JSON.stringify(value.output ?? value.error));
    if (AS_JSON.test(key) && holder.type !== 'content') return count(JSON.stringify(value));
    if (value.type === 'thinking') return Math.max(walk(value.thinking), hidden(value.signature ?? ''));
    if (value.type === 'reasoning') {
      const { type: _type, text, summary, ...rest } = value;
      return Math.max(walk(text ?? summary), walk(rest));
    }
    const name = value.type === 'tool-call' ? count(value.toolName) : 0;
    return Object.entries(value).reduce((sum, [field, inner]) => sum + walk(inner, field, value), name);
  };

  const { config = {} } = request;
  const system = [request.system ?? config.systemInstruction ?? []].flat();
  const messages = request.messages ?? request.input ?? request.contents;
  // An item of the Responses API that is a call or reasoning belongs to the message of its reply.
  const turns =
    messages.filter(({ role, type }) => role ?? type.endsWith('_output')).length + Math.min(1, system.length);
  let tokens = turns * rules.message + walk(system) + walk(messages);

  const listed = config.tools?.[0].functionDeclarations ?? request.tools ?? [];
  const tools = Array.isArray(listed) ? listed : Object.entries(listed).map(([name, tool]) => ({ name, ...tool }));
  for (const tool of tools.map((one) => one.function ?? one)) {
    const parameters =
      tool.parameters ?? tool.input_schema ?? tool.parametersJsonSchema ?? tool.inputSchema?.jsonSchema;
    tokens += count(JSON.stringify({ name: tool.name, description: tool.description, parameters }));
  }
  if (tools.length > 0) tokens += toolCost ?? rules.tools;

  const format = request.response_format?.json_schema ?? request.text?.format ?? request.output_config?.format;
  const schema = format?.schema ?? config.responseJsonSchema ?? request.outputFormat?.schema;
  return tokens + (schema ? count(JSON.stringify(schema)) : 0);
}
