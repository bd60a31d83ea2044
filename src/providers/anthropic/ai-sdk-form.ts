// @ai-sdk/anthropic keeps some blocks in a form of its own. Both conversions follow its
// `convert-to-anthropic-messages-prompt.ts` and `anthropic-messages-language-model.ts`.

import { type Carried, carriedBy, carry } from '../../model/messages/carried.js';
import type { JsonValue, MessagePart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import {
  type OptionsHolder,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  setOptions,
  storedFields,
  stringOption,
} from '../writing/api-rules.js';
import { pairResults } from '../writing/call-ids.js';

/** The fields that the AI SDK has in camel case, by Anthropic's names. */
const SDK_NAMES = new Map([
  ['page_age', 'pageAge'],
  ['encrypted_content', 'encryptedContent'],
  ['retrieved_at', 'retrievedAt'],
  ['media_type', 'mediaType'],
  ['error_code', 'errorCode'],
  ['tool_name', 'toolName'],
  ['tool_id', 'toolId'],
]);
const OWN_NAMES = /* @__PURE__ */ new Map([...SDK_NAMES].map(([own, sdk]) => [sdk, own]));

/** The tools that Anthropic runs and the AI SDK knows. */
const SERVER_TOOLS =
  /^(web_search|web_fetch|(bash_|text_editor_)?code_execution|tool_search_tool_(regex|bm25)|advisor)$/;

/** The parts of code execution, which the AI SDK presents as one tool whose input has a `type`. */
const SUBTOOLS = /^(bash|text_editor)_code_execution$/;

/** The fields of a block that the AI SDK reads under the same names. */
const SHARED_FIELDS = ['citations', 'title', 'context'];

/** Puts what the AI SDK stored in the form that Anthropic's own blocks are read into. */
export function adoptFromSdk(messages: readonly PreparedMessage[]): void {
  const pairs = pairResults(messages);
  const results = new Map([...pairs].map(([result, call]) => [call, result]));
  for (const message of messages) {
    if (message.role === 'system') adoptSystemOptions(message);
    for (const part of message.parts) {
      const options = part.providerOptions?.anthropic;
      if (part.type === 'tool-call' && part.providerExecuted && !options?.blockType)
        adoptServerCall(part, results.get(part));
      if (!options) continue;
      if (part.type === 'text' && options.type === 'compaction') {
        const block = {
          type: 'compaction',
          content: part.text,
          ...(options.signature && { signature: options.signature }),
        };
        setOptions(part, 'promptree', carry('anthropic', block, { text: part.text }).providerOptions!.promptree);
      }
      const { caller, toolsetName } = options;
      const shared = SHARED_FIELDS.filter((name) => options[name] != null).map((name) => [name, options[name]]);
      addFields(part, { ...Object.fromEntries(shared), ...(caller && { caller: renamed(caller, OWN_NAMES) }) });
      if (toolsetName && part.type === 'tool-call' && isPlainObject(part.input)) {
        const { action, ...input } = part.input;
        Object.assign(part, { toolName: action, input });
      }
      if (toolsetName) addFields(part, { toolset_name: toolsetName });
    }
  }
}

function adoptSystemOptions(message: PreparedMessage): void {
  const { clearAt, effort, toolChanges } = message.providerOptions?.anthropic ?? {};
  addFields(message, { ...(clearAt && { clear_at: clearAt }), ...(effort && { output_config: { effort } }) });
  for (const { type, toolName: name } of (Array.isArray(toolChanges) ? toolChanges : []) as Record<string, string>[]) {
    // A tool that is given by value is in the AI SDK's own format.
    message.parts.push(carry(name ? 'anthropic' : 'ai-sdk', { type, tool: { type: 'tool_reference', name } }));
  }
}

function adoptServerCall(call: ToolCallPart, result: ToolResultPart | undefined): void {
  const value = result && 'value' in result.output ? parsedIfJson(result.output.value) : undefined;
  if (stringOption(call, 'anthropic', 'type') === 'mcp-tool-use') {
    setOptions(call, 'anthropic', { blockType: 'mcp_tool_use' });
    addFields(call, { server_name: stringOption(call, 'anthropic', 'serverName') });
    if (result) setOptions(result, 'anthropic', { blockType: 'mcp_tool_result' });
    if (result) addFields(result, { is_error: result.output.type.startsWith('error') });
    return;
  }
  if (!call.toolCallId.startsWith('srvtoolu_') || !isPlainObject(call.input)) return;
  const { type, ...input } = call.input;
  const isCode = SUBTOOLS.test(String(type)) || type === 'programmatic-tool-call';
  const name = isCode ? String(type).replace('programmatic-tool-call', 'code_execution') : serverToolName(call, value);
  if (!name) return;
  Object.assign(call, { toolName: name, ...(isCode && { input }) });
  setOptions(call, 'anthropic', { blockType: 'server_tool_use' });
  if (!result) return;
  const blockType = `${name.replace(/_tool_(regex|bm25)$/, '')}_tool_result`;
  let content = renamed(value, OWN_NAMES);
  if (result.output.type.startsWith('error')) {
    content = { error_code: 'unavailable', ...(isPlainObject(content) && content), type: `${blockType}_error` };
  } else if (name.startsWith('tool_search'))
    content = { type: 'tool_search_tool_search_result', tool_references: content };
  result.output = { type: 'json', value: content };
  setOptions(result, 'anthropic', { blockType });
}

/** An application may give the AI SDK's tool any name. Then its result tells which it was. */
function serverToolName({ toolName, input }: ToolCallPart, result: unknown): string | undefined {
  if (SERVER_TOOLS.test(toolName)) return toolName;
  const type = String(((Array.isArray(result) ? result[0] : result) as { type?: unknown } | undefined)?.type);
  if (/^tool_(reference|search)/.test(type))
    return `tool_search_tool_${'pattern' in (input as object) ? 'regex' : 'bm25'}`;
  return (
    /web_search|web_fetch|code_execution|advisor/.exec(type)?.[0] ?? (Array.isArray(result) ? 'web_search' : undefined)
  );
}

/** Whether the AI SDK has a form for one of Anthropic's carried blocks. */
export function hasSdkForm({ block, place }: Carried): boolean {
  if (place === 'message') return block.role === 'system';
  if (block.type === 'compaction')
    return typeof block.content === 'string' && !block.encrypted_content && !block.tool_changes;
  const isReference = (block.tool as { type?: unknown } | undefined)?.type === 'tool_reference';
  return block.type === 'tool_reference' || (isReference && /^tool_(addition|removal)$/.test(String(block.type)));
}

/** The `providerOptions.anthropic` under which the AI SDK reads a system message's settings. */
export function systemOptionsForSdk(fields: Record<string, unknown>): Record<string, unknown> {
  return { clearAt: fields.clear_at, effort: (fields.output_config as { effort?: unknown } | undefined)?.effort };
}

/** A copy of a part that was read from Anthropic's blocks, as the AI SDK would have stored it. */
export function toSdkPart(given: PreparedPart, refuse: Refuse): MessagePart {
  const part = { ...given };
  const block = carriedBy(part)?.api === 'anthropic' ? carriedBy(part)!.block : undefined;
  if (block && part.type === 'text') return carriedToSdk(part, block);
  const fields = storedFields(part, 'anthropic') ?? {};
  const blockType = stringOption(part, 'anthropic', 'blockType');
  if (!blockType && !storedFields(part, 'anthropic')) return part;
  const shared = SHARED_FIELDS.filter((name) => name in fields).map((name) => [name, fields[name]]);
  const { caller, toolset_name: toolsetName } = fields;
  setOptions(part, 'anthropic', {
    ...Object.fromEntries(shared),
    ...(caller ? { caller: renamed(caller, SDK_NAMES) } : {}),
    toolsetName,
    blockType: undefined,
    fields: undefined,
  });
  if (part.type === 'tool-result') return blockType ? resultToSdk(part, blockType, refuse) : part;
  if (part.type !== 'tool-call') return part;
  const input = part.input as object;
  if (toolsetName) return { ...part, toolName: String(toolsetName), input: { action: part.toolName, ...input } };
  if (blockType === 'mcp_tool_use')
    setOptions(part, 'anthropic', { type: 'mcp-tool-use', serverName: fields.server_name });
  else if (blockType && !SERVER_TOOLS.test(part.toolName)) throw unknownToSdk(part.toolName, refuse);
  else if (blockType && SUBTOOLS.test(part.toolName))
    return { ...part, toolName: 'code_execution', input: { type: part.toolName, ...input } };
  return part;
}

function carriedToSdk(part: PreparedPart & { type: 'text' }, block: Record<string, unknown>): MessagePart {
  setOptions(part, 'promptree', undefined);
  if (block.type === 'compaction') {
    setOptions(part, 'anthropic', { type: 'compaction', signature: block.signature ?? undefined });
    return part;
  }
  const toolChanges = block.tool && [{ type: block.type, toolName: (block.tool as { name: string }).name }];
  setOptions(part, 'anthropic', { ...systemOptionsForSdk(block), toolChanges });
  return { ...part, text: '' };
}

function resultToSdk(result: ToolResultPart, blockType: string, refuse: Refuse): ToolResultPart {
  const content = 'value' in result.output ? (result.output.value as JsonValue) : null;
  const withOutput = (isError: boolean, value: JsonValue, toolName = result.toolName): ToolResultPart => ({
    ...result,
    toolName,
    output: { type: isError ? 'error-json' : 'json', value },
  });
  if (blockType === 'mcp_tool_result') return withOutput(result.output.type.startsWith('error'), content ?? []);
  if (!SERVER_TOOLS.test(result.toolName) || typeof content !== 'object') throw unknownToSdk(blockType, refuse);
  const isError = isPlainObject(content) && String(content.type).endsWith('_error');
  // Results of the two parts of code execution keep Anthropic's own names, errors too.
  if (SUBTOOLS.test(result.toolName)) return withOutput(false, withCodeDefaults(content), 'code_execution');
  if (isError || blockType === 'advisor_tool_result') return withOutput(isError, renamed(content, SDK_NAMES));
  if (blockType === 'code_execution_tool_result') return withOutput(false, content);
  const value = renamed(content, SDK_NAMES) as Record<string, JsonValue>;
  // The AI SDK's schemas want null where Anthropic's types let a field be missing, and in one place the reverse.
  if (Array.isArray(value))
    return withOutput(
      false,
      value.map((page) => ({ pageAge: null, ...page })),
    );
  if (blockType === 'tool_search_tool_result') return withOutput(false, value.tool_references ?? []);
  const { citations, ...document } = value.content as Record<string, JsonValue>;
  return withOutput(false, {
    retrievedAt: null,
    ...value,
    content: { title: null, ...document, ...(citations ? { citations } : {}) },
  });
}

function withCodeDefaults(content: JsonValue): JsonValue {
  const { type } = content as { type?: unknown };
  const names = /view_result$/.test(String(type))
    ? ['num_lines', 'start_line', 'total_lines']
    : /str_replace_result$/.test(String(type))
      ? ['lines', 'new_lines', 'new_start', 'old_lines', 'old_start']
      : [];
  return { ...Object.fromEntries(names.map((name) => [name, null])), ...(content as object) };
}

function unknownToSdk(name: string, refuse: Refuse): Error {
  return refuse(`Anthropic's \`${name}\` has no form here`, 'Send this history with toAnthropic.');
}

function addFields(holder: OptionsHolder, fields: object): void {
  if (Object.keys(fields).length)
    setOptions(holder, 'anthropic', { fields: { ...fields, ...storedFields(holder, 'anthropic') } });
}

function renamed(value: unknown, names: ReadonlyMap<string, string>): JsonValue {
  if (Array.isArray(value)) return value.map((item) => renamed(item, names));
  if (!isPlainObject(value)) return value as JsonValue;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [names.get(name) ?? name, renamed(inner, names)]),
  );
}

/** A UI message keeps a provider's error as text. */
function parsedIfJson(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}
