import { inspectMedia } from '../../model/messages/inspect-media.js';
import type { MediaSource, MessagePart, ToolOutput, ToolOutputItem } from '../../model/messages/messages.js';
import { describeValue } from '../../model/values/describe-value.js';
import {
  expectObject,
  invalidMessage,
  listField,
  pickFields,
  type StoredObject,
  stringField,
  unknownType,
} from '../reading/stored-fields.js';
import { toToolOutput } from '../reading/tool-result.js';

/** The string fields that each kind of item in a tool's output must have. */
const ITEM_FIELDS = new Map([
  ['text', ['text']],
  ['image-url', ['url']],
  ['file-url', ['url']],
  ['image-data', ['data', 'mediaType']],
  ['file-data', ['data', 'mediaType']],
]);

/** Reads a part of the AI SDK's model messages. */
export function readModelPart(part: StoredObject): MessagePart {
  const { type } = part;
  const call = () => ({ toolCallId: stringField(part, 'toolCallId'), toolName: stringField(part, 'toolName') });
  switch (type) {
    case 'text':
    case 'reasoning':
      return { type, text: stringField(part, 'text') };
    case 'image':
      return { type, image: mediaField(part, 'image'), ...pickFields(part, 'mediaType') };
    case 'file':
      return {
        type,
        data: mediaField(part, 'data'),
        mediaType: stringField(part, 'mediaType'),
        ...pickFields(part, 'filename'),
      };
    case 'tool-call':
      // Version 4 of the AI SDK had `args` and `result`.
      return { type, ...call(), input: part.input ?? part.args ?? {}, ...pickFields(part, 'providerExecuted') };
    case 'tool-result': {
      const output = 'result' in part ? toToolOutput(part.result, part.isError === true) : readOutput(part.output);
      return { type, ...call(), output };
    }
    case 'tool-approval-request':
      return {
        ...part,
        type,
        approvalId: stringField(part, 'approvalId'),
        toolCallId: stringField(part, 'toolCallId'),
      };
    case 'tool-approval-response':
      return { ...part, type, approvalId: stringField(part, 'approvalId'), approved: part.approved === true };
    default:
      throw unknownType('A part', type);
  }
}

function readOutput(value: unknown): ToolOutput {
  const output = expectObject(value, '`output`');
  if (output.type === 'text' || output.type === 'error-text') stringField(output, 'value');
  else if (output.type === 'content') return { type: 'content', value: listField(output, 'value').map(readItem) };
  else if (output.type === 'json' || output.type === 'error-json') {
    return { ...output, value: output.value ?? null } as ToolOutput;
  } else if (output.type !== 'execution-denied') throw unknownType("A tool's output", output.type);
  return output as ToolOutput;
}

function readItem(item: StoredObject): ToolOutputItem {
  if (item.type === 'media') {
    return readItem({
      ...item,
      type: stringField(item, 'mediaType').startsWith('image/') ? 'image-data' : 'file-data',
    });
  }
  const fields = ITEM_FIELDS.get(item.type as string);
  if (!fields) throw unknownType("An item of a tool's output", item.type);
  for (const field of fields) stringField(item, field);
  return item as StoredObject & ToolOutputItem;
}

function mediaField(part: StoredObject, field: string): MediaSource {
  const source = part[field];
  if (inspectMedia(source)) return source as MediaSource;
  const fix = 'Give a URL, base64 text or bytes. Bytes do not survive JSON, so store them as base64.';
  throw invalidMessage(`\`${field}\` is ${describeValue(source)}.`, fix);
}
