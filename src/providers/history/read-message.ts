import { carry } from '../../model/messages/carried.js';
import type { Role } from '../../model/messages/messages.js';
import { readUiMessage } from '../ai-sdk/read-ui-message.js';
import { readSystemFields } from '../anthropic/read-block.js';
import { isGeminiContent, readGeminiContent } from '../gemini/read-content.js';
import { readChatFields } from '../openai-chat/read-message.js';
import { type Draft, hasVisibleText } from '../reading/draft.js';
import type { ReadHistoryOptions } from '../reading/read-options.js';
import {
  invalidMessage,
  listField,
  pickFields,
  type StoredObject,
  stringField,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { readToolResult, toToolResult } from '../reading/tool-result.js';
import { readContent } from './read-content.js';

const ROLE_NAMES = new Map<string, Role>([
  ['system', 'system'],
  ['developer', 'system'],
  ['user', 'user'],
  ['assistant', 'assistant'],
  ['tool', 'tool'],
]);

/** Fields of older or rarer formats that hold content, which would be lost if they were ignored. */
const UNSUPPORTED_FIELDS = ['toolInvocations', 'experimental_attachments', 'toolCalls', 'images'];

/** Whether a message is the user's or the assistant's, and has no field but its `role` and `content`. */
export function isBareMessage(value: object): value is { role: 'user' | 'assistant'; content: unknown } {
  for (const field in value) if (field !== 'role' && field !== 'content') return false;
  const { role, content } = (value ?? {}) as StoredObject;
  return (role === 'user' || role === 'assistant') && content !== undefined;
}

/** Reads a message that is not an item of the Responses API, in whichever format its fields show. */
export function readMessage(stored: StoredObject, options: ReadHistoryOptions): Draft[] {
  // Most messages have none of the other fields that are looked for below.
  if (isBareMessage(stored))
    return [{ role: stored.role, speaker: stored.role, parts: readContent(stored, 'content') }];
  const drafts = readFields(stored, options);
  if (stored.cache_control != null && drafts.length > 0)
    drafts.push(withCacheMark(drafts.pop()!, stored.cache_control));
  return drafts;
}

/** OpenRouter and LiteLLM let a message hold the cache mark of its last part. */
function withCacheMark(draft: Draft, cacheControl: unknown): Draft {
  const mark = { anthropic: { cacheControl } };
  // Which part of a reply can hold a mark depends on the API. Other drafts may become several messages.
  if (draft.role === 'assistant') return withProviderOptions(draft, mark);
  const last = draft.parts.findLast((part) => part.type !== 'text' || hasVisibleText(part.text));
  return { ...draft, parts: draft.parts.map((part) => (part === last ? withProviderOptions(part, mark) : part)) };
}

function readFields(stored: StoredObject, options: ReadHistoryOptions): Draft[] {
  if (isGeminiContent(stored)) return [readGeminiContent(stored, options)];
  const speaker = stringField(stored, 'role');
  if (speaker === 'function' && stored.name != null) {
    const result = toToolResult('', readContent(stored, 'content', 'openai-chat'), false);
    return [{ role: 'tool', speaker, parts: [{ ...result, toolName: stringField(stored, 'name') }] }];
  }
  const role = ROLE_NAMES.get(speaker) ?? (options.transcript ? 'user' : undefined);
  if (!role) {
    const fix = 'Use system, developer, user, assistant or tool. To quote other speakers, use <ChatHistory>.';
    throw invalidMessage(`There is no role ${JSON.stringify(speaker)}.`, fix);
  }
  for (const field of UNSUPPORTED_FIELDS) {
    const value = stored[field] as unknown[] | undefined;
    if (value == null || value.length === 0 || (field === 'images' && role === 'assistant')) continue;
    throw invalidMessage(`\`${field}\` is not supported.`, 'Move what it holds to `content` or `tool_calls`.');
  }
  // Some applications store an empty `parts` beside `content`.
  if (listField(stored, 'parts').length || (stored.parts && !('content' in stored)))
    return readUiMessage(stored, { role, speaker }, options);
  if (stored.tool_call_id != null) {
    const result = readToolResult(stored, 'tool_call_id', 'content', readContent, 'openai-chat');
    // Mistral's `ToolMessage` has a `name`.
    const parts = [withProviderOptions(result, { openai: { name: stored.name } })];
    return [withProviderOptions({ role, speaker, parts }, { langchain: Object(stored.providerOptions).langchain })];
  }
  const systemFields = readSystemFields(stored);
  if (systemFields && !(stored.content as string | undefined)?.length) {
    const settings = { ...pickFields(stored, 'role', 'content'), ...systemFields };
    return [{ role, speaker, parts: [carry('anthropic', settings, { place: 'message' })] }];
  }
  const { before, after, options: chatOptions } = readChatFields(stored);
  if (!('content' in stored) && before.length + after.length === 0) {
    throw invalidMessage('It has neither `content` nor `parts`.', 'Give each message as { role, content }.');
  }
  const isChat = before.length > 0 || 'tool_calls' in stored || 'refusal' in stored;
  const isInput = stored.type === 'message' && role !== 'assistant';
  const content = readContent(stored, 'content', isChat ? 'openai-chat' : isInput ? 'openai-responses' : undefined);
  // In the AI SDK, a system message with no text changes a setting.
  if (role === 'system' && stored.content === '') content[0] = withProviderOptions(content[0]!, stored.providerOptions);
  const parts = [...before, ...content, ...after];
  // A quoted transcript may show what a tool said without saying which call it answers.
  const isQuoted = options.transcript && role === 'tool' && parts.every(({ type }) => type === 'text');
  return [
    withProviderOptions({ role: isQuoted ? 'assistant' : role, speaker, parts }, stored.providerOptions, chatOptions, {
      anthropic: { fields: systemFields },
      openai: {
        fields: isInput ? pickFields(stored, 'type', 'status', /^msg_/.test(String(stored.id)) ? 'id' : '') : undefined,
      },
    }),
  ];
}
