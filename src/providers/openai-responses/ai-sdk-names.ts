// @ai-sdk/openai keeps the items of built-in tools in a form of its own. The conversions to and from it follow its
// `convert-to-openai-responses-input.ts` and `openai-responses-language-model.ts`.

import type { JsonValue } from '../../model/messages/messages.js';

/** The fields of an item, or of a tool's input or output. */
export type Fields = Record<string, JsonValue | undefined>;

/** The AI SDK does not keep an item's type, but OpenAI begins each id with a sign of it. */
export const TYPES_BY_PREFIX = new Map([
  ['ws', 'web_search_call'],
  ['fs', 'file_search_call'],
  ['ci', 'code_interpreter_call'],
  ['ig', 'image_generation_call'],
  ['mcp', 'mcp_call'],
  ['sh', 'shell_call'],
  ['lsh', 'local_shell_call'],
  ['apc', 'apply_patch_call'],
  ['ctc', 'custom_tool_call'],
  ['tsc', 'tool_search_call'],
]);

/** The fields that the AI SDK has in camel case, by OpenAI's names. */
export const SDK_NAMES = new Map([
  ['timeout_ms', 'timeoutMs'],
  ['max_output_length', 'maxOutputLength'],
  ['working_directory', 'workingDirectory'],
  ['exit_code', 'exitCode'],
  ['container_id', 'containerId'],
  ['server_label', 'serverLabel'],
  ['file_id', 'fileId'],
  ['caller_id', 'callerId'],
  ['open_page', 'openPage'],
  ['find_in_page', 'findInPage'],
]);

/** The same, the other way round. */
export const OWN_NAMES = /* @__PURE__ */ new Map([...SDK_NAMES].map(([own, sdk]) => [sdk, own]));
