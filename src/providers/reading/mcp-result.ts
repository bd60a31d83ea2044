// The Model Context Protocol's `CallToolResult`, which applications store as a tool's output just as it came.

import type { MessagePart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject, toJson } from '../../model/values/value-text.js';
import { otherFields, type StoredObject, withProviderOptions } from './stored-fields.js';
import { toToolResult } from './tool-result.js';

/** Reads an image of an MCP result. Returns nothing for anything else. */
export function readMcpMedia(item: StoredObject): MessagePart | undefined {
  const { type, data, mimeType } = item;
  if (type !== 'image' || typeof data !== 'string' || typeof mimeType !== 'string') return undefined;
  return { type, image: data, mediaType: mimeType };
}

/** Reads the one block that is the content of an MCP prompt's message. Returns nothing for anything else. */
export function readMcpContent(block: unknown, isReply: boolean): MessagePart | undefined {
  if (!isPlainObject(block)) return undefined;
  const { type } = block;
  if (type === 'resource_link' && typeof block.uri === 'string')
    return { type: 'text', text: toJson(otherFields(block, 'annotations', '_meta', 'icons'), 0) };
  if (!/^(text|image|audio|resource)$/.test(String(type))) return undefined;
  const { text, blob, data = blob, mimeType } = Object(type === 'resource' ? block.resource : block) as StoredObject;
  if (typeof text === 'string') return { type: 'text', text };
  if (typeof data !== 'string') return undefined;
  const mediaType = typeof mimeType === 'string' ? mimeType : 'application/octet-stream';
  return mediaType.startsWith('image/') && !isReply
    ? { type: 'image', image: data, mediaType }
    : { type: 'file', data, mediaType };
}

/** A result whose images are images, where it is an MCP result that has some. As JSON they would be pages of base64. */
export function withMcpMedia(result: ToolResultPart): ToolResultPart {
  const value = result.output.type === 'json' ? result.output.value : undefined;
  if (!isPlainObject(value) || !Array.isArray(value.content)) return result;
  const items: unknown[] = value.content;
  if (!items.every(isPlainObject) || !items.some(readMcpMedia)) return result;
  const asText = (item: StoredObject): MessagePart => ({
    type: 'text',
    text: item.type === 'text' && typeof item.text === 'string' ? item.text : toJson(item, 0),
  });
  const others = otherFields(value, 'content', 'isError', '_meta');
  const parts = [...items.map((item) => readMcpMedia(item) ?? asText(item)), ...(others ? [asText(others)] : [])];
  const { output, providerOptions } = toToolResult(result.toolCallId, parts, value.isError === true);
  return withProviderOptions({ ...result, output }, providerOptions, { mcp: { isError: value.isError || undefined } });
}
