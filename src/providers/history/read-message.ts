import type { Role } from '../../model/messages/messages.js';
import { readUiMessage } from '../ai-sdk/read-ui-message.js';
import { readChatFields } from '../openai-chat/read-message.js';
import type { Draft } from '../reading/draft.js';
import {
  invalidMessage,
  listField,
  type StoredObject,
  stringField,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { readToolResult } from '../reading/tool-result.js';
import { readContent } from './read-content.js';

const ROLE_NAMES = new Map<string, Role>([
  ['system', 'system'],
  ['developer', 'system'],
  ['user', 'user'],
  ['assistant', 'assistant'],
  ['tool', 'tool'],
]);

/** Fields of older or rarer formats that hold content, which would be lost if they were ignored. */
const UNSUPPORTED_FIELDS = [
  'function_call',
  'audio',
  'toolInvocations',
  'experimental_attachments',
  'toolCalls',
  'images',
];

/** Reads a message that has a `role`, in whichever format its fields show. For `isTranscript`, see `ReadHistoryOptions`. */
export function readMessage(stored: StoredObject, isTranscript: boolean): Draft[] {
  const speaker = stringField(stored, 'role');
  const role = ROLE_NAMES.get(speaker) ?? (isTranscript ? 'user' : undefined);
  if (!role) {
    const fix = 'Use system, developer, user, assistant or tool. To quote other speakers, use <ChatHistory>.';
    throw invalidMessage(`There is no role ${JSON.stringify(speaker)}.`, fix);
  }
  const unsupported = UNSUPPORTED_FIELDS.find(
    (field) => stored[field] != null && (stored[field] as unknown[]).length !== 0,
  );
  if (unsupported)
    throw invalidMessage(`\`${unsupported}\` is not supported.`, 'Move what it holds to `content` or `tool_calls`.');
  // Some applications store an empty `parts` beside `content`.
  if (listField(stored, 'parts').length || (stored.parts && !('content' in stored)))
    return readUiMessage(stored, { role, speaker });
  if (stored.tool_call_id != null)
    return [{ role, speaker, parts: [readToolResult(stored, 'tool_call_id', 'content', readContent)] }];
  const { before, after, options } = readChatFields(stored);
  if (!('content' in stored) && before.length + after.length === 0) {
    throw invalidMessage('It has neither `content` nor `parts`.', 'Give each message as { role, content }.');
  }
  const parts = [...before, ...readContent(stored, 'content'), ...after];
  // A quoted transcript may show what a tool said without saying which call it answers.
  const isQuoted = isTranscript && role === 'tool' && parts.every(({ type }) => type === 'text');
  return [
    withProviderOptions({ role: isQuoted ? 'assistant' : role, speaker, parts }, stored.providerOptions, options),
  ];
}
