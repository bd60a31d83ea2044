import { type Carried, carriedBy } from '../../model/messages/carried.js';
import type { JsonValue, MessagePart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { type PreparedPart, type Refuse, setOptions, storedFields, stringOption } from '../writing/api-rules.js';
import { renamed } from '../writing/json-values.js';
import { isRunning } from '../writing/tool-output.js';
import { SDK_NAMES, SERVER_TOOLS, SHARED_FIELDS, SUBTOOLS } from './ai-sdk-names.js';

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

/** The fields of a stored block that the AI SDK cannot send. */
export function fieldsLostInSdk(part: PreparedPart): string[] {
  const known = [
    ...SHARED_FIELDS,
    'caller',
    'toolset_name',
    'server_name',
    'is_error',
    ...(isRunning(part) ? [] : ['status']),
  ];
  const lost = Object.keys(storedFields(part, 'anthropic') ?? {}).filter((name) => !known.includes(name));
  const isHosted = part.type === 'tool-result' && stringOption(part, 'anthropic', 'blockType');
  const content = isHosted && part.output.type === 'json' && part.output.value;
  return isPlainObject(content) && content.error_message ? [...lost, 'error_message'] : lost;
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
