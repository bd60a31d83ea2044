import { carry } from '../../model/messages/carried.js';
import type { MessagePart } from '../../model/messages/messages.js';
import {
  type ContentReader,
  expectObject,
  fieldsExcept,
  listField,
  pickFields,
  type StoredObject,
  stringField,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { readToolResult, toToolOutput } from '../reading/tool-result.js';

/** The fields that are read into a part's own. Every other is kept as it is. */
const READ_FIELDS = 'type id name input tool_use_id content thinking signature data source'.split(' ');

/** Reads one of Anthropic's content blocks. Returns nothing for a part of another format, or of unknown type. */
export function readAnthropicBlock(block: StoredObject, readContent: ContentReader): MessagePart | undefined {
  const part = readBlock(block, readContent);
  if (!part || part.providerOptions?.promptree) return part;
  // Every format has text parts, and applications put notes of their own on them.
  const others = part.type === 'text' ? pickFields(block, 'citations') : fieldsExcept(block, READ_FIELDS);
  if (!others) return part;
  const fields: Record<string, unknown> = {
    ...(part.providerOptions?.anthropic?.fields as object | undefined),
    ...others,
  };
  // An output's type says that it is an error, where it can.
  if (part.type === 'tool-result' && part.output.type.startsWith('error') && fields.is_error) delete fields.is_error;
  return Object.keys(fields).length ? withAnthropicOptions(part, { fields }) : part;
}

/** The settings of a system message in mid-conversation (`BetaSystemMessageParam` in Anthropic's SDK). */
export function readSystemFields(message: StoredObject): StoredObject | undefined {
  return message.role === 'system' ? pickFields(message, 'clear_at', 'output_config') : undefined;
}

function readBlock(block: StoredObject, readContent: ContentReader): MessagePart | undefined {
  const { type } = block;
  switch (type) {
    case 'text':
      return block.citations == null ? undefined : { type, text: stringField(block, 'text') };
    case 'thinking':
      // Mistral's part of the same name holds a list.
      if (Array.isArray(block.thinking)) return undefined;
      return withAnthropicOptions(
        { type: 'reasoning', text: stringField(block, 'thinking') },
        { signature: block.signature || undefined },
      );
    case 'redacted_thinking':
      return withAnthropicOptions({ type: 'reasoning', text: '' }, { redactedData: stringField(block, 'data') });
    case 'image':
    case 'document':
      return 'source' in block
        ? (readSource(type, expectObject(block.source, '`source`')) ?? carryBlock(block))
        : undefined;
    case 'search_result':
    case 'compaction':
      return carryBlock(block);
    case 'tool_use':
      return readCall(block);
    case 'tool_result':
      return readToolResult(block, 'tool_use_id', 'content', readContent, 'anthropic');
    default: {
      // Each tool that Anthropic runs itself has blocks of its own, such as `mcp_tool_use` and `web_search_tool_result`.
      if (typeof type !== 'string') return undefined;
      if (type.endsWith('_tool_use') && block.id != null && block.name != null) {
        return withAnthropicOptions({ ...readCall(block), providerExecuted: true }, { blockType: type });
      }
      if (!type.endsWith('_tool_result') || block.tool_use_id == null) return undefined;
      const output = toToolOutput(block.content, block.is_error === true);
      const toolCallId = stringField(block, 'tool_use_id');
      return withAnthropicOptions({ type: 'tool-result', toolCallId, toolName: '', output }, { blockType: type });
    }
  }
}

/** Carries a summary, a search result or a document of blocks, with its text if that is all that it holds. */
function carryBlock(block: StoredObject): MessagePart {
  const { cache_control: _mark, ...kept } = block;
  const holder = block.type === 'document' ? (block.source as StoredObject) : block;
  const texts =
    typeof holder.content === 'string' ? [holder.content] : listField(holder, 'content').map(({ text }) => text);
  const heading = [block.title, block.context, block.source].filter((line) => typeof line === 'string');
  const isText = texts.length > 0 && texts.every((text) => typeof text === 'string');
  return carry('anthropic', kept, isText ? { text: [...heading, ...texts].join('\n') } : {});
}

function readCall(block: StoredObject): MessagePart & { type: 'tool-call' } {
  const input = block.input ?? {};
  return { type: 'tool-call', toolCallId: stringField(block, 'id'), toolName: stringField(block, 'name'), input };
}

function readSource(kind: 'image' | 'document', source: StoredObject): MessagePart | undefined {
  const media = (data: string, mediaType?: string): MessagePart =>
    kind === 'image'
      ? { type: 'image', image: data, ...(mediaType && { mediaType }) }
      : { type: 'file', data, mediaType: mediaType ?? 'application/pdf' };
  switch (source.type) {
    case 'base64':
      return media(stringField(source, 'data'), stringField(source, 'media_type'));
    case 'url':
      return media(stringField(source, 'url'));
    case 'file':
      return withAnthropicOptions(media(stringField(source, 'file_id')), { fileId: source.file_id });
    case 'text': {
      const bytes = new TextEncoder().encode(stringField(source, 'data'));
      return media(btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')), 'text/plain');
    }
    default:
      stringField(source, 'type');
      return undefined;
  }
}

function withAnthropicOptions(part: MessagePart, anthropic: StoredObject): MessagePart {
  return withProviderOptions(part, { anthropic });
}
