import { inspectMedia } from '../../model/messages/inspect-media.js';
import type { MessagePart, ToolCallPart } from '../../model/messages/messages.js';
import { pickFields, type StoredObject, stringField, withProviderOptions } from '../reading/stored-fields.js';

/** Reads a file as both of OpenAI's APIs give it: by id, by URL or as data. */
export function readOpenAIFile(file: StoredObject): MessagePart {
  const data = stringField(file, ['file_id', 'file_url'].find((field) => file[field] != null) ?? 'file_data');
  const mediaType = inspectMedia(data)?.mediaType ?? 'application/octet-stream';
  return withProviderOptions(
    { type: 'file', data, mediaType, ...pickFields(file, 'filename') },
    { openai: { fileId: file.file_id } },
  );
}

/** Reads a function's name and arguments. The text of the arguments is kept if parsing would change or refuse it. */
export function readFunctionCall(toolCallId: string, call: StoredObject): ToolCallPart {
  const part = { type: 'tool-call', toolCallId, toolName: stringField(call, 'name') } as const;
  if (typeof call.arguments === 'object') return { ...part, input: call.arguments ?? {} };
  const text = stringField(call, 'arguments');
  let input: unknown = text;
  try {
    input = JSON.parse(text || '{}');
  } catch {
    // Models do write broken JSON, and the history must still show what was written.
  }
  return withProviderOptions(
    { ...part, input },
    { openai: { arguments: JSON.stringify(input) === text ? undefined : text } },
  );
}
