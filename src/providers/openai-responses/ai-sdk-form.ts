// @ai-sdk/openai keeps the items of built-in tools in a form of its own. Both conversions follow its
// `convert-to-openai-responses-input.ts` and `openai-responses-language-model.ts`.

import { type Carried, carriedBy, carry } from '../../model/messages/carried.js';
import type { JsonValue, MessagePart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import {
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  setOptions,
  storedFields,
  stringOption,
} from '../writing/api-rules.js';
import { pairResults } from '../writing/call-ids.js';
import { toOutputItems } from './write-tool-item.js';

type Fields = Record<string, JsonValue | undefined>;

/** The AI SDK does not keep an item's type, but OpenAI begins each id with a sign of it. */
const TYPES_BY_PREFIX = new Map([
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
const SDK_NAMES = new Map([
  ['timeout_ms', 'timeoutMs'],
  ['max_output_length', 'maxOutputLength'],
  ['working_directory', 'workingDirectory'],
  ['exit_code', 'exitCode'],
  ['container_id', 'containerId'],
  ['server_label', 'serverLabel'],
  ['file_id', 'fileId'],
  ['open_page', 'openPage'],
  ['find_in_page', 'findInPage'],
]);
const OWN_NAMES = /* @__PURE__ */ new Map([...SDK_NAMES].map(([own, sdk]) => [sdk, own]));

/** Puts what the AI SDK stored in the form that the Responses API's own items are read into. */
export function adoptFromSdk(messages: readonly PreparedMessage[]): void {
  const results = new Map([...pairResults(messages)].map(([result, call]) => [call, result]));
  // Azure's provider keeps the same fields under its own name.
  for (const part of messages.flatMap(({ parts }) => parts)) {
    if (part.providerOptions?.azure) setOptions(part, 'openai', part.providerOptions.azure);
  }
  for (const message of messages) {
    message.parts = message.parts.map((part) =>
      part.type === 'tool-call' ? adoptCall(part, results.get(part)) : part,
    );
  }
}

function adoptCall(call: ToolCallPart, result: PreparedPart<ToolResultPart> | undefined): PreparedPart {
  const { itemType, namespace, async, chatType } = call.providerOptions?.openai ?? {};
  if (itemType) return call;
  const fields = { ...(namespace && { namespace }), ...(async != null && { async }), ...storedFields(call, 'openai') };
  const id = stringOption(call, 'openai', 'itemId') ?? (call.providerExecuted ? call.toolCallId : '');
  const type = chatType === 'custom' ? 'custom_tool_call' : TYPES_BY_PREFIX.get(id.split('_')[0]!);
  const input = renamed(call.input, OWN_NAMES) as Fields;
  const output = (result?.output.type === 'json' ? renamed(result.output.value, OWN_NAMES) : undefined) as
    | Fields
    | undefined;
  if (!type) {
    if (namespace || async != null) setOptions(call, 'openai', { fields });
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

/** Whether the AI SDK has a form for one of the Responses API's carried items. */
export function hasSdkForm({ block }: Carried): boolean {
  return block.type === 'image_generation_call' || block.type === 'mcp_list_tools';
}

/** What the AI SDK would have stored for a part that was read from the Responses API's items. */
export function toSdkParts(given: PreparedPart, call: ToolCallPart | undefined, refuse: Refuse): MessagePart[] {
  const part = { ...given };
  const carried = carriedBy(part);
  if (carried?.api === 'openai-responses') return hostedToSdk(carried.block as Fields);
  if (part.type === 'tool-result') return [call ? resultToSdk(part, call, refuse) : part];
  if (part.type !== 'tool-call') return [part];
  const type = stringOption(part, 'openai', 'itemType');
  const { namespace, async, call_id } = storedFields(part, 'openai') ?? {};
  if (namespace || async != null) setOptions(part, 'openai', { namespace, async });
  if (!type) return [part];
  const input = part.input as Fields;
  if (call_id === undefined) return hostedToSdk({ ...input, type, id: part.toolCallId });
  if (part.providerExecuted || ![...TYPES_BY_PREFIX.values()].includes(type)) {
    throw refuse(`OpenAI's \`${type}\` has no form here`, 'Send this history with toOpenAIResponses.');
  }
  setOptions(part, 'openai', { itemType: undefined, fields: undefined });
  if (type === 'custom_tool_call') return [{ ...part, input: input.input }];
  if (type === 'tool_search_call') return [{ ...part, input: { ...input, call_id } }];
  if (type === 'apply_patch_call') return [{ ...part, input: { callId: call_id, ...input } }];
  const action = Object.entries(renamed(input.action, SDK_NAMES) ?? {}).filter(([, value]) => value !== null);
  return [{ ...part, input: { action: Object.fromEntries(action) } }];
}

/** The AI SDK sends a result in its call's own kind of item only if it is JSON of the tool's shape. */
function resultToSdk(result: ToolResultPart, call: ToolCallPart, refuse: Refuse): ToolResultPart {
  const type = stringOption(call, 'openai', 'itemType');
  if (!type || type === 'custom_tool_call') return result;
  const [item, note] = toOutputItems(result, call, refuse) as unknown as Fields[];
  const { output, status, tools } = item!;
  const value = tools
    ? { tools, ...(note && { note: note.content }) }
    : { ...(type === 'apply_patch_call' && { status }), output: renamed(output ?? undefined, SDK_NAMES) };
  const converted: ToolResultPart = { ...result, output: { type: 'json', value } };
  setOptions(converted, 'openai', {
    itemType: undefined,
    outputField: undefined,
    fields: undefined,
    isById: undefined,
  });
  return converted;
}

/** The AI SDK sends a reference to the item where OpenAI stores responses, and otherwise rebuilds it or warns. */
function hostedToSdk({ type, id, status: _status, ...fields }: Fields): MessagePart[] {
  const toolName = type === 'mcp_call' ? `mcp.${fields.name}` : String(type).replace(/_call$/, '');
  const call = { toolCallId: String(id), toolName };
  const { code, containerId, action, ...rest } = renamed(fields, SDK_NAMES) as Fields;
  const { sources, ...search } = (action ?? {}) as Fields;
  const searched = action && {
    action: { ...search, type: SDK_NAMES.get(String(search.type)) ?? search.type },
    ...(sources && { sources }),
  };
  const value = { ...(type === 'mcp_call' && { type: 'call' }), ...rest, ...(searched as object | undefined) };
  return [
    {
      type: 'tool-call',
      ...call,
      input: containerId === undefined ? {} : { code, containerId },
      providerExecuted: true,
    },
    { type: 'tool-result', ...call, output: { type: 'json', value } },
  ];
}

/** Renames fields at any depth, but not within those that hold an application's own data. */
function renamed(value: unknown, names: ReadonlyMap<string, string>): JsonValue {
  if (Array.isArray(value)) return value.map((item) => renamed(item, names));
  if (!isPlainObject(value)) return value as JsonValue;
  const entries = Object.entries(value).map(([name, inner]) => [
    names.get(name) ?? name,
    /^(env|attributes|tools)$/.test(name) ? inner : renamed(inner, names),
  ]);
  return Object.fromEntries(entries);
}
