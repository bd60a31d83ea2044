import { carriedBy } from '../../model/messages/carried.js';
import type { JsonSchema, Role, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { parametersOf, withFlatRoot } from '../../model/schema/portable-schema.js';
import {
  argumentsText,
  type Breakpoint,
  breakpointOf,
  fileData,
  imageUrl,
  type SchemaFormat,
  schemaFormat,
  systemRole,
  TOOL_NAMES,
  takesCacheMark,
} from '../openai-shared/write-fields.js';
import { makerOf } from '../reading/maker.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  type Rendered,
  refuseFor,
  setOptions,
  storedFields,
  stringOption,
  unsupportedPart,
} from '../writing/api-rules.js';
import { pairResults } from '../writing/call-ids.js';
import { checkToolName } from '../writing/check-tools.js';
import { isImage, mediaOf } from '../writing/media.js';
import { prepare } from '../writing/prepare.js';
import type { RequestOptions } from '../writing/request-options.js';
import { outputContent } from '../writing/tool-output.js';

type Text = { type: 'text'; text: string } & Breakpoint;

type UserPart = Breakpoint &
  (
    | Text
    | { type: 'image_url'; image_url: { url: string; detail?: 'auto' | 'low' | 'high' } }
    | { type: 'input_audio'; input_audio: { data: string; format: 'wav' | 'mp3' } }
    | { type: 'file'; file: { file_id?: string; file_data?: string; filename?: string } }
  );

/** A function's call. Those of other types pass through as stored, and are not listed. */
interface Call {
  id: string;
  type: 'function';
  function: { name: string; arguments: string };
}

interface Reply {
  role: 'assistant';
  content: string | Text[] | null;
  name?: string;
  refusal?: string;
  tool_calls?: Call[];
}

type ChatMessage =
  | { role: 'system' | 'developer'; content: string | Text[]; name?: string }
  | { role: 'user'; content: string | UserPart[]; name?: string }
  | { role: 'tool'; content: string | Text[]; tool_call_id: string }
  | { role: 'function'; content: string; name: string }
  | Reply;

/** Fields for `openai.chat.completions.create`. */
export interface OpenAIChatRequest {
  messages: ChatMessage[];
  tools?: { type: 'function'; function: { name: string; description?: string; parameters: JsonSchema } }[];
  response_format?: { type: 'json_schema'; json_schema: SchemaFormat };
}

const RULES: ApiRules = {
  id: 'openai-chat',
  name: "OpenAI's Chat Completions API",
  toolNames: TOOL_NAMES,
  adopt: adoptBareReasoning,
  writePart,
  // OpenAI's own has no reasoning, but servers that imitate it want theirs back.
  takesReasoning: (part) => stringOption(part, 'openai', 'chatField') !== undefined,
};

const AUDIO_FORMATS = new Map<string | undefined, 'wav' | 'mp3'>([
  ['audio/wav', 'wav'],
  ['audio/x-wav', 'wav'],
  ['audio/mpeg', 'mp3'],
  ['audio/mp3', 'mp3'],
]);

/**
 * The fields of a request to OpenAI's Chat Completions API, or to a server that imitates it.
 * @example openai.chat.completions.create({ model, ...toOpenAIChat(await renderWithMeta(prompt)) })
 */
export function toOpenAIChat(result: Rendered, options: RequestOptions = {}): OpenAIChatRequest {
  const messages = prepare(result, options.cacheBreakpoints ? { ...RULES, takesCacheMark } : RULES, options);
  const calls = pairResults(messages);
  const request: OpenAIChatRequest = { messages: messages.flatMap((message) => toMessages(message, calls)) };
  if (result.tools?.length) {
    request.tools = result.tools.map((tool) => ({
      type: 'function',
      function: { ...tool, parameters: withFlatRoot(parametersOf(tool)) },
    }));
  }
  if (result.outputSchema) {
    request.response_format = {
      type: 'json_schema',
      json_schema: schemaFormat(result.outputSchema, refuseFor(RULES), options),
    };
  }
  return request;
}

/** @ai-sdk/deepseek and @ai-sdk/openai-compatible store reasoning as bare text, and send it as `reasoning_content`. */
function adoptBareReasoning(messages: readonly PreparedMessage[]): void {
  for (const { parts } of messages) {
    const bare = parts.filter((part) => part.type === 'reasoning' && !part.providerOptions);
    // Gemini's thoughts are bare there too, but a later part of their reply is signed.
    if (bare.length === 0 || parts.some((part) => (makerOf(part) ?? 'chat') !== 'chat')) continue;
    for (const part of bare) setOptions(part, 'openai', { chatField: 'reasoning_content' });
  }
}

function writePart(part: PreparedPart, role: Role, refuse: Refuse): unknown {
  if (role === 'assistant') return toReply([part], refuse);
  return part.type === 'tool-result' ? toResult(part, undefined, refuse) : toUserPart(part, refuse);
}

function toMessages(message: PreparedMessage, calls: ReadonlyMap<PreparedPart, ToolCallPart>): ChatMessage[] {
  const refuse = refuseFor(RULES, message.index, true);
  const { role, parts } = message;
  const name = stringOption(message, 'openai', 'name');
  const extra = { ...storedFields(message, 'openai', 'chatFields'), ...(name && { name }) };
  if (role === 'assistant') {
    const reply = toReply(parts, refuse);
    if (message.providerOptions?.openai?.hasEmptyText) reply.content ??= '';
    return [{ ...extra, ...reply }];
  }
  if (role === 'user')
    return [{ role, content: stringIfPlainText(parts.map((part) => toUserPart(part, refuse))), ...extra }];
  return parts.map((part): ChatMessage => {
    if (role === 'tool' && part.type === 'tool-result') return toResult(part, calls.get(part), refuse);
    if (role === 'tool' || part.type !== 'text') throw unsupportedPart(part, role, refuse);
    return { role: systemRole(message), content: stringIfPlainText([toText(part)]), ...extra };
  });
}

function toReply(parts: readonly PreparedPart[], refuse: Refuse): Reply {
  const reply: Reply & Record<string, unknown> = { role: 'assistant', content: null };
  const texts: Text[] = [];
  for (const part of parts) {
    const carried = carriedBy(part);
    if (carried?.place === 'fields') {
      // A request names an earlier spoken reply by its id alone (`ChatCompletionAssistantMessageParam.Audio`).
      const audio = carried.block.audio as { id?: string } | undefined;
      Object.assign(reply, audio ? { audio: { id: audio.id } } : carried.block);
    } else if (carried) texts.push(carried.block as Text & Record<string, unknown>);
    else if (part.type === 'reasoning') {
      const field = stringOption(part, 'openai', 'chatField')!;
      // Calls that were stored apart may each repeat the reply's reasoning.
      reply[field] = reply[field] && reply[field] !== part.text ? `${reply[field]}\n\n${part.text}` : part.text;
    } else if (part.type === 'text') {
      if (part.providerOptions?.openai?.refusal) reply.refusal = part.text;
      else if (part.text) texts.push({ type: 'text', text: part.text });
    } else if (part.type === 'tool-call' && !part.providerExecuted) {
      const call = toCall(part, refuse);
      if (isLegacyCall(part)) reply.function_call = call.function;
      else reply.tool_calls = [...(reply.tool_calls ?? []), call];
    } else throw unsupportedPart(part, 'assistant', refuse);
  }
  // The content may be null only beside calls or audio.
  if (texts.length) reply.content = stringIfPlainText(texts);
  else if (!(reply.tool_calls ?? reply.function_call ?? reply.audio)) reply.content = '';
  return reply;
}

function toCall(call: ToolCallPart, refuse: Refuse): Call {
  const { toolCallId: id, toolName: name } = call;
  checkToolName(name, RULES, refuse);
  const stored = storedFields(call, 'openai', 'chatFields');
  const type =
    stringOption(call, 'openai', 'itemType') === 'custom_tool_call'
      ? 'custom'
      : stringOption(call, 'openai', 'chatType');
  if (type && !isLegacyCall(call))
    return { ...stored, id, type, [type]: { name, ...(call.input as object) } } as unknown as Call;
  const called = { ...storedFields(call, 'openai', 'functionFields'), name, arguments: argumentsText(call) };
  return { type: 'function', ...stored, id, function: called };
}

/** Whether a call came as `function_call`, which `tool_calls` replaced. */
function isLegacyCall(call: ToolCallPart): boolean {
  return stringOption(call, 'openai', 'chatType') === 'function_call';
}

function toResult(result: PreparedPart<ToolResultPart>, call: ToolCallPart | undefined, refuse: Refuse): ChatMessage {
  const content = outputContent(result.output);
  const parts = typeof content === 'string' ? [{ type: 'text', text: content } as const] : content;
  const texts = parts.map((part) => {
    if (part.type === 'text') return toText(part);
    throw refuse(
      "a tool's result holds an image or a file",
      'Put it after the result, in <User>, or use toOpenAIResponses.',
    );
  });
  Object.assign(texts.at(-1)!, breakpointOf(result));
  if (call && isLegacyCall(call))
    return { role: 'function', name: result.toolName, content: texts.map(({ text }) => text).join('\n') };
  const name = stringOption(result, 'openai', 'name');
  return { role: 'tool', tool_call_id: result.toolCallId, content: stringIfPlainText(texts), ...(name && { name }) };
}

function toUserPart(part: PreparedPart, refuse: Refuse): UserPart {
  if (part.type === 'text') return toText(part);
  if (part.type !== 'image' && part.type !== 'file') throw unsupportedPart(part, 'user', refuse);
  const media = mediaOf(part, 'openai', refuse);
  const mark = breakpointOf(part);
  if (part.type === 'image' || isImage(part, media)) {
    if (media.kind === 'id')
      throw refuse('it takes no image by its file id', 'Give its URL, or use toOpenAIResponses.');
    const detail = (['auto', 'low', 'high'] as const).find(
      (one) => one === stringOption(part, 'openai', 'imageDetail'),
    );
    return { type: 'image_url', image_url: { url: imageUrl(media, refuse), ...(detail && { detail }) }, ...mark };
  }
  if (media.kind === 'id') return { type: 'file', file: { file_id: media.id }, ...mark };
  if (media.kind === 'url') throw refuse('it takes no file by its URL', 'Pass the bytes, or use toOpenAIResponses.');
  const format = AUDIO_FORMATS.get(media.mediaType);
  if (format) return { type: 'input_audio', input_audio: { data: media.base64, format }, ...mark };
  if (media.mediaType === 'application/pdf') return { type: 'file', file: fileData(part, media), ...mark };
  throw refuse(
    `it does not read files of type ${media.mediaType}`,
    'Send PDF, WAV or MP3, or put text in the message.',
  );
}

function toText(part: PreparedPart & { type: 'text' }): Text {
  return {
    ...((carriedBy(part)?.block as Text | undefined) ?? { type: 'text', text: part.text }),
    ...breakpointOf(part),
  };
}

/** A string where that says the same, because many servers that imitate the API take nothing else. */
function stringIfPlainText<Part extends UserPart>(parts: Part[]): string | Part[] {
  const first: UserPart | undefined = parts[0];
  return parts.length === 1 && first?.type === 'text' && !first.prompt_cache_breakpoint ? first.text : parts;
}
