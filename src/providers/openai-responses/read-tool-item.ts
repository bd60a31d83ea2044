// Calls other than a function's, and their outputs: shell, apply_patch, custom tools, and kinds yet to come.
// All are told by their `call_id`, so that a budget can keep each pair together.

import type { MessagePart, ToolResultPart } from '../../model/messages/messages.js';
import type { CallLog } from '../reading/call-log.js';
import type { Draft } from '../reading/draft.js';
import { type ContentReader, type StoredObject, withProviderOptions } from '../reading/stored-fields.js';
import { toToolOutput, toToolResult } from '../reading/tool-result.js';

/** The fields of a call that say where it runs and who made it, and are not what the model asks of the tool. */
const NOT_INPUT = /^(name|caller|namespace|async|environment|execution|fingerprint|pending_safety_checks)$/;

/** The names under which xAI's searches call its own tools, as @ai-sdk/xai lists them. */
const XAI_TOOLS =
  /^(x_(user|keyword|semantic)_search|x_thread_fetch|view_x_video|view_image|browse_page|web_search(_with_snippets)?)$/;

/** Reads a call or its output. Returns nothing for an item that is neither. */
export function readToolItem(item: StoredObject, readContent: ContentReader, calls: CallLog): Draft | undefined {
  const { type, id, status, call_id, ...rest } = item;
  // The SDK's type for this one output names its call by `id` alone.
  const isById = type === 'local_shell_call_output' && call_id == null;
  const toolCallId = isById ? (calls.findItem(id)?.toolCallId ?? id) : call_id;
  if (typeof type !== 'string' || typeof toolCallId !== 'string') return undefined;
  const withItem = (part: MessagePart, options: StoredObject): MessagePart =>
    withProviderOptions(part, { openai: { itemType: type, itemId: id, status, ...options } });
  if (!/_(output|result)$/.test(type)) {
    const entries = Object.entries(rest);
    const input = Object.fromEntries(entries.filter(([name]) => !NOT_INPUT.test(name)));
    const fields = { ...Object.fromEntries(entries.filter(([name]) => NOT_INPUT.test(name))), call_id };
    const toolName = typeof item.name === 'string' ? item.name : type.replace(/_call$/, '');
    const call = {
      type: 'tool-call',
      toolCallId,
      toolName,
      input,
      ...(isRunByServer(item) && { providerExecuted: true }),
    } as const;
    return { role: 'assistant', parts: [withItem(call, { fields })] };
  }
  const outputField = ['output', 'result', 'tools'].find((name) => rest[name]);
  const isFailure = status === 'failed';
  const result = readOutput(item, outputField, toolCallId, isFailure, readContent);
  const { [outputField ?? '']: _output, ...fields } = rest;
  const isHosted =
    calls.find(toolCallId)?.providerExecuted ?? (type === 'program_output' || item.execution === 'server');
  return {
    role: isHosted ? 'assistant' : 'tool',
    parts: [withItem(result, { outputField, fields, isById: isById || undefined })],
  };
}

/** Whether an item's id is xAI's, which has a UUID where OpenAI's has only hex digits. */
export function isXaiId(id: unknown): boolean {
  return /^[a-z]+_[\da-f]{8}(-[\da-f]{4}){3}-/.test(String(id));
}

function isRunByServer({ type, execution, environment, name, id, call_id }: StoredObject): boolean {
  const isInContainer = /^container/.test(String((environment as StoredObject | null | undefined)?.type));
  // The tools that xAI runs look like the application's own but for their ids, and have no output.
  const isXais = /^(xs_call|$)/.test(String(call_id)) || (isXaiId(id) && XAI_TOOLS.test(String(name)));
  return type === 'program' || execution === 'server' || isInContainer || isXais;
}

function readOutput(
  item: StoredObject,
  field: string | undefined,
  toolCallId: string,
  isFailure: boolean,
  readContent: ContentReader,
): ToolResultPart {
  const value = field ? item[field] : '';
  if (field && item.type === 'custom_tool_call_output') {
    return toToolResult(toolCallId, readContent(item, field, 'openai-responses'), isFailure);
  }
  const screenshot = value as StoredObject;
  if (screenshot.type === 'computer_screenshot' && (screenshot.image_url ?? screenshot.file_id)) {
    return toToolResult(toolCallId, readContent({ parts: [{ ...screenshot, type: 'input_image' }] }, 'parts'), false);
  }
  // Each piece of a shell's output names its author too, which the API does not take back.
  const sent =
    item.type === 'shell_call_output' && Array.isArray(value)
      ? value.map(({ created_by: _author, ...piece }) => piece)
      : value;
  return { type: 'tool-result', toolCallId, toolName: '', output: toToolOutput(sent, isFailure) };
}
