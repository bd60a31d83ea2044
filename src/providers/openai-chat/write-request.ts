import { type Carried, carriedBy } from '../../model/messages/carried.js';
import type { JsonSchema, Role, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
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
import { settleMarks } from '../writing/cache-marks.js';
import { pairResults } from '../writing/call-ids.js';
import { checkToolName } from '../writing/check-tools.js';
import { chooseServer, namesOpenAI } from '../writing/choose-server.js';
import { checkServerMedia, serverMark } from '../writing/fit-server.js';
import { isImage, mediaOf } from '../writing/media.js';
import { prepare } from '../writing/prepare.js';
import { type PreparedTool, prepareTools, toolMarks } from '../writing/prepare-tools.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import { SERVERS, type Server } from '../writing/servers.js';
import { outputContent } from '../writing/tool-output.js';
import { adoptReasoning } from './adopt-reasoning.js';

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
  adopt: (messages) => adoptReasoning(messages, undefined),
  writePart: (part, role, refuse) => writePart(part, role, refuse, undefined),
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
 * The fields of a request to OpenAI's Chat Completions API, or to a server that imitates it. Name such a server
 * in `provider`, so that the request follows its rules.
 * @example openai.chat.completions.create({ model, ...toOpenAIChat(await renderWithMeta(prompt)) })
 */
export function toOpenAIChat(result: Rendered, options: RequestOptions = {}): OpenAIChatRequest {
  const server = chooseServer(result, options, false);
  const rules = server ? rulesFor(server) : { ...RULES, ...(options.cacheBreakpoints && { takesCacheMark }) };
  // With no `provider`, the request may go to the server that made the history.
  if (server || namesOpenAI(options)) rules.ownersOf = (carried) => ownersOf(carried, server);
  const messages = prepare(result, rules, options);
  const tools = prepareTools(result, rules, options);
  if (server?.cacheMark) settleMarks(messages, rules, toolMarks(tools));
  const calls = pairResults(messages);
  const request: OpenAIChatRequest = {
    messages: messages.flatMap((message) => toMessages(message, calls, rules, message === messages.at(-1))),
  };
  if (tools.length > 0) request.tools = tools.map(toTool);
  if (result.outputSchema && server?.output === 'json') request.response_format = jsonMode(request, rules, options);
  else if (result.outputSchema) {
    request.response_format = {
      type: 'json_schema',
      json_schema: schemaFormat(result.outputSchema, refuseFor(rules), options),
    };
  }
  return request;
}

function rulesFor(server: Server): ApiRules {
  return {
    ...RULES,
    name: server.name,
    server,
    adopt: (messages) => adoptReasoning(messages, server),
    writePart: (part, role, refuse) => writePart(part, role, refuse, server),
    limitsMarks: true,
    // A mark stands on a part of the content, and a reply's calls are not content.
    takesCacheMark:
      server.cacheMark && ((part, role) => (role === 'assistant' ? part.type === 'text' : !('approvalId' in part))),
  };
}

function ownersOf({ api, block }: Carried, server: Server | undefined): string | undefined {
  const owners = SERVERS.filter(({ ownParts }) => ownParts?.includes(String(block.type)));
  if (api !== 'openai-chat' || owners.length === 0 || owners.includes(server!)) return undefined;
  return owners.map(({ name }) => name).join(', ');
}

/** A custom tool passes through with the type of a function's tool, as a custom call does. */
function toTool({ named, parameters, fields }: PreparedTool): NonNullable<OpenAIChatRequest['tools']>[number] {
  const { cache_control, ...others } = fields;
  const mark = cache_control ? { cache_control } : {};
  if (!fields.format) return { type: 'function', function: { ...named, parameters, ...others }, ...mark };
  const { type, ...grammar } = fields.format as { type: string };
  return {
    type: 'custom',
    custom: { ...named, format: type === 'grammar' ? { type, grammar } : { type } },
    ...mark,
  } as never;
}

/** The format for a server that takes no schema. Nothing is added to the prompt, so the prompt must describe the reply. */
function jsonMode({ messages }: OpenAIChatRequest, rules: ApiRules, options: RequestOptions): never {
  const fix = 'Let <OutputFormat> print the schema, ask for JSON in words, and check the reply with `parseReply`.';
  if (!messages.some(({ content }) => /json/i.test(JSON.stringify(content))))
    throw refuseFor(rules)('it takes no output schema, and no message asks for JSON', fix);
  warn(options, `${rules.name} takes no output schema, so it is only asked for JSON.`, fix);
  return { type: 'json_object' } as never;
}

function writePart(part: PreparedPart, role: Role, refuse: Refuse, server: Server | undefined): unknown {
  if (role === 'assistant') return toReply([part], refuse, server);
  return part.type === 'tool-result' ? toResult(part, undefined, refuse, server) : toUserPart(part, refuse, server);
}

function toMessages(
  message: PreparedMessage,
  calls: ReadonlyMap<PreparedPart, ToolCallPart>,
  rules: ApiRules,
  isLast: boolean,
): ChatMessage[] {
  const refuse = refuseFor(rules, message.index, true);
  const { server } = rules;
  const { role, parts } = message;
  const name = stringOption(message, 'openai', 'name');
  const extra: Record<string, unknown> = { ...storedFields(message, 'openai', 'chatFields'), ...(name && { name }) };
  if (role === 'assistant') {
    const reply = toReply(parts, refuse, server);
    if (message.providerOptions?.openai?.hasEmptyText) reply.content ??= '';
    // Only the last message can be continued.
    const { prefix: _prefix, partial: _partial, ...others } = extra;
    return [{ ...(isLast ? extra : others), ...reply }];
  }
  if (role === 'user')
    return [{ role, content: stringIfPlainText(parts.map((part) => toUserPart(part, refuse, server))), ...extra }];
  if (role === 'system' && server && parts.every((part) => part.type === 'text'))
    return [{ role, content: stringIfPlainText(parts.map((part) => toText(part, server))), ...extra }];
  return parts.map((part): ChatMessage => {
    if (role === 'tool' && part.type === 'tool-result') return toResult(part, calls.get(part), refuse, server);
    if (role === 'tool' || part.type !== 'text') throw unsupportedPart(part, role, refuse);
    return { role: systemRole(message), content: stringIfPlainText([toText(part, server)]), ...extra };
  });
}

function toReply(parts: readonly PreparedPart[], refuse: Refuse, server: Server | undefined): Reply {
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
      const field = server?.reasoningField ?? stringOption(part, 'openai', 'chatField')!;
      if (field === 'chunk') {
        texts.push({ type: 'thinking', thinking: [{ type: 'text', text: part.text }], closed: true } as never);
        continue;
      }
      // Calls that were stored apart may each repeat the reply's reasoning.
      reply[field] = reply[field] && reply[field] !== part.text ? `${reply[field]}\n\n${part.text}` : part.text;
    } else if (part.type === 'text') {
      if (part.providerOptions?.openai?.refusal) reply.refusal = part.text;
      else if (part.text) texts.push({ type: 'text', text: part.text, ...(server && markOf(part, server)) });
    } else if (part.type === 'tool-call' && !part.providerExecuted) {
      const call = toCall(part, refuse);
      if (isLegacyCall(part)) reply.function_call = call.function;
      else reply.tool_calls = [...(reply.tool_calls ?? []), call];
    } else throw unsupportedPart(part, 'assistant', refuse);
  }
  // The content may be null only beside calls or audio.
  if (texts.length) reply.content = stringIfPlainText(texts, server && '');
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

function toResult(
  result: PreparedPart<ToolResultPart>,
  call: ToolCallPart | undefined,
  refuse: Refuse,
  server: Server | undefined,
): ChatMessage {
  const parts = asParts(outputContent(result.output));
  const texts = parts.map((part) => {
    if (part.type === 'text') return toText(part, server);
    throw refuse(
      "a tool's result holds an image or a file",
      'Put it after the result, in <User>, or use toOpenAIResponses.',
    );
  });
  Object.assign(texts.at(-1)!, markOf(result, server));
  if (call && isLegacyCall(call))
    return { role: 'function', name: result.toolName, content: texts.map(({ text }) => text).join('\n') };
  const name = stringOption(result, 'openai', 'name');
  return {
    role: 'tool',
    tool_call_id: result.toolCallId,
    content: stringIfPlainText(texts, '\n'),
    ...(name && { name }),
  };
}

function toUserPart(part: PreparedPart, refuse: Refuse, server: Server | undefined): UserPart {
  if (part.type === 'text') return toText(part, server);
  if (part.type !== 'image' && part.type !== 'file') throw unsupportedPart(part, 'user', refuse);
  const media = mediaOf(part, 'openai', refuse);
  const mark = markOf(part, server);
  if (server) checkServerMedia(part, server, refuse);
  if (part.type === 'image' || isImage(part, media)) {
    if (media.kind === 'id')
      throw refuse('it takes no image by its file id', 'Give its URL, or use toOpenAIResponses.');
    if (media.kind === 'url' && server?.needsImageBytes)
      throw refuse('it takes no image by its URL', 'Pass the bytes.');
    if (media.kind === 'data' && server?.mediaTypes?.test(media.mediaType) === false)
      throw refuse(`it does not read images of type ${media.mediaType}`, 'Convert the image to PNG or JPEG.');
    const detail = (['auto', 'low', 'high'] as const).find(
      (one) => one === stringOption(part, 'openai', 'imageDetail'),
    );
    return { type: 'image_url', image_url: { url: imageUrl(media, refuse), ...(detail && { detail }) }, ...mark };
  }
  if (media.kind === 'id') return { type: 'file', file: { file_id: media.id }, ...mark };
  if (server?.hasDocumentUrls && media.mediaType === 'application/pdf') {
    const url = media.kind === 'url' ? media.url : fileData(part, media).file_data;
    return { type: 'document_url', document_url: url } as never;
  }
  if (media.kind === 'url' && server?.takesFileUrls)
    return { type: 'file', file: { filename: part.filename ?? '', file_data: media.url }, ...mark };
  if (media.kind === 'url') throw refuse('it takes no file by its URL', 'Pass the bytes, or use toOpenAIResponses.');
  const format = AUDIO_FORMATS.get(media.mediaType);
  if (format) return { type: 'input_audio', input_audio: { data: media.base64, format }, ...mark };
  if (media.mediaType === 'application/pdf') return { type: 'file', file: fileData(part, media), ...mark };
  throw refuse(
    `it does not read files of type ${media.mediaType}`,
    'Send PDF, WAV or MP3, or put text in the message.',
  );
}

function toText(part: PreparedPart & { type: 'text' }, server: Server | undefined): Text {
  return {
    ...((carriedBy(part)?.block as Text | undefined) ?? { type: 'text', text: part.text }),
    ...markOf(part, server),
  };
}

/** A part's cache mark in the form of OpenAI, or of the server that is named. */
function markOf(part: PreparedPart, server: Server | undefined): object {
  if (!server) return breakpointOf(part);
  const mark = serverMark(part, server);
  return mark ? { cache_control: mark } : {};
}

/**
 * A string where that says the same, because many servers that imitate the API take nothing else. Several texts are
 * joined only if there is a `separator`.
 */
function stringIfPlainText<Part extends UserPart>(parts: Part[], separator?: string): string | Part[] {
  const isPlain = (part: UserPart): boolean =>
    part.type === 'text' && !part.prompt_cache_breakpoint && !('cache_control' in part);
  if ((parts.length > 1 && separator === undefined) || !parts.every(isPlain)) return parts;
  return parts.map((part) => (part as Text).text).join(separator);
}
