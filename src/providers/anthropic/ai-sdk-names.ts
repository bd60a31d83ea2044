// @ai-sdk/anthropic keeps some blocks in a form of its own. The conversions to and from it follow its
// `convert-to-anthropic-messages-prompt.ts` and `anthropic-messages-language-model.ts`.

/** The fields that the AI SDK has in camel case, by Anthropic's names. */
export const SDK_NAMES = new Map([
  ['page_age', 'pageAge'],
  ['encrypted_content', 'encryptedContent'],
  ['retrieved_at', 'retrievedAt'],
  ['media_type', 'mediaType'],
  ['error_code', 'errorCode'],
  ['tool_name', 'toolName'],
  ['tool_id', 'toolId'],
  ['stop_reason', 'stopReason'],
]);

/** The same, the other way round. */
export const OWN_NAMES = /* @__PURE__ */ new Map([...SDK_NAMES].map(([own, sdk]) => [sdk, own]));

/** The tools that Anthropic runs and the AI SDK knows. */
export const SERVER_TOOLS =
  /^(web_search|web_fetch|(bash_|text_editor_)?code_execution|tool_search_tool_(regex|bm25)|advisor)$/;

/** The parts of code execution, which the AI SDK presents as one tool whose input has a `type`. */
export const SUBTOOLS = /^(bash|text_editor)_code_execution$/;

/** The fields of a block that the AI SDK reads under the same names. */
export const SHARED_FIELDS = ['citations', 'title', 'context'];
