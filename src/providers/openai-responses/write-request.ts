import type { ReasoningPart, TextPart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import {
  argumentsText,
  breakpointOf,
  fileData,
  imageUrl,
  schemaFormat,
  systemRole,
  TOOL_NAMES,
  takesCacheMark,
} from '../openai-shared/write-fields.js';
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
import { checkMarkCount } from '../writing/cache-marks.js';
import { checkToolName, parametersOf } from '../writing/check-tools.js';
import { isImage, mediaOf } from '../writing/media.js';
import { prepare } from '../writing/prepare.js';
import type { RequestOptions } from '../writing/request-options.js';
import { outputContent } from '../writing/tool-output.js';
import type { InputPart, Item, OpenAIResponsesRequest, Phase, Status } from './request-types.js';

const RULES: ApiRules = {
  name: "OpenAI's Responses API",
  toolNames: TOOL_NAMES,
  takesReasoning: (part) => stringOption(part, 'openai', 'itemId') !== undefined,
};

const MAX_CALL_ID = 64;

/**
 * The fields of a request to OpenAI's Responses API.
 * @example openai.responses.create({ model, ...toOpenAIResponses(await renderWithMeta(prompt)) })
 */
export function toOpenAIResponses(result: Rendered, options: RequestOptions = {}): OpenAIResponsesRequest {
  const messages = prepare(result, options.cacheBreakpoints ? { ...RULES, takesCacheMark } : RULES, options);
  checkMarkCount(messages, RULES);
  const request: OpenAIResponsesRequest = { input: messages.flatMap((message) => toItems(message, options)) };
  if (result.tools?.length) {
    // Left to itself this API may make every parameter required.
    request.tools = result.tools.map((tool) => ({
      type: 'function',
      ...tool,
      parameters: parametersOf(tool),
      strict: false,
    }));
  }
  if (result.outputSchema) {
    request.text = { format: { type: 'json_schema', ...schemaFormat(result.outputSchema, refuseFor(RULES)) } };
  }
  return request;
}

function toItems(message: PreparedMessage, options: RequestOptions): Item[] {
  const refuse = refuseFor(RULES, message.index);
  const { role, parts } = message;
  if (role === 'system' || role === 'user') {
    const content = stringIfPlainText(parts.map((part) => toInput(part, refuse)));
    return [{ role: role === 'user' ? role : systemRole(message), content }];
  }
  const items: Item[] = [];
  for (const part of parts) {
    if (part.type === 'text') addText(items, part);
    else if (part.type === 'reasoning') addReasoning(items, part);
    else if (part.type === 'tool-call') items.push(toCall(part, refuse));
    else if (part.type === 'tool-result' && role === 'tool') items.push(toOutput(part, refuse));
    else throw unsupportedPart(part, role, refuse);
  }
  const end = items.findLastIndex((item) => !('summary' in item)) + 1;
  if (end === items.length || options.dropReasoning) return items.slice(0, end);
  throw refuse(
    'it ends in reasoning, without the message or call that followed it',
    "Store every item of a response's output, or pass { dropReasoning: true } to leave the reasoning out.",
  );
}

function addText(items: Item[], part: TextPart): void {
  const { id, status = 'completed' } = idAndStatusOf(part);
  const phase = stringOption(part, 'openai', 'phase') as Phase | undefined;
  if (id === undefined) {
    if (part.text) items.push({ role: 'assistant', content: part.text, ...(phase && { phase }) });
    return;
  }
  const { annotations = [], refusal } = part.providerOptions!.openai!;
  const piece = refusal
    ? ({ type: 'refusal', refusal: part.text } as const)
    : ({ type: 'output_text', text: part.text, annotations: annotations as never[] } as const);
  const last = items.at(-1);
  if (last && 'type' in last && last.type === 'message' && last.id === id) last.content.push(piece);
  else items.push({ type: 'message', role: 'assistant', id, status, ...(phase && { phase }), content: [piece] });
}

/** An item's summaries are stored as one part each, and the last of them may be the one with the encrypted text. */
function addReasoning(items: Item[], part: ReasoningPart): void {
  const id = stringOption(part, 'openai', 'itemId')!;
  let item = items.at(-1);
  if (!item || !('summary' in item) || item.id !== id) {
    item = { ...storedFields(part, 'openai'), ...idAndStatusOf(part), type: 'reasoning', id, summary: [] };
    items.push(item);
  }
  if (part.text) item.summary.push({ type: 'summary_text', text: part.text });
  const encrypted = stringOption(part, 'openai', 'reasoningEncryptedContent');
  if (encrypted) item.encrypted_content = encrypted;
}

function toCall(call: ToolCallPart, refuse: Refuse): Item {
  if (call.providerExecuted) {
    const type = stringOption(call, 'openai', 'itemType');
    if (!type) throw unsupportedPart(call, 'assistant', refuse);
    return { ...(call.input as object), ...idAndStatusOf(call), type } as Item;
  }
  const { toolCallId: id, toolName: name } = call;
  checkToolName(name, RULES, refuse);
  if (id.length > MAX_CALL_ID) {
    throw refuse(`the id of a call to \`${name}\` is too long`, `Use at most ${MAX_CALL_ID} characters.`);
  }
  const stored = { ...storedFields(call, 'openai'), ...idAndStatusOf(call) };
  return { ...stored, type: 'function_call', call_id: id, name, arguments: argumentsText(call) };
}

function toOutput(result: PreparedPart<ToolResultPart>, refuse: Refuse): Item {
  const content = outputContent(result.output);
  const parts = typeof content === 'string' ? [{ type: 'text', text: content } as const] : content;
  const output = parts.map((part) => toInput(part, refuse));
  Object.assign(output.at(-1)!, breakpointOf(result));
  // The AI SDK copies a call's item id to its result, and two items must not share one.
  const identity = idAndStatusOf(result);
  const stored = { ...storedFields(result, 'openai'), ...(identity.id?.startsWith('fc_') ? {} : identity) };
  return { ...stored, type: 'function_call_output', call_id: result.toolCallId, output: stringIfPlainText(output) };
}

function toInput(part: PreparedPart, refuse: Refuse): InputPart {
  const mark = breakpointOf(part);
  if (part.type === 'text') return { type: 'input_text', text: part.text, ...mark };
  if (part.type !== 'image' && part.type !== 'file') throw unsupportedPart(part, 'user', refuse);
  const media = mediaOf(part, 'openai', refuse);
  if (part.type === 'image' || isImage(part, media)) {
    const stored = stringOption(part, 'openai', 'imageDetail');
    const detail = (['low', 'high', 'original'] as const).find((one) => one === stored) ?? 'auto';
    const source = media.kind === 'id' ? { file_id: media.id } : { image_url: imageUrl(media, refuse) };
    return { type: 'input_image', ...source, detail, ...mark };
  }
  if (/^(audio|video)\//.test(media.mediaType ?? '')) {
    throw refuse(
      `it does not read files of type ${media.mediaType}`,
      'Send a transcript, or use toOpenAIChat for audio.',
    );
  }
  const source =
    media.kind === 'id'
      ? { file_id: media.id }
      : media.kind === 'url'
        ? { file_url: media.url }
        : fileData(part, media);
  return { ...storedFields(part, 'openai'), type: 'input_file', ...source, ...mark };
}

function idAndStatusOf(part: PreparedPart): { id?: string; status?: Status } {
  const id = stringOption(part, 'openai', 'itemId');
  const status = stringOption(part, 'openai', 'status') as Status | undefined;
  return { ...(id && { id }), ...(status && { status }) };
}

function stringIfPlainText(parts: InputPart[]): string | InputPart[] {
  const [first, second] = parts;
  return first?.type === 'input_text' && !second && !first.prompt_cache_breakpoint ? first.text : parts;
}
