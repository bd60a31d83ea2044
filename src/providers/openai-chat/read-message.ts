import type { MessagePart } from '../../model/messages/messages.js';
import { readFunctionCall, readOpenAIFile } from '../openai-shared/read-fields.js';
import {
  expectObject,
  listField,
  pickFields,
  type StoredObject,
  stringField,
  unknownType,
  withProviderOptions,
} from '../reading/stored-fields.js';

/** Where servers that imitate OpenAI's API put a model's reasoning. */
const REASONING_FIELDS = ['reasoning_content', 'reasoning'];

/** Reads what a Chat Completions message holds outside `content`: the parts before and after it, and its `providerOptions`. */
export function readChatFields(message: StoredObject): {
  before: MessagePart[];
  after: MessagePart[];
  options: StoredObject;
} {
  const chatField = REASONING_FIELDS.find((field) => message[field]);
  const before = chatField
    ? [withProviderOptions({ type: 'reasoning', text: stringField(message, chatField) }, { openai: { chatField } })]
    : [];
  const after = [
    ...(message.refusal ? [readRefusal(message)] : []),
    ...listField(message, 'tool_calls').map(readToolCall),
  ];
  const role = message.role === 'developer' ? message.role : undefined;
  const chatFields = pickFields(message, 'reasoning_details', 'extra_content');
  return { before, after, options: { openai: { ...pickFields(message, 'name'), role, chatFields } } };
}

/** Reads a Chat Completions content part. Returns nothing for a part of another format. */
export function readChatPart(part: StoredObject): MessagePart | undefined {
  switch (part.type) {
    case 'refusal':
      return readRefusal(part);
    case 'image_url': {
      const image =
        typeof part.image_url === 'string' ? { url: part.image_url } : expectObject(part.image_url, '`image_url`');
      return withProviderOptions(
        { type: 'image', image: stringField(image, 'url') },
        { openai: { imageDetail: image.detail } },
      );
    }
    case 'input_audio': {
      const audio = expectObject(part.input_audio, '`input_audio`');
      const format = stringField(audio, 'format');
      return {
        type: 'file',
        data: stringField(audio, 'data'),
        mediaType: `audio/${format === 'mp3' ? 'mpeg' : format}`,
      };
    }
    case 'file':
      return 'file' in part ? readOpenAIFile(expectObject(part.file, '`file`')) : undefined;
    default:
      return undefined;
  }
}

function readToolCall(call: StoredObject): MessagePart {
  if (call.type != null && call.type !== 'function') throw unknownType('A tool call', call.type);
  const extra = call.extra_content as { google?: { thought_signature?: unknown } } | null | undefined;
  return withProviderOptions(readFunctionCall(stringField(call, 'id'), expectObject(call.function, '`function`')), {
    openai: { chatFields: pickFields(call, 'extra_content') },
    google: { thoughtSignature: extra?.google?.thought_signature },
  });
}

function readRefusal(holder: StoredObject): MessagePart {
  return withProviderOptions({ type: 'text', text: stringField(holder, 'refusal') }, { openai: { refusal: true } });
}
