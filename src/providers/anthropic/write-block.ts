import { carriedBy } from '../../model/messages/carried.js';
import type { FilePart, ImagePart, Role, TextPart, ToolResultPart } from '../../model/messages/messages.js';
import { FAILED } from '../../model/messages/placeholder.js';
import { hasVisibleText } from '../reading/draft.js';
import {
  type PreparedPart,
  type Refuse,
  storedFields,
  stringOption,
  unsupportedPart,
  vendorOption,
} from '../writing/api-rules.js';
import { argumentsOf } from '../writing/check-tools.js';
import { decodeText, imageType, isImage, mediaOf } from '../writing/media.js';
import { isFailure, outputContent } from '../writing/tool-output.js';
import type { Block, CacheControl, MediaBlock, TextBlock } from './request-types.js';

type ResultBlock = Extract<Block, { type: 'tool_result' }>;

/** Whether a part is text of white space alone, which Anthropic refuses and which says nothing. */
export function isBlank(part: PreparedPart): boolean {
  return part.type === 'text' && !hasVisibleText(part.text);
}

/** Whether the API is reported to answer a block with "all content must be type `text` if `is_error` is true". */
export function isErrorWithMedia(block: Block): boolean {
  if (block.type !== 'tool_result' || !block.is_error || !Array.isArray(block.content)) return false;
  return block.content.some(({ type }) => type === 'image' || type === 'document');
}

/** A part as one of Anthropic's content blocks. */
export function toBlock(part: PreparedPart, role: Role, refuse: Refuse): Block {
  if (part.type === 'text' || (role === 'user' && (part.type === 'image' || part.type === 'file'))) {
    return toContentBlock(part, refuse);
  }
  if (part.type === 'reasoning') {
    const data = vendorOption(part, 'redactedData');
    if (data !== undefined) return { ...storedFields(part, 'anthropic'), type: 'redacted_thinking', data };
    return {
      ...storedFields(part, 'anthropic'),
      type: 'thinking',
      thinking: part.text,
      signature: vendorOption(part, 'signature')!,
    };
  }
  const type = stringOption(part, 'anthropic', 'blockType');
  if (part.type === 'tool-call' && (type || !part.providerExecuted)) {
    const { toolCallId: id, toolName: name } = part;
    return withStoredFields(part, {
      type: (type ?? 'tool_use') as 'tool_use',
      id,
      name,
      input: argumentsOf(part, refuse),
    });
  }
  if (part.type === 'tool-result' && role === 'tool') return toResultBlock(part, refuse);
  if (part.type === 'tool-result' && type && 'value' in part.output) {
    const content = part.output.value;
    const result = { type, tool_use_id: part.toolCallId, ...(content !== null && { content }) };
    return { ...passThroughFields(part), ...result, ...(isFailure(part) && { is_error: true }) } as Block;
  }
  throw unsupportedPart(part, role, refuse);
}

function toTextBlock(part: PreparedPart<TextPart>): TextBlock {
  const block = (carriedBy(part)?.block as TextBlock | undefined) ?? { type: 'text', text: part.text };
  return part.providerOptions ? { ...block, ...passThroughFields(part) } : block;
}

function toResultBlock(result: PreparedPart<ToolResultPart>, refuse: Refuse): Block {
  const output = outputContent(result.output);
  const content =
    typeof output === 'string'
      ? output
      : output.filter((part) => !isBlank(part)).map((part) => toContentBlock(part, refuse));
  const failed = isFailure(result);
  // The API answers "content cannot be empty if `is_error` is true".
  if (failed && content.length === 0 && !storedFields(result, 'anthropic')?.status) {
    throw refuse(`the result ${JSON.stringify(result.toolCallId)} is an error with no content`, 'Say what went wrong.');
  }
  const block = withStoredFields<ResultBlock>(result, { type: 'tool_result', tool_use_id: result.toolCallId });
  if (content.length > 0) block.content = content;
  if (failed) block.is_error = true;
  // "`status` and `is_error` cannot be sent together", says the SDK.
  if ('status' in block) delete block.is_error;
  // What was stored as Anthropic's own block stays as it is. In any other the words say that it failed.
  const { google, mcp } = result.providerOptions ?? {};
  if ((google || mcp) && isErrorWithMedia(block)) {
    delete block.is_error;
    block.content = [{ type: 'text', text: FAILED }, ...(content as TextBlock[])];
  }
  return block;
}

function toContentBlock(part: PreparedPart<TextPart | ImagePart | FilePart>, refuse: Refuse): TextBlock | MediaBlock {
  if (part.type === 'text') return toTextBlock(part);
  const media = mediaOf(part, 'anthropic', refuse);
  const passedThrough = passThroughFields(part);
  if (part.type === 'image' || isImage(part, media)) {
    if (media.kind === 'data') {
      const source = { type: 'base64', media_type: imageType(media.mediaType, refuse), data: media.base64 } as const;
      return { ...passedThrough, type: 'image', source };
    }
    if (media.kind === 'id') return { ...passedThrough, type: 'image', source: { type: 'file', file_id: media.id } };
    if (media.mediaType) imageType(media.mediaType, refuse);
    return { ...passedThrough, type: 'image', source: { type: 'url', url: media.url } };
  }
  const document = { ...(part.filename && { title: part.filename }), ...passedThrough, type: 'document' } as const;
  if (media.kind === 'id') return { ...document, source: { type: 'file', file_id: media.id } };
  const { mediaType = 'application/pdf' } = media;
  if (mediaType === 'application/pdf') {
    if (media.kind === 'url') return { ...document, source: { type: 'url', url: media.url } };
    return { ...document, source: { type: 'base64', media_type: mediaType, data: media.base64 } };
  }
  if (!/^text\/|^application\/json$/.test(mediaType)) {
    throw refuse(`it does not read files of type ${mediaType}`, 'Send an image, a PDF or a text file.');
  }
  if (media.kind === 'url') throw refuse('it fetches only images and PDFs', 'Pass the bytes of the text file.');
  return { ...document, source: { type: 'text', media_type: 'text/plain', data: decodeText(media.base64, refuse) } };
}

/** A new block, together with the fields that its part was stored with. */
function withStoredFields<Kind extends Block>(part: PreparedPart, block: Kind): Kind {
  return part.providerOptions ? { ...passThroughFields(part), ...block } : block;
}

/** The fields that a block was stored with, and its cache mark. */
function passThroughFields(part: PreparedPart): CacheControl {
  const control = storedFields(part, 'anthropic', 'cacheControl') as CacheControl['cache_control'];
  return { ...storedFields(part, 'anthropic'), ...(control && { cache_control: control }) };
}
