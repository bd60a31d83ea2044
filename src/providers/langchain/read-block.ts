import { isPlainObject } from '../../model/values/value-text.js';
import { readGeminiContent } from '../gemini/read-content.js';
import { invalidMessage, listField, pickFields, type StoredObject } from '../reading/stored-fields.js';
import { outputOf, textOf } from './read-items.js';

/** The types of the blocks that repeat a call of `tool_calls`, in LangChain's form or in a provider's. */
export const CALL_BLOCKS = /^((invalid_)?tool_call(_chunk)?|tool_use|function_call|functionCall|input_json_delta)$/;

/** The fields of Gemini's own parts. LangChain stores such a part as it came, or with the field's name as its `type`. */
const GEMINI_FIELDS = ['executableCode', 'codeExecutionResult', 'toolCall', 'toolResponse', 'inlineData', 'fileData'];

/**
 * A content block of LangChain's as parts that the other readers know. Version 1 has standard blocks, and version 0.3
 * has data blocks with a `source_type`. Both also hold a provider's own blocks, which stay as they are.
 */
export function fromBlock(block: unknown, isReply: boolean, message: StoredObject = {}): unknown {
  if (typeof block === 'string') return fromBlock({ type: 'text', text: block }, isReply, message);
  if (!isPlainObject(block)) return [block];
  const { type, ...part } = block;
  if (GEMINI_FIELDS.some((field) => isPlainObject(part[field]) && (type ?? field) === field))
    return readGeminiContent({ role: isReply ? 'model' : 'user', parts: [part] }, {}).parts;
  const extras = { ...(block.extras as object | undefined), ...block } as StoredObject;
  const maker = String(Object(message.response_metadata).model_provider);
  const signature = extras.thoughtSignature ?? extras.signature;
  const isGoogle = maker.startsWith('google') || extras.thoughtSignature != null;
  const signed = isGoogle ? { google: { thoughtSignature: signature } } : { anthropic: { signature } };
  switch (block.type) {
    case 'non_standard':
      return isPlainObject(block.value) && GEMINI_FIELDS.some((field) => field in Object(block.value))
        ? fromBlock(block.value, isReply)
        : [block.value];
    case 'text': {
      // OpenAI refuses a reasoning item unless the message after it has its id.
      const item = outputOf(message).find(({ type, content }) => type === 'message' && textOf(content) === block.text);
      // An id without the reasoning before it is refused too, so the original id is sent only with the reasoning.
      const hasReasoning = isPlainObject(Object(message.additional_kwargs).reasoning);
      const itemId = [block.id, message.id, hasReasoning && item?.id].find((id) =>
        /^msg_[\da-f]{32,}$/.test(String(id)),
      );
      const providerOptions = { ...(isGoogle && signed), openai: { itemId, phase: extras.phase ?? item?.phase } };
      return { type: 'text', text: block.text, ...pickFields(extras, 'citations', 'cache_control'), providerOptions };
    }
    case 'thinking':
      return isGoogle ? { type: 'reasoning', text: block.thinking, providerOptions: signed } : block;
    case 'reasoning': {
      const summaries = listField(block, 'summary').map(({ text }) => text);
      const itemId = /^rs_/.test(String(block.id)) ? block.id : undefined;
      const providerOptions = { ...signed, openai: { itemId, reasoningEncryptedContent: extras.encrypted_content } };
      const texts = summaries.length ? summaries : [block.reasoning ?? block.text ?? ''];
      return texts.map((text) => ({ type: 'reasoning', text, providerOptions }));
    }
    case 'reasoning_content': {
      const { text = '', ...bedrock } = bedrockReasoning(block)!;
      return { type: 'reasoning', text, providerOptions: { bedrock } };
    }
    case 'image':
    case 'audio':
    case 'video':
    case 'file':
    case 'media':
    case 'text-plain':
      return fromDataBlock(block, isReply);
    default:
      if (!/^server_tool_(call|result)|_call$/.test(String(block.type))) return block;
      throw invalidMessage(
        `It holds LangChain's block "${block.type}", which does not keep the provider's own form of the call.`,
        "Leave the block out, or store the provider's own reply.",
      );
  }
}

/** Joins the pieces in which @langchain/aws streams reasoning. The signature comes last, and covers the whole text. */
export function joinBedrockReasoning(blocks: readonly unknown[]): unknown[] {
  const joined: unknown[] = [];
  for (const block of blocks) {
    const [last, next] = [bedrockReasoning(joined.at(-1)), bedrockReasoning(block)];
    if (last && next && !last.signature && !last.redactedContent && !next.redactedContent) {
      const reasoningText = { text: `${last.text ?? ''}${next.text ?? ''}`, signature: next.signature };
      joined[joined.length - 1] = { type: 'reasoning_content', reasoningText };
    } else joined.push(block);
  }
  return joined;
}

/** What a `reasoning_content` block holds, from the package for JavaScript or the one for Python. */
function bedrockReasoning(block: unknown): StoredObject | undefined {
  if (!isPlainObject(block) || block.type !== 'reasoning_content') return undefined;
  const { text, signature, redacted_content } = Object(block.reasoningText ?? block.reasoning_content);
  return { text, signature: signature || undefined, redactedContent: block.redactedContent ?? redacted_content };
}

function fromDataBlock(block: StoredObject, isReply: boolean): StoredObject {
  const details = { ...(block.metadata as object), ...(block.extras as object), ...block } as StoredObject;
  const mark = pickFields(details, 'cache_control');
  if (typeof block.text === 'string')
    return { type: 'text', text: [block.title, block.context, block.text].filter(Boolean).join('\n'), ...mark };
  const id = block.fileId ?? block.file_id ?? (block.source_type === 'id' ? block.id : undefined);
  const source = block.url ?? block.base64 ?? block.data ?? block.fileUri ?? block.file_uri ?? id;
  // A provider's own block has its data elsewhere, as in Anthropic's `source`.
  if (source == null) return block;
  const mediaType = block.mimeType ?? block.mime_type ?? (block.type === 'text-plain' ? 'text/plain' : undefined);
  // Anthropic's file ids begin with "file_", and OpenAI's with "file-".
  const owner = String(id).startsWith('file_') ? 'anthropic' : 'openai';
  const shared = { ...mark, providerOptions: { [owner]: { fileId: source === id ? id : undefined } } };
  if (block.type === 'image' && !isReply) return { type: 'image', image: source, mediaType, ...shared };
  const filename = details.filename;
  return { type: 'file', data: source, mediaType: mediaType ?? 'application/octet-stream', filename, ...shared };
}
