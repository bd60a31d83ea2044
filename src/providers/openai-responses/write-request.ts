import { carriedBy } from '../../model/messages/carried.js';
import type { ReasoningPart, Role, TextPart, ToolCallPart } from '../../model/messages/messages.js';
import { schemaFormat, systemRole, TOOL_NAMES, takesCacheMark } from '../openai-shared/write-fields.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  type Rendered,
  refuseFor,
  storedFields,
  stringOption,
  unsupportedPart,
} from '../writing/api-rules.js';
import { pairResults } from '../writing/call-ids.js';
import { checkToolName } from '../writing/check-tools.js';
import { leaveOut } from '../writing/drop-unsupported.js';
import { prepare } from '../writing/prepare.js';
import { prepareTools } from '../writing/prepare-tools.js';
import type { RequestOptions } from '../writing/request-options.js';
import { adoptFromSdk } from './from-ai-sdk.js';
import type { Item, OpenAIResponsesRequest, Phase } from './request-types.js';
import { idAndStatusOf, stringIfPlainText, toInput } from './write-input.js';
import { toCallItem, toOutputItems } from './write-tool-item.js';

const RULES: ApiRules = {
  id: 'openai-responses',
  name: "OpenAI's Responses API",
  toolNames: TOOL_NAMES,
  adopt: adoptFromSdk,
  writePart: (part, role, refuse) =>
    role === 'system' || role === 'user' ? toInput(part, refuse) : addPart([], part, role, undefined, refuse),
  takesReasoning: (part) => ['itemId', 'reasoningEncryptedContent'].some((name) => stringOption(part, 'openai', name)),
};

type Calls = ReadonlyMap<PreparedPart, ToolCallPart>;

/**
 * The fields of a request to OpenAI's Responses API.
 * @example openai.responses.create({ model, ...toOpenAIResponses(await renderWithMeta(prompt)) })
 */
export function toOpenAIResponses(result: Rendered, options: RequestOptions = {}): OpenAIResponsesRequest {
  const messages = prepare(result, options.cacheBreakpoints ? { ...RULES, takesCacheMark } : RULES, options);
  const calls = pairResults(messages);
  const input = messages.flatMap((message, at) => toItems(message, messages[at + 1]?.role, calls, options));
  const request: OpenAIResponsesRequest = { input };
  const tools = prepareTools(result, RULES, options).map(({ named, parameters, fields }) =>
    // Without `strict: false`, this API may make every parameter required.
    fields.format
      ? { type: 'custom', ...named, ...fields }
      : { type: 'function', ...named, parameters, strict: false, ...fields },
  );
  if (tools.length > 0) request.tools = tools as NonNullable<OpenAIResponsesRequest['tools']>;
  if (result.outputSchema) {
    request.text = { format: { type: 'json_schema', ...schemaFormat(result.outputSchema, refuseFor(RULES), options) } };
  }
  return request;
}

function toItems(message: PreparedMessage, nextRole: Role | undefined, calls: Calls, options: RequestOptions): Item[] {
  const refuse = refuseFor(RULES, message.index, true);
  const { role, parts } = message;
  if (role === 'user' || (role === 'system' && carriedBy(parts[0]!)?.place !== 'message')) {
    const content = parts.map((part) => toInput(part, refuse));
    const fields = storedFields(message, 'openai');
    // A message with a `status` is of the kind whose content must be a list.
    return [
      {
        ...fields,
        role: role === 'user' ? role : systemRole(message),
        content: fields?.status ? content : stringIfPlainText(content),
      },
    ];
  }
  const items: Item[] = [];
  for (const part of parts) addPart(items, part, role, calls.get(part), refuse);
  if (nextRole === 'assistant') return items;
  const end = items.findLastIndex((item) => !('type' in item && item.type === 'reasoning' && item.id)) + 1;
  if (end < items.length) {
    // The API answers that it "was provided without its required following item".
    const refusal = refuse(
      'it ends in reasoning, without the message or call that followed it',
      "Store every item of a response's output, give <Messages> the prop `repair`, or pass { dropReasoning: true } to send no reasoning.",
    );
    leaveOut({}, refusal, options);
  }
  return items.slice(0, end);
}

function addPart(items: Item[], part: PreparedPart, role: Role, call: ToolCallPart | undefined, refuse: Refuse): void {
  const carried = carriedBy(part);
  if (carried?.place === 'message') items.push({ ...carried.block } as Item);
  else if (part.type === 'text') addText(items, part);
  else if (part.type === 'reasoning') addReasoning(items, part);
  else if (part.type === 'tool-call') {
    if (!part.providerExecuted && !stringOption(part, 'openai', 'itemType'))
      checkToolName(part.toolName, RULES, refuse);
    items.push(toCallItem(part, refuse));
  } else if (part.type === 'tool-result' && (role === 'tool' || stringOption(call ?? part, 'openai', 'itemType'))) {
    items.push(...toOutputItems(part, call, refuse));
  } else throw unsupportedPart(part, role, refuse);
}

function addText(items: Item[], part: TextPart): void {
  const { id, status = 'completed' } = idAndStatusOf(part);
  const phase = stringOption(part, 'openai', 'phase') as Phase | undefined;
  const block = carriedBy(part)?.block;
  if (id === undefined) {
    if (part.text)
      items.push({ role: 'assistant', content: block ? ([block] as never) : part.text, ...(phase && { phase }) });
    return;
  }
  const { annotations = [], refusal } = part.providerOptions!.openai!;
  const text = {
    ...storedFields(part, 'openai'),
    type: 'output_text',
    text: part.text,
    annotations: annotations as never[],
  } as const;
  const piece =
    (block as typeof text | undefined) ?? (refusal ? ({ type: 'refusal', refusal: part.text } as const) : text);
  const last = items.at(-1);
  if (last && 'status' in last && last.type === 'message' && last.id === id) last.content.push(piece);
  else {
    const fields = storedFields(part, 'openai', 'messageFields');
    items.push({
      ...fields,
      type: 'message',
      role: 'assistant',
      id,
      status,
      ...(phase && { phase }),
      content: [piece],
    });
  }
}

/** An item's summaries are stored as one part each, and the last of them may be the one with the encrypted text. */
function addReasoning(items: Item[], part: ReasoningPart): void {
  const { id } = idAndStatusOf(part);
  let item = items.at(-1);
  if (!item || !('summary' in item) || !id || item.id !== id) {
    item = {
      ...storedFields(part, 'openai'),
      ...(idAndStatusOf(part) as { id: string }),
      type: 'reasoning',
      summary: [],
    };
    items.push(item);
  }
  if (part.text) item.summary.push({ type: 'summary_text', text: part.text });
  const encrypted = stringOption(part, 'openai', 'reasoningEncryptedContent');
  if (encrypted) item.encrypted_content = encrypted;
}
