import { isPlainObject } from '../../model/values/value-text.js';
import type { StoredObject } from '../reading/stored-fields.js';

const CONVERSE_BLOCKS = ['text', 'image', 'document', 'toolUse', 'toolResult', 'reasoningContent', 'cachePoint'];

/** The types of `Step` in @google/genai, but for `function_call`, which the Responses API has too. */
const INTERACTION_STEPS =
  /^(user_input|model_output|thought|(function|file_search)_result|(code_execution|google_maps|google_search|mcp_server_tool|processing|retrieval|url_context)_(call|result))$/;

/** Formats that are not read: how to recognise each, and how to convert it. */
const FORMATS: [name: string, matches: (stored: StoredObject) => boolean, fix: string][] = [
  [
    "a log's record, with its content in `payload`",
    (stored) => stored.role == null && stored.call_id == null && isPlainObject(stored.payload),
    'Pass the `payload` of each record that holds a message.',
  ],
  [
    "a log's record, with its content in `message`",
    (stored) => stored.role == null && isPlainObject(stored.message) && 'role' in stored.message,
    'Pass the `message` of each record.',
  ],
  [
    "a step of Gemini's Interactions API",
    ({ type }) => typeof type === 'string' && INTERACTION_STEPS.test(type),
    "Give `user_input` as { role: 'user', content } and `model_output` as { role: 'assistant', content }, or store the `contents` of generateContent.",
  ],
  [
    'an item of the OpenAI Agents SDK',
    (stored) => stored.role == null && ('callId' in stored || stored.type === 'hosted_tool_call'),
    'Convert it to an item of the Responses API: `callId` is `call_id`, and a `function_call_result` is a `function_call_output` whose `output` is its text.',
  ],
  [
    "a message of LangChain's without its `additional_kwargs`",
    (stored) =>
      stored.role == null &&
      /^(human|ai|system|tool)$/.test(String(stored.type)) &&
      'content' in stored &&
      !('additional_kwargs' in stored || 'response_metadata' in stored),
    'Add `additional_kwargs: {}` to each message, or give it a `role`: \'user\' for the type "human", and \'assistant\' for "ai".',
  ],
  [
    "a message of Mastra's",
    ({ content }) => isPlainObject(content) && content.format === 2,
    "Convert the list with Mastra's `convertMessages(messages).to('AIV5.Model')`.",
  ],
  [
    "a message of Bedrock's Converse API",
    ({ content }) =>
      Array.isArray(content) &&
      content.some(
        (block) => isPlainObject(block) && block.type == null && CONVERSE_BLOCKS.some((key) => key in block),
      ),
    "Give each block a `type`, as Anthropic does: { text } is { type: 'text', text }, `toolUse` is { type: 'tool_use', id, name, input }, and `toolResult` is { type: 'tool_result', tool_use_id, content }.",
  ],
];

/** The name of a value's format and how to convert it, if the format is known and not read. Returns nothing for any other value. */
export function otherFormatOf(stored: StoredObject): { name: string; fix: string } | undefined {
  const format = FORMATS.find(([, matches]) => matches(stored));
  return format && { name: format[0], fix: format[2] };
}
