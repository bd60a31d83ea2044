import { carry } from '../../model/messages/carried.js';
import type { MessagePart } from '../../model/messages/messages.js';
import { readFunctionCall, readOpenAIFile } from '../openai-shared/read-fields.js';
import { hasVisibleText } from '../reading/draft.js';
import {
  expectObject,
  listField,
  otherFields,
  pickFields,
  type StoredObject,
  stringField,
  withProviderOptions,
} from '../reading/stored-fields.js';

/** Where servers that imitate OpenAI's API put a model's reasoning. */
const REASONING_FIELDS = ['reasoning_content', 'reasoning'];

/** The same, with Ollama's `thinking` and Cohere's `tool_plan`. On another's message these are the application's own. */
const REPLY_REASONING_FIELDS = [...REASONING_FIELDS, 'thinking', 'tool_plan'];

/** What else those servers want back. A message's other fields are the application's own, such as `createdAt`. */
const SERVER_FIELDS =
  /^(reasoning|(reasoning|thinking|thought|encrypted)_\w+|\w*signature|extra_content|provider_specific_fields)$/;

/** Reads what a Chat Completions message holds outside `content`: the parts before and after it, and its `providerOptions`. */
export function readChatFields(message: StoredObject): {
  before: MessagePart[];
  after: MessagePart[];
  options: StoredObject;
} {
  const isReply = message.role === 'assistant';
  const chatField = (isReply ? REPLY_REASONING_FIELDS : REASONING_FIELDS).find(
    (field) => message[field] && typeof message[field] === 'string',
  );
  const before = chatField
    ? [withProviderOptions({ type: 'reasoning', text: stringField(message, chatField) }, { openai: { chatField } })]
    : [];
  const after = listField(message, 'tool_calls').map(readToolCall);
  if (message.refusal) after.unshift(readRefusal(message));
  if (message.function_call != null) {
    const call = readFunctionCall('', expectObject(message.function_call, '`function_call`'));
    after.push(withProviderOptions(call, { openai: { chatType: 'function_call' } }));
  }
  // A spoken reply, and the images that some servers generate.
  if (message.audio != null)
    after.push(carry('openai-chat', { audio: expectObject(message.audio, '`audio`') }, { place: 'fields' }));
  if (listField(message, 'images').length)
    after.push(carry('openai-chat', { images: message.images }, { place: 'fields' }));
  const role = message.role === 'developer' ? message.role : undefined;
  // An empty `reasoning_content` is among these: DeepSeek refuses a call's message that lacks the field.
  let chatFields = pickFields(
    message,
    ...Object.keys(message).filter((field) => field !== chatField && SERVER_FIELDS.test(field)),
  );
  if (isReply) {
    for (const field of ['thinking', 'tool_plan'])
      if (field !== chatField && typeof message[field] === 'string')
        chatFields = { ...chatFields, [field]: message[field] };
    // OpenRouter's own SDK writes its fields in camel case.
    if (message.reasoningDetails != null) chatFields = { reasoning_details: message.reasoningDetails, ...chatFields };
    // Mistral's and Kimi's flags for a reply that the model is to continue. Mistral also returns `prefix: false`.
    if (message.prefix === true) chatFields = { ...chatFields, prefix: true };
    if (message.partial === true) chatFields = { ...chatFields, partial: true };
  }
  const isBlank = typeof message.content === 'string' && !hasVisibleText(message.content);
  const hasEmptyText = (isBlank && after.some(({ type }) => type === 'tool-call')) || undefined;
  return { before, after, options: { openai: { name: message.name, role, chatFields, hasEmptyText } } };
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
    case 'thinking': {
      // Mistral's reasoning.
      const text = listField(part, 'thinking')
        .map((piece) => piece.text ?? '')
        .join('');
      return { ...carry('openai-chat', part, { text }), type: 'reasoning' };
    }
    default:
      return undefined;
  }
}

function readToolCall(call: StoredObject): MessagePart {
  const type = call.type == null ? 'function' : stringField(call, 'type');
  const toolCallId = stringField(call, 'id');
  const chatFields = otherFields(call, 'id', 'type', type);
  const body = expectObject(call[type] ?? call.function, `\`${type}\``);
  if (type === 'function' || call[type] == null) {
    const options = { chatFields: type === 'function' ? chatFields : otherFields(call, 'id', 'function') };
    // OpenRouter leaves out `arguments` when the model gave none.
    return withProviderOptions(readFunctionCall(toolCallId, { ...body, arguments: body.arguments ?? '{}' }), {
      openai: { ...options, functionFields: otherFields(body, 'name', 'arguments') },
      google: { thoughtSignature: signatureIn(call) },
    });
  }
  // A call of another type, such as `custom`, has its name and its input under that type's name.
  const { name: _name, ...input } = body;
  const part = { type: 'tool-call', toolCallId, toolName: stringField(body, 'name'), input } as const;
  return withProviderOptions(part, { openai: { chatType: type, chatFields } });
}

/** Gemini's signature is under the name of whichever service passed it on. */
function signatureIn(call: StoredObject): unknown {
  const holders = [...Object.values(call.extra_content ?? {}), call.provider_specific_fields, call, call.function];
  return holders.find((holder) => holder?.thought_signature)?.thought_signature;
}

function readRefusal(holder: StoredObject): MessagePart {
  return withProviderOptions({ type: 'text', text: stringField(holder, 'refusal') }, { openai: { refusal: true } });
}
