import type { JsonSchema, ToolResultPart } from '../../model/messages/messages.js';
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

type Text = { type: 'text'; text: string } & Breakpoint;

type UserPart = Breakpoint &
  (
    | Text
    | { type: 'image_url'; image_url: { url: string; detail?: 'auto' | 'low' | 'high' } }
    | { type: 'input_audio'; input_audio: { data: string; format: 'wav' | 'mp3' } }
    | { type: 'file'; file: { file_id?: string; file_data?: string; filename?: string } }
  );

interface Reply {
  role: 'assistant';
  content: string | Text[] | null;
  name?: string;
  refusal?: string;
  tool_calls?: { id: string; type: 'function'; function: { name: string; arguments: string } }[];
}

type ChatMessage =
  | { role: 'system' | 'developer'; content: string | Text[]; name?: string }
  | { role: 'user'; content: string | UserPart[]; name?: string }
  | { role: 'tool'; content: string | Text[]; tool_call_id: string }
  | Reply;

/** Fields for `openai.chat.completions.create`. */
export interface OpenAIChatRequest {
  messages: ChatMessage[];
  tools?: { type: 'function'; function: { name: string; description?: string; parameters: JsonSchema } }[];
  response_format?: { type: 'json_schema'; json_schema: SchemaFormat };
}

const RULES: ApiRules = {
  name: "OpenAI's Chat Completions API",
  toolNames: TOOL_NAMES,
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
  checkMarkCount(messages, RULES);
  const request: OpenAIChatRequest = { messages: messages.flatMap(toMessages) };
  if (result.tools?.length) {
    request.tools = result.tools.map((tool) => ({
      type: 'function',
      function: { ...tool, parameters: parametersOf(tool) },
    }));
  }
  if (result.outputSchema) {
    request.response_format = { type: 'json_schema', json_schema: schemaFormat(result.outputSchema, refuseFor(RULES)) };
  }
  return request;
}

function toMessages(message: PreparedMessage): ChatMessage[] {
  const refuse = refuseFor(RULES, message.index);
  const { role, parts } = message;
  const name = stringOption(message, 'openai', 'name');
  const extra = { ...storedFields(message, 'openai', 'chatFields'), ...(name && { name }) };
  if (role === 'assistant') return [{ ...toReply(parts, refuse), ...extra }];
  if (role === 'user')
    return [{ role, content: stringIfPlainText(parts.map((part) => toUserPart(part, refuse))), ...extra }];
  return parts.map((part): ChatMessage => {
    if (role === 'tool' && part.type === 'tool-result') return toResult(part, refuse);
    if (role === 'tool' || part.type !== 'text') throw unsupportedPart(part, role, refuse);
    return { role: systemRole(message), content: stringIfPlainText([toText(part)]), ...extra };
  });
}

function toReply(parts: readonly PreparedPart[], refuse: Refuse): Reply {
  const reply: Reply = { role: 'assistant', content: null };
  const texts: Text[] = [];
  for (const part of parts) {
    if (part.type === 'reasoning') Object.assign(reply, { [stringOption(part, 'openai', 'chatField')!]: part.text });
    else if (part.type === 'text') {
      if (part.providerOptions?.openai?.refusal) reply.refusal = part.text;
      else if (part.text) texts.push({ type: 'text', text: part.text });
    } else if (part.type === 'tool-call' && !part.providerExecuted) {
      checkToolName(part.toolName, RULES, refuse);
      reply.tool_calls ??= [];
      reply.tool_calls.push({
        ...storedFields(part, 'openai', 'chatFields'),
        id: part.toolCallId,
        type: 'function',
        function: { name: part.toolName, arguments: argumentsText(part) },
      });
    } else throw unsupportedPart(part, 'assistant', refuse);
  }
  // The content may be null only beside calls.
  if (texts.length || !reply.tool_calls) reply.content = texts.length ? stringIfPlainText(texts) : '';
  return reply;
}

function toResult(result: PreparedPart<ToolResultPart>, refuse: Refuse): ChatMessage {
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
  return { role: 'tool', tool_call_id: result.toolCallId, content: stringIfPlainText(texts) };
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
  return { type: 'text', text: part.text, ...breakpointOf(part) };
}

/** A string where that says the same, because many servers that imitate the API take nothing else. */
function stringIfPlainText<Part extends UserPart>(parts: Part[]): string | Part[] {
  const first: UserPart | undefined = parts[0];
  return parts.length === 1 && first?.type === 'text' && !first.prompt_cache_breakpoint ? first.text : parts;
}
