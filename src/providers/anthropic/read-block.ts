import type { MessagePart } from '../../model/messages/messages.js';
import {
  type ContentReader,
  expectObject,
  pickFields,
  type StoredObject,
  stringField,
  unknownType,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { readToolResult, toToolOutput } from '../reading/tool-result.js';

/** Reads one of Anthropic's content blocks. Returns nothing for a part of another format. */
export function readAnthropicBlock(block: StoredObject, readContent: ContentReader): MessagePart | undefined {
  const part = readBlock(block, readContent);
  if (!part) return undefined;
  const fields = pickFields(block, 'citations', 'title', 'context', 'transformations', 'caller', 'toolset_name');
  const earlierFields = part.providerOptions?.anthropic?.fields as object | undefined;
  return withProviderOptions(part, { anthropic: { fields: fields && { ...earlierFields, ...fields } } });
}

function readBlock(block: StoredObject, readContent: ContentReader): MessagePart | undefined {
  const { type } = block;
  switch (type) {
    case 'text':
      return block.citations == null ? undefined : { type, text: stringField(block, 'text') };
    case 'thinking':
      return withAnthropicOptions(
        { type: 'reasoning', text: stringField(block, 'thinking') },
        { signature: block.signature || undefined },
      );
    case 'redacted_thinking':
      return withAnthropicOptions({ type: 'reasoning', text: '' }, { redactedData: stringField(block, 'data') });
    case 'image':
    case 'document':
      return 'source' in block ? readSource(type, expectObject(block.source, '`source`')) : undefined;
    case 'tool_use':
      return readCall(block);
    case 'server_tool_use':
      return withAnthropicOptions({ ...readCall(block), providerExecuted: true }, { blockType: type });
    case 'tool_result':
      return readToolResult(block, 'tool_use_id', 'content', readContent);
    default: {
      // Each tool that Anthropic runs itself has a result block of its own, such as `web_search_tool_result`.
      if (typeof type !== 'string' || !type.endsWith('_tool_result')) return undefined;
      const output = toToolOutput(block.content, false);
      const toolCallId = stringField(block, 'tool_use_id');
      return withAnthropicOptions({ type: 'tool-result', toolCallId, toolName: '', output }, { blockType: type });
    }
  }
}

function readCall(block: StoredObject): MessagePart & { type: 'tool-call' } {
  const input = block.input ?? {};
  return { type: 'tool-call', toolCallId: stringField(block, 'id'), toolName: stringField(block, 'name'), input };
}

function readSource(kind: 'image' | 'document', source: StoredObject): MessagePart {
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
      throw unknownType('A source', source.type);
  }
}

function withAnthropicOptions(part: MessagePart, anthropic: StoredObject): MessagePart {
  return withProviderOptions(part, { anthropic });
}
