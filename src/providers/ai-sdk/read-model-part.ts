import { carry } from '../../model/messages/carried.js';
import { inspectMedia, isUrl } from '../../model/messages/inspect-media.js';
import type { MediaSource, MessagePart, ToolOutput, ToolOutputItem } from '../../model/messages/messages.js';
import { describeValue } from '../../model/values/describe-value.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { readMcpMedia, withMcpMedia } from '../reading/mcp-result.js';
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

/** Reads a part of the AI SDK's model messages. Returns nothing for a part of unknown type. */
export function readModelPart(part: StoredObject): MessagePart | undefined {
  const { type } = part;
  const call = () => ({ toolCallId: stringField(part, 'toolCallId'), toolName: stringField(part, 'toolName') });
  switch (type) {
    case 'text':
    case 'reasoning':
      return { type, text: stringField(part, 'text') };
    case 'image':
      if (isReference(part.image)) return undefined;
      return readMcpMedia(part) ?? { type, image: mediaField(part, 'image'), ...pickFields(part, 'mediaType') };
    case 'file':
      if (isReference(part.data)) return undefined;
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
      return withMcpMedia({ type, ...call(), output });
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
      return undefined;
  }
}

/** Reads a tool's output in the AI SDK's form. */
export function readOutput(value: unknown): ToolOutput {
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
  // Version 7 of the AI SDK has one kind of item for all files.
  const file = item.type === 'file' && readModelPart(item);
  if (file && file.type === 'file' && typeof file.data === 'string') {
    const kind = file.mediaType.startsWith('image') ? 'image' : 'file';
    const { data, ...rest } = { ...item, ...file };
    return isUrl(data)
      ? { ...rest, type: `${kind}-url`, url: data as string }
      : { ...rest, type: `${kind}-data`, data: data as string };
  }
  const fields = ITEM_FIELDS.get(stringField(item, 'type'));
  if (!fields) return carry('ai-sdk', item);
  for (const field of fields) stringField(item, field);
  return item as StoredObject & ToolOutputItem;
}

/** Version 7 of the AI SDK can give a file as inline text, or by each provider's id for it. */
function isReference(source: unknown): boolean {
  if (!isPlainObject(source)) return false;
  const { type } = source;
  return type === 'reference' || type === 'text' || (type == null && typeof Object.values(source)[0] === 'string');
}

function mediaField(part: StoredObject, field: string): MediaSource {
  const given = part[field];
  // Version 7 of the AI SDK may wrap the source, as in { type: 'url', url }.
  const source = isPlainObject(given) && (given.type === 'data' || given.type === 'url') ? given[given.type] : given;
  if (inspectMedia(source)) return source as MediaSource;
  const fix = 'Give a URL, base64 text or bytes. Bytes do not survive JSON, so store them as base64.';
  throw invalidMessage(`\`${field}\` is ${describeValue(source)}.`, fix);
}
