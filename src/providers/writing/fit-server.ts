// Applies the rules of a server's row that are the same for `toOpenAIChat` and `toAISDK`.

import { carriedBy } from '../../model/messages/carried.js';
import type { CacheLife, TextPart } from '../../model/messages/messages.js';
import {
  type OptionsHolder,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  setOptions,
  storedFields,
  stringOption,
} from './api-rules.js';
import { storedMark } from './cache-marks.js';
import { mediaOf } from './media.js';
import { type RequestOptions, warn } from './request-options.js';
import type { Server } from './servers.js';

/** The reply between a result and a user's message. It fits in what a budget counts for the framing of its neighbours. */
const FILLER = 'OK';

/** The messages as a server needs them. */
export function fitToServer(
  given: PreparedMessage[],
  server: Server,
  isSdk: boolean,
  options: RequestOptions,
): PreparedMessage[] {
  for (const message of given) {
    if (message.role !== 'assistant') continue;
    dropOtherFields(message, message === given.at(-1), server, isSdk, options);
    // Mistral and Ollama have no `function_call`, and every server reads `tool_calls`.
    for (const part of message.parts)
      if (stringOption(part, 'openai', 'chatType') === 'function_call')
        setOptions(part, 'openai', { chatType: undefined });
  }
  if (server.needsSdk) return given;
  const messages: PreparedMessage[] = [];
  for (const message of given) {
    const { role, index } = message;
    const last = messages.at(-1);
    if (role === 'system' && last?.role === 'system' && messages.length === 1) {
      const name = stringOption(message, 'openai', 'name');
      if (name && name !== stringOption(last, 'openai', 'name') && (!isSdk || server.sdkSendsNames)) {
        const problem = `${server.name} gets one system message, so the \`name\` of \`messages[${index}]\` is not sent.`;
        warn(options, problem, 'Put the name in the text.');
      }
      appendText(last, message.parts, '\n\n');
      continue;
    }
    if (role === 'system' && last?.role === 'assistant' && server.needsSystemAfterUser) {
      const problem = `${server.name} may refuse \`messages[${index}]\`, which is a system message after a reply.`;
      warn(options, problem, "Move it after a user's message, or make it a <User> message.");
    }
    if (role === 'user' && last?.role === 'tool' && server.needsReplyAfterResult)
      messages.push({ index, role: 'assistant', parts: [{ type: 'text', text: FILLER }] });
    if (role === 'user' && message.parts.every(isPlainText)) appendText(message, message.parts.splice(1), '\n');
    if (role === 'tool') message.parts.forEach(joinResultTexts);
    if (role === 'assistant') addRequiredReasoning(message, server, isSdk);
    messages.push(message);
  }
  return messages;
}

/** The server's own cache mark for a part that has a mark. `settleMarks` has put each mark in Anthropic's form. */
export function serverMark(holder: OptionsHolder, server: Server | undefined): object | undefined {
  const mark = server?.cacheMark && storedMark(holder);
  return mark && server.cacheMark!.value(mark.ttl as CacheLife | undefined);
}

/** Refuses a file that a server cannot read, and media in a result that would be sent as base64 text. */
export function checkServerMedia(part: PreparedPart, server: Server, refuse: Refuse): void {
  if (part.type === 'tool-result' && part.output.type === 'content' && !server.takesMediaInResults) {
    if (part.output.value.some(({ type }) => type !== 'text'))
      throw refuse("a tool's result holds an image or a file", 'Put it after the result, in <User>.');
  }
  if (part.type !== 'file' || !server.mediaTypes || server.mediaTypes.test(part.mediaType)) return;
  const { mediaType = part.mediaType } = mediaOf(part, 'openai', refuse);
  if (!server.mediaTypes.test(mediaType))
    throw refuse(`${server.name} does not read files of type ${mediaType}`, "Put the file's text in the message.");
}

function isPlainText<Part extends PreparedPart | { type: string }>(part: Part | undefined): part is Part & TextPart {
  return part?.type === 'text' && !carriedBy(part as TextPart);
}

/** Adds parts to a message. Texts are joined, except where a cached prefix ends. */
function appendText({ parts }: PreparedMessage, added: readonly PreparedPart[], separator: string): void {
  for (const part of added) {
    const last = parts.at(-1);
    if (!isPlainText(last) || !isPlainText(part) || last.cached || storedMark(last)) parts.push(part);
    else parts[parts.length - 1] = { ...part, text: last.text + separator + part.text };
  }
}

/** The AI SDK's packages would send a list of texts as its JSON. */
function joinResultTexts(part: PreparedPart): void {
  if (part.type !== 'tool-result' || part.output.type !== 'content') return;
  const items = part.output.value;
  if (!items.every(isPlainText)) return;
  const cacheControl = items.map(storedMark).findLast(Boolean);
  if (cacheControl) setOptions(part, 'anthropic', { cacheControl });
  part.output = { type: 'text', value: items.map(({ text }) => text).join('\n') };
}

function addRequiredReasoning(
  { parts }: PreparedMessage,
  { requiredReasoning: required }: Server,
  isSdk: boolean,
): void {
  // The server's package adds an empty field itself.
  if (!required || (isSdk && required.text === '') || parts.some(({ type }) => type === 'reasoning')) return;
  if (required.on === 'replies' || parts.some(({ type }) => type === 'tool-call'))
    parts.unshift({ type: 'reasoning', text: required.text });
}

/** Leaves a reply with only the stored fields that the server reads, and with the server's own flag if it is a prefill. */
function dropOtherFields(
  message: PreparedMessage,
  isLast: boolean,
  server: Server,
  isSdk: boolean,
  options: RequestOptions,
): void {
  const { parts, index } = message;
  const { prefill } = server;
  const hasCalls = parts.some(({ type }) => type === 'tool-call');
  const stored = storedFields(message, 'openai', 'chatFields');
  const flag = isLast && !hasCalls && prefill && (prefill.isAutomatic || stored?.prefix || stored?.partial);
  for (const holder of [message, ...parts]) {
    const fields = storedFields(holder, 'openai', 'chatFields');
    if (!fields) continue;
    const kept: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(fields)) {
      const isForwarded = isSdk ? server.sdkReasoningNeeds?.includes(name) : name !== server.reasoningField;
      if (server.forwardsFields && isForwarded) kept[name] = value;
      const isSent =
        name === 'prefix' || name === 'partial' ? flag : parts.some((part) => 'text' in part && part.text === value);
      if (!value || isSent || name in kept) continue;
      const problem = `${server.name} has no place for \`${name}\` in \`messages[${index}]\`, so it is not sent.`;
      warn(options, problem, 'Send this history to the server that made it.');
    }
    setOptions(holder, 'openai', { chatFields: server.forwardsFields && kept });
  }
  if (flag) setOptions(message, 'openai', { chatFields: { [prefill.field]: true } });
}
