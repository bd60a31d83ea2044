import { carry } from '../../model/messages/carried.js';
import type { ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import {
  type OptionsHolder,
  type PreparedMessage,
  setOptions,
  storedFields,
  stringOption,
} from '../writing/api-rules.js';
import { resultFinder } from '../writing/call-ids.js';
import { parsedIfJson, renamed } from '../writing/json-values.js';
import { OWN_NAMES, SERVER_TOOLS, SHARED_FIELDS, SUBTOOLS } from './ai-sdk-names.js';

/** Puts what the AI SDK stored in the form that Anthropic's own blocks are read into. */
export function adoptFromSdk(messages: readonly PreparedMessage[]): void {
  const resultOf = resultFinder(messages);
  for (const message of messages) {
    if (message.role === 'system') adoptSystemOptions(message);
    for (const part of message.parts) {
      const options = part.providerOptions?.anthropic;
      if (part.type === 'tool-call' && part.providerExecuted && !options?.blockType)
        adoptServerCall(part, resultOf(part));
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
  // A UI message keeps a provider's error as text.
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

function addFields(holder: OptionsHolder, fields: object): void {
  if (Object.keys(fields).length)
    setOptions(holder, 'anthropic', { fields: { ...fields, ...storedFields(holder, 'anthropic') } });
}
