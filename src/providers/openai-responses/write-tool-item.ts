// Calls and their outputs. The shape of each kind is that of `ResponseInputItem` in OpenAI's SDK.

import type { ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import { resultCaption } from '../../model/messages/placeholder.js';
import { argumentsText, breakpointOf } from '../openai-shared/write-fields.js';
import { type PreparedPart, type Refuse, storedFields, stringOption, unsupportedPart } from '../writing/api-rules.js';
import { isFailure, outputContent } from '../writing/tool-output.js';
import type { InputPart, Item } from './request-types.js';
import { idAndStatusOf, stringIfPlainText, toInput } from './write-input.js';

/** One white pixel, for a computer's output whose screenshot is gone. That item has no other content. */
const BLANK_SCREEN =
  'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg==';

/** A call as an item of the type that it came in, or else as a function's. */
export function toCallItem(call: ToolCallPart, refuse: Refuse): Item {
  const type = stringOption(call, 'openai', 'itemType');
  const stored = { ...storedFields(call, 'openai'), ...idAndStatusOf(call) };
  const call_id = call.toolCallId;
  if (type) return { ...(call.input as object), ...stored, ...(!call.providerExecuted && { call_id }), type } as Item;
  if (call.providerExecuted) throw unsupportedPart(call, 'assistant', refuse);
  return { ...stored, type: 'function_call', call_id, name: call.toolName, arguments: argumentsText(call) };
}

/**
 * A result as the item that answers its call. It is built from `output`, which a budget may have replaced by a text.
 * Where the item has no place for text, a message with the text follows it.
 */
export function toOutputItems(
  result: PreparedPart<ToolResultPart>,
  call: ToolCallPart | undefined,
  refuse: Refuse,
): Item[] {
  const callType = (call && stringOption(call, 'openai', 'itemType')) ?? 'function_call';
  const storedType = stringOption(result, 'openai', 'itemType');
  const type = storedType ?? (callType === 'tool_search_call' ? 'tool_search_output' : `${callType}_output`);
  const { id, status } = idAndStatusOf(result);
  const isById = result.providerOptions?.openai?.isById;
  // The AI SDK copies a call's item id to its result, and two items must not share one.
  const isCallsId = !isById && (id?.startsWith('fc_') || (id && call && id === idAndStatusOf(call).id));
  const head = { ...storedFields(result, 'openai'), ...(id && !isCallsId && { id }), ...(status && { status }), type };
  const call_id = call && storedFields(call, 'openai')?.call_id === null ? null : result.toolCallId;
  const item = (fields: object): Item => ({ ...head, ...(!isById && { call_id }), ...fields }) as Item;
  if (type === 'function_call_output' || type === 'custom_tool_call_output') {
    return [item({ output: stringIfPlainText(toInputs(result, refuse)) })];
  }
  const { output } = result;
  const json = output.type === 'json' || output.type === 'error-json' ? output.value : undefined;
  const content = outputContent(output);
  const text =
    typeof content === 'string' ? content : content.map((part) => (part.type === 'text' ? part.text : '')).join('\n');
  const note: Item[] = text ? [{ role: 'user', content: resultCaption(result.toolCallId) + text }] : [];
  const failed = isFailure(result);
  switch (type) {
    case 'shell_call_output': {
      const outcome = { type: 'exit', exit_code: failed ? 1 : 0 };
      return [
        item({
          output: Array.isArray(json) ? json : [{ stdout: failed ? '' : text, stderr: failed ? text : '', outcome }],
        }),
      ];
    }
    case 'local_shell_call_output':
      return [item({ output: text, ...(!storedType && { id: result.toolCallId }) })];
    case 'apply_patch_call_output':
      return [item({ status: status ?? (failed ? 'failed' : 'completed'), ...(text && { output: text }) })];
    case 'tool_search_output': {
      const execution = !storedType && { execution: call?.providerExecuted ? 'server' : 'client' };
      return Array.isArray(json) ? [item({ ...execution, tools: json })] : [item({ ...execution, tools: [] }), ...note];
    }
    case 'computer_call_output': {
      if (json && storedType) return [item({ output: json })];
      const image = toInputs(result, refuse).find((part) => part.type === 'input_image');
      const source = image?.file_id ? { file_id: image.file_id } : { image_url: image?.image_url ?? BLANK_SCREEN };
      const detail = output.type === 'content' && output.value[0]?.providerOptions?.openai?.imageDetail;
      return [item({ output: { type: 'computer_screenshot', ...source, ...(detail && { detail }) } }), ...note];
    }
    default: {
      const field = stringOption(result, 'openai', 'outputField');
      return [item(field || text ? { [field ?? 'output']: json ?? text } : {})];
    }
  }
}

function toInputs(result: PreparedPart<ToolResultPart>, refuse: Refuse): InputPart[] {
  const parts = asParts(outputContent(result.output));
  const inputs = parts.map((part) => toInput(part, refuse));
  Object.assign(inputs.at(-1)!, breakpointOf(result));
  return inputs;
}
