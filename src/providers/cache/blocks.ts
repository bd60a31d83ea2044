import type { FittedTree, RenderResult } from '../../engine/render/result.js';
import { fileBytesOf } from '../../model/messages/file-bytes.js';
import type { MessagePart, Role, ToolOutputItem } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { serverNamed } from '../writing/servers.js';

/** A result of `renderWithMeta`, or a copy of it that was stored as JSON. Only `messages` is required. */
export type ComparedResult = Pick<RenderResult, 'messages'> &
  Partial<
    Pick<RenderResult, 'tools' | 'outputSchema' | 'cacheMarks' | 'tokens' | 'text' | 'trace' | 'sections' | 'trimmed'>
  >;

/** What a provider reads of one tool, of the output schema, or of one part of a message. */
export interface Content {
  kind: 'tool' | 'schema' | 'text' | 'reasoning' | 'call' | 'result' | 'image' | 'file';
  /** What the model reads. An image or a file is its URL, or a checksum of its bytes. */
  text: string;
  /** The other fields, such as ids and signatures. Request builders decide their order, so it is not compared. */
  fields: object;
  /** How many images and files the block holds. */
  media?: number;
  toolName?: string;
  toolCallId?: string;
}

/** Content in its place in a request. Positions count through the whole request, so they compare as numbers. */
export interface Block extends Content {
  role?: Role;
  messageIndex?: number;
  /** The positions of `text`. One position before `start` stands for the block's role and fields. */
  start: number;
  end: number;
}

/** A result in the order in which providers read it for their caches. */
export interface Request {
  result: ComparedResult;
  blocks: Block[];
  /** The positions of the cache marks, in ascending order. */
  marks: number[];
  end: number;
}

/** The names under which a stored message, part or tool carries a cache mark. */
const MARK = /^(?:cacheControl|cache_control|promptCacheBreakpoint|prompt_cache_breakpoint|cachePoint)$/;

/** The names in `providerOptions` that requests read, beside those of the servers. Any other is the application's own. */
const PROVIDERS = /^(?:anthropic|openai|openaiCompatible|azure|google|vertex|xai|promptree)$/;

/** The options that are read under any provider's name. */
const SIGNATURES = /signature$|^(?:redactedData|itemId|reasoningEncryptedContent)$/i;

/** The options that only record how a stored message was spelt, such as with `content: ''` in place of `null`. */
const SPELLINGS = /^(?:hasEmptyText|chatField|mayRename|arguments)$/;

/** Lists the tools, then the output schema, then the parts of the messages, and finds the cache marks among them. */
export function toRequest(result: ComparedResult): Request {
  const request: Request = { result, blocks: [], marks: [], end: 0 };
  const add = (content: Omit<Block, 'start' | 'end'>): Block => {
    const start = request.end + 1;
    request.end = start + content.text.length;
    request.blocks.push({ ...content, start, end: request.end });
    if (holdsMark(content.fields)) request.marks.push(request.end);
    return request.blocks.at(-1)!;
  };
  for (const { name, description, parameters, ...fields } of result.tools ?? [])
    add({ kind: 'tool', text: JSON.stringify({ name, description, parameters }), fields, toolName: name });
  if (result.outputSchema) add({ kind: 'schema', text: JSON.stringify(result.outputSchema), fields: {} });
  result.messages.forEach((message, messageIndex) => {
    const marks = result.cacheMarks?.filter((mark) => mark.message === messageIndex) ?? [];
    asParts<MessagePart>(message.content).forEach((part, partIndex) => {
      const content = contentOf(part);
      const block = content && add({ ...content, role: message.role, messageIndex });
      for (const { offset } of marks.filter((mark) => mark.part === partIndex))
        request.marks.push(block && offset !== undefined ? block.start + offset : request.end);
    });
    const last = request.blocks.at(-1);
    if (last?.messageIndex === messageIndex) last.fields = { ...last.fields, message: message.providerOptions };
    if (holdsMark(message.providerOptions)) request.marks.push(request.end);
  });
  request.marks.sort((a, b) => a - b);
  return request;
}

/** What a provider reads of a part. An approval has no content, because no model reads it. */
export function contentOf(part: MessagePart | ToolOutputItem): Content | undefined {
  if ('approvalId' in part) return undefined;
  if ('text' in part) {
    const { text, ...fields } = part;
    return { kind: part.type, text, fields };
  }
  if (part.type === 'tool-call') {
    const { input, ...fields } = part;
    // OpenAI's APIs are sent the arguments as they were stored, with their spacing.
    const stored = part.providerOptions?.openai?.arguments;
    const text = typeof stored === 'string' ? stored : jsonText(input ?? {});
    return { kind: 'call', text, fields, toolName: part.toolName, toolCallId: part.toolCallId };
  }
  if (part.type === 'tool-result') {
    const { toolName, toolCallId } = part;
    const { value, ...output } = part.output as { type: string; value?: unknown };
    const items = part.output.type === 'content' ? part.output.value.map((item) => contentOf(item)!) : undefined;
    const text = items?.map((item) => item.text).join('\n') ?? jsonText(value ?? '');
    const fields = { ...part, output, items: items?.map((item) => item.fields) };
    return {
      kind: 'result',
      text,
      fields,
      toolName,
      toolCallId,
      media: items?.filter((item) => item.media).length ?? 0,
    };
  }
  const { image, data, url, ...fields } = part as { image?: unknown; data?: unknown; url?: string };
  const kind = part.type.startsWith('image') ? 'image' : 'file';
  return { kind, text: fingerprint(image ?? data ?? url), fields, media: 1 };
}

function jsonText(value: unknown): string {
  if (typeof value === 'string') return value;
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
}

/** A file's URL, or a checksum (FNV-1a) that is the same for bytes, base64, a data URL, and bytes stored as JSON. */
function fingerprint(source: unknown): string {
  const stored = isPlainObject(source) ? Object.values(Array.isArray(source.data) ? source.data : source) : [];
  const isBytes = stored.length > 0 && stored.every((value) => typeof value === 'number');
  const bytes = fileBytesOf(isBytes ? Uint8Array.from(stored) : source);
  if (!bytes) return isPlainObject(source) ? jsonText(source) : String(source);
  let { length } = bytes;
  // The padding of base64 reads as zeros.
  while (length > 0 && bytes.at(length - 1) === 0) length--;
  let hash = 0x811c9dc5;
  for (let offset = 0; offset < length; offset++) hash = Math.imul(hash ^ bytes.at(offset), 0x01000193);
  return `data with the checksum ${(hash >>> 0).toString(16)}`;
}

function holdsMark(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([key, inner]) => (MARK.test(key) ? inner != null : holdsMark(inner)));
}

/**
 * The fields of a block that a model reads, as sorted `name: value` pairs. Cache marks are left out, because moving one
 * changes no content.
 */
export function fieldPairs({ fields }: Content): string[] {
  const pairs = (value: unknown, path: string): string[] => {
    if (typeof value !== 'object' || value === null) return value == null ? [] : [`${path.slice(1)}: ${value}`];
    return Object.entries(value).flatMap(([key, inner]) => {
      if (MARK.test(key)) return [];
      if (key !== 'providerOptions' && (path || key !== 'message')) return pairs(inner, `${path}.${key}`);
      return sentOptions(inner).flatMap((sent) => pairs(sent, path));
    });
  };
  return pairs(fields, '').sort();
}

/** What requests carry of `providerOptions`, without the names under which promptree groups the stored fields. */
function sentOptions(providerOptions: unknown): unknown[] {
  return Object.entries(providerOptions ?? {}).flatMap(([provider, options]) =>
    Object.entries(options ?? {}).flatMap(([name, value]) => {
      const isRead = PROVIDERS.test(provider) || serverNamed(provider) || SIGNATURES.test(name);
      if (!isRead || SPELLINGS.test(name)) return [];
      return /^(?:fields|\w+Fields|block)$/.test(name) ? [value] : [{ [name]: value }];
    }),
  );
}

/** The tree and the options of a render. A copy of a result does not have them. */
export function fittedOf({ result }: Request): FittedTree | undefined {
  // Importing `FITTED` would make this folder depend on the engine, and so on React.
  return (result as { [key: symbol]: FittedTree | undefined })[Symbol.for('promptree.fitted')];
}
