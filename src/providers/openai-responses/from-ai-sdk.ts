import { carry } from '../../model/messages/carried.js';
import type { ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import {
  allParts,
  type PreparedMessage,
  type PreparedPart,
  setOptions,
  storedFields,
  stringOption,
} from '../writing/api-rules.js';
import { resultFinder } from '../writing/call-ids.js';
import { renamed } from '../writing/json-values.js';
import { type Fields, OWN_NAMES, TYPES_BY_PREFIX } from './ai-sdk-names.js';

/** Puts what the AI SDK stored in the form that the Responses API's own items are read into. */
export function adoptFromSdk(messages: readonly PreparedMessage[]): void {
  const resultOf = resultFinder(messages);
  // Azure's provider keeps the same fields under its own name.
  for (const part of allParts(messages)) {
    if (part.providerOptions?.azure) setOptions(part, 'openai', part.providerOptions.azure);
  }
  for (const message of messages) {
    message.parts = message.parts.map((part) => (part.type === 'tool-call' ? adoptCall(part, resultOf(part)) : part));
  }
}

function adoptCall(call: ToolCallPart, result: PreparedPart<ToolResultPart> | undefined): PreparedPart {
  const { itemType, namespace, async, caller, chatType } = call.providerOptions?.openai ?? {};
  if (itemType) return call;
  if (call.providerExecuted && isPlainObject(call.input) && 'fingerprint' in call.input)
    return adoptProgram(call, result);
  const madeBy = caller && { caller: renamed(caller, OWN_NAMES) };
  if (madeBy && result) setOptions(result, 'openai', { fields: { ...madeBy, ...storedFields(result, 'openai') } });
  const fields = {
    ...(namespace && { namespace }),
    ...(async != null && { async }),
    ...madeBy,
    ...storedFields(call, 'openai'),
  };
  const id = stringOption(call, 'openai', 'itemId') ?? (call.providerExecuted ? call.toolCallId : '');
  const type = chatType === 'custom' ? 'custom_tool_call' : TYPES_BY_PREFIX.get(id.split('_')[0]!);
  const input = renamed(call.input, OWN_NAMES) as Fields;
  const output = (result?.output.type === 'json' ? renamed(result.output.value, OWN_NAMES) : undefined) as
    | Fields
    | undefined;
  if (!type) {
    if (namespace || async != null || caller) setOptions(call, 'openai', { fields });
    return call;
  }
  if (id === call.toolCallId && !/shell|tool_search/.test(type)) {
    if (!result || !isPlainObject(output)) return call;
    // One item holds both.
    result.isLeftOut = true;
    return carry(
      'openai-responses',
      { ...hostedFields(type, input, output), type, id, status: 'completed' },
      { place: 'message' },
    );
  }
  const isCustom = type === 'custom_tool_call';
  const isSearch = type === 'tool_search_call';
  const execution = isSearch && { execution: call.providerExecuted ? 'server' : 'client' };
  const { callId: _callId, call_id: _id, ...ownInput } = isCustom ? {} : isSearch ? (call.input as Fields) : input;
  call.input = isCustom ? (chatType ? call.input : { input: call.input }) : ownInput;
  const status = isCustom ? undefined : 'completed';
  const call_id = isSearch && call.providerExecuted ? null : call.toolCallId;
  setOptions(call, 'openai', {
    itemType: type,
    status,
    fields: { ...fields, ...execution, ...(isCustom && { name: call.toolName }), call_id },
  });
  if (result?.output.type === 'json' && isPlainObject(output) && !isCustom) {
    const value = isSearch ? (result.output.value as Fields).tools : output.output;
    result.output = typeof value === 'object' ? { type: 'json', value } : { type: 'text', value: String(value ?? '') };
    setOptions(result, 'openai', { status: output.status });
  }
  return call;
}

/** Version 7 of the AI SDK keeps a program as a call of its tool `programmatic_tool_calling`. */
function adoptProgram(call: ToolCallPart, result: ToolResultPart | undefined): ToolCallPart {
  setOptions(call, 'openai', { itemType: 'program', fields: { call_id: call.toolCallId } });
  if (result?.output.type !== 'json' || !isPlainObject(result.output.value)) return call;
  const { result: value, status } = result.output.value;
  result.output = { type: 'text', value: String(value) };
  setOptions(result, 'openai', { itemType: 'program_output', outputField: 'result', status });
  return call;
}

function hostedFields(type: string, input: Fields, output: Fields): Fields {
  if (type !== 'web_search_call') return type === 'mcp_call' ? output : { ...input, ...output };
  const action = (output.action ?? { type: 'search' }) as Fields;
  return {
    action: {
      ...action,
      type: OWN_NAMES.get(String(action.type)) ?? action.type,
      ...(output.sources && { sources: output.sources }),
    },
  };
}
