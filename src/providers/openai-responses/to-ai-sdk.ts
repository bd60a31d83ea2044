import { type Carried, carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { type PreparedPart, type Refuse, setOptions, storedFields, stringOption } from '../writing/api-rules.js';
import { renamed } from '../writing/json-values.js';
import { type Fields, SDK_NAMES, TYPES_BY_PREFIX } from './ai-sdk-names.js';
import { toOutputItems } from './write-tool-item.js';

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
