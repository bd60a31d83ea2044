import type { Api } from '../../model/messages/carried.js';
import { isUrl } from '../../model/messages/inspect-media.js';
import type { MessagePart, ToolOutput, ToolOutputItem, ToolResultPart } from '../../model/messages/messages.js';
import {
  type ContentReader,
  invalidMessage,
  type StoredObject,
  stringField,
  unknownType,
  withProviderOptions,
} from './stored-fields.js';

/** Reads a tool's result as OpenAI and Anthropic store it. `readHistory` fills in the tool's name. */
export function readToolResult(
  stored: StoredObject,
  idField: string,
  contentField: string,
  readContent: ContentReader,
  api: Api,
): ToolResultPart {
  const isError = stored.is_error === true || (api === 'anthropic' && stored.status === 'failed');
  return toToolResult(stringField(stored, idField), readContent(stored, contentField, api), isError);
}

/** A result that holds the given parts. */
export function toToolResult(toolCallId: string, parts: readonly MessagePart[], isError: boolean): ToolResultPart {
  const first = parts[0] ?? { type: 'text', text: '' };
  if (parts.length <= 1 && first.type === 'text' && !first.providerOptions) {
    return { type: 'tool-result', toolCallId, toolName: '', output: toToolOutput(first.text, isError) };
  }
  // An output of several items has no error form of its own.
  const options = { anthropic: { fields: isError ? { is_error: true } : undefined } };
  const output: ToolOutput = { type: 'content', value: parts.map(toItem) };
  return withProviderOptions({ type: 'tool-result', toolCallId, toolName: '', output }, options);
}

/** A tool's return value as an output. */
export function toToolOutput(value: unknown, isError: boolean): ToolOutput {
  if (typeof value === 'string') return { type: isError ? 'error-text' : 'text', value };
  return { type: isError ? 'error-json' : 'json', value: value ?? null } as ToolOutput;
}

function toItem(part: MessagePart): ToolOutputItem {
  if (part.type === 'text') return part;
  if (part.type !== 'image' && part.type !== 'file') throw unknownType("A part of a tool's result", part.type);
  const source = part.type === 'image' ? part.image : part.data;
  if (typeof source !== 'string') throw invalidMessage("A file in a tool's result is not a URL or base64 text.");
  const filename = part.type === 'file' && part.filename;
  const item: ToolOutputItem = isUrl(source)
    ? { type: `${part.type}-url`, url: source, ...(part.type === 'file' && { mediaType: part.mediaType }) }
    : { type: `${part.type}-data`, data: source, mediaType: part.mediaType ?? 'image/*' };
  return withProviderOptions({ ...item, ...(filename && { filename }) }, part.providerOptions);
}
