import { carry } from '../../model/messages/carried.js';
import type { MessagePart } from '../../model/messages/messages.js';
import { readFunctionCall, readOpenAIFile } from '../openai-shared/read-fields.js';
import type { CallLog } from '../reading/call-log.js';
import type { Draft } from '../reading/draft.js';
import {
  type ContentReader,
  invalidMessage,
  listField,
  otherFields,
  type StoredObject,
  stringField,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { readToolResult } from '../reading/tool-result.js';
import { readToolItem } from './read-tool-item.js';

/** Calls that OpenAI runs itself. One item holds both the call and what came of it. */
const HOSTED_CALLS = ['web_search_call', 'file_search_call', 'code_interpreter_call', 'mcp_call'];

/** Types that are known to be something else: a part of a message, a speaker, or an event of a stream. */
const NOT_ITEMS =
  /^(text|image(_url)?|file|document|refusal|(redacted_)?thinking|(\w+_)?tool_(use|result)|(in|out)put_(text|image|file|audio)|message(_start|_delta|_stop)?|content_block_\w+|human|ai|user|assistant|system|tool|function|error)$/;

/** Items that may come without an id. A type with a colon is a server's extension of the API. */
const KNOWN_ITEMS =
  /^(compaction(_\w+)?|item_reference|additional_tools|configuration_update|mcp_(approval_\w+|list_tools)|\w+_call(_output)?|\w+_item|tool_search_output|\w+:\w+)$/;

/** Whether a stored value is an item that only the Responses API makes. Its other messages read like plain ones. */
export function isResponsesItem(stored: StoredObject): boolean {
  if (stored.role == null) return stored.type != null ? stored.parts == null : isBareReference(stored);
  // An item such as `additional_tools` has a role too.
  if (
    typeof stored.type === 'string' &&
    stored.type.includes('_') &&
    !('content' in stored || 'parts' in stored || 'tool_calls' in stored)
  )
    return true;
  if (stored.role !== 'assistant') return false;
  const { type, phase, content } = stored;
  if ((phase === 'commentary' || phase === 'final_answer') && content != null) return true;
  return type === 'message' && Array.isArray(content) && /^(output_text|refusal)$/.test(content[0]?.type);
}

/** Reads an item of the Responses API. */
export function readResponsesItem(item: StoredObject, readContent: ContentReader, calls: CallLog): Draft {
  const withItemId = (part: MessagePart, fields?: StoredObject): MessagePart =>
    withProviderOptions(part, { openai: { itemId: item.id, status: item.status, ...fields } });
  const others = (...known: string[]) => ({ fields: otherFields(item, 'type', 'id', 'status', ...known) });
  const reply = (...parts: MessagePart[]): Draft => ({ role: 'assistant', parts });
  if (item.role != null && item.content != null) {
    const messageFields = item.type === 'message' ? others('role', 'content', 'phase').fields : undefined;
    // An application's own notes on a message are in camel case, and the API's fields never are.
    const kept =
      messageFields && otherFields(messageFields, ...Object.keys(messageFields).filter((name) => /[A-Z]/.test(name)));
    const parts = readContent(item, 'content', 'openai-responses');
    return reply(...parts.map((part) => withItemId(part, { phase: item.phase, messageFields: kept })));
  }
  switch (item.type) {
    case 'function_call':
      return reply(
        withItemId(readFunctionCall(stringField(item, 'call_id'), item), others('call_id', 'name', 'arguments')),
      );
    case 'function_call_output': {
      const result = readToolResult(item, 'call_id', 'output', readContent, 'openai-responses');
      return { role: 'tool', parts: [withItemId(result, others('call_id', 'output'))] };
    }
    case 'reasoning': {
      // Servers that keep no state give reasoning no id. A part of the AI SDK's has the same type, and `text`.
      if (item.id == null) {
        if ('text' in item) throw notAMessage(item.type);
        return reply({ ...carry('openai-responses', item, { place: 'message' }), type: 'reasoning' });
      }
      const summaries = listField(item, 'summary').map((summary) => stringField(summary, 'text'));
      const fields = { reasoningEncryptedContent: item.encrypted_content, ...others('summary', 'encrypted_content') };
      return reply(
        ...(summaries.length ? summaries : ['']).map((text) => withItemId({ type: 'reasoning', text }, fields)),
      );
    }
    default: {
      const { created_by: _author, ...sent } = item;
      const { type, id: _id, status: _status, ...input } = sent;
      if (type != null && !isItemType(type, item)) throw notAMessage(type);
      if (typeof type === 'string' && HOSTED_CALLS.includes(type)) {
        // Codex stores a search with no id, and `readHistory` then makes one up.
        const call = {
          toolCallId: item.id == null ? '' : stringField(item, 'id'),
          toolName: type.replace(/_call$/, ''),
          input,
        };
        return reply(withItemId({ type: 'tool-call', ...call, providerExecuted: true }, { itemType: type }));
      }
      // Tools that the application adds in mid-conversation are an instruction, which no budget may take.
      if (item.role === 'developer' || item.role === 'system')
        return { role: 'system', parts: [carry('openai-responses', sent, { place: 'message' })] };
      return readToolItem(sent, readContent, calls) ?? reply(carry('openai-responses', sent, { place: 'message' }));
    }
  }
}

/** A reference to a stored item needs no `type`. */
function isBareReference(stored: StoredObject): boolean {
  return /^[a-z]+_\w+$/.test(String(stored.id)) && !otherFields(stored, 'id');
}

/** A type in snake case could be any record's, so an item must also have the id of an item or of a call, or a known type. */
function isItemType(type: unknown, item: StoredObject): boolean {
  if (typeof type !== 'string' || !/^[a-z][a-z\d_:]*$/.test(type) || NOT_ITEMS.test(type)) return false;
  return (
    KNOWN_ITEMS.test(type) || typeof item.call_id === 'string' || /^[a-z]+_/.test(String(item.id)) || item.role != null
  );
}

function notAMessage(type: unknown): Error {
  return invalidMessage(
    `It has no \`role\`, and the type ${JSON.stringify(type)} is not that of an item.`,
    'Give each message as { role, content }, with its parts in `content`.',
  );
}

/** Reads a content part of the Responses API. Returns nothing for a part of another format. */
export function readResponsesPart(part: StoredObject): MessagePart | undefined {
  switch (part.type) {
    case 'input_text':
    case 'output_text': {
      const annotations = listField(part, 'annotations').length ? part.annotations : undefined;
      const fields = part.type === 'output_text' ? otherFields(part, 'type', 'text', 'annotations') : undefined;
      return withProviderOptions(
        { type: 'text', text: stringField(part, 'text') },
        { openai: { annotations, fields } },
      );
    }
    case 'input_image': {
      const image = stringField(part, part.file_id == null ? 'image_url' : 'file_id');
      return withProviderOptions(
        { type: 'image', image },
        { openai: { imageDetail: part.detail, fileId: part.file_id } },
      );
    }
    case 'input_file':
      return withProviderOptions(readOpenAIFile(part), {
        openai: { fields: otherFields(part, 'type', 'file_id', 'file_url', 'file_data', 'filename') },
      });
    default:
      return undefined;
  }
}
