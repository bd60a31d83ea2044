import type { MessagePart } from '../../model/messages/messages.js';
import { readFunctionCall, readOpenAIFile } from '../openai-shared/read-fields.js';
import type { Draft } from '../reading/draft.js';
import {
  type ContentReader,
  listField,
  pickFields,
  type StoredObject,
  stringField,
  unknownType,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { readToolResult } from '../reading/tool-result.js';

/** Calls that OpenAI runs itself. One item holds both the call and what came of it. */
const HOSTED_CALLS = ['web_search_call', 'file_search_call', 'code_interpreter_call', 'mcp_call'];

/** Whether a stored value is an item that only the Responses API makes. Its other messages read like plain ones. */
export function isResponsesItem(stored: StoredObject): boolean {
  if (stored.role == null) return stored.type != null;
  const hasOutput = Array.isArray(stored.content) && /^(output_text|refusal)$/.test(stored.content[0]?.type);
  const hasPhase = (stored.phase === 'commentary' || stored.phase === 'final_answer') && stored.content != null;
  return stored.role === 'assistant' && (hasPhase || (stored.type === 'message' && hasOutput));
}

/** Reads an item of the Responses API. */
export function readResponsesItem(item: StoredObject, readContent: ContentReader): Draft {
  const withItemId = (part: MessagePart, fields?: StoredObject): MessagePart =>
    withProviderOptions(part, { openai: { itemId: item.id, status: item.status, ...fields } });
  const reply = (...parts: MessagePart[]): Draft => ({ role: 'assistant', parts });
  if (item.role != null)
    return reply(...readContent(item, 'content').map((part) => withItemId(part, pickFields(item, 'phase'))));
  switch (item.type) {
    case 'function_call':
      return reply(
        withItemId(readFunctionCall(stringField(item, 'call_id'), item), {
          fields: pickFields(item, 'namespace', 'caller'),
        }),
      );
    case 'function_call_output':
      return {
        role: 'tool',
        parts: [
          withItemId(readToolResult(item, 'call_id', 'output', readContent), { fields: pickFields(item, 'caller') }),
        ],
      };
    case 'reasoning': {
      const summaries = listField(item, 'summary').map((summary) => stringField(summary, 'text'));
      const fields = { reasoningEncryptedContent: item.encrypted_content, fields: pickFields(item, 'content') };
      return reply(
        ...(summaries.length ? summaries : ['']).map((text) => withItemId({ type: 'reasoning', text }, fields)),
      );
    }
    default: {
      const { type, id: _id, status: _status, ...input } = item;
      if (typeof type !== 'string' || !HOSTED_CALLS.includes(type)) throw unknownType('An item', type);
      const call = { toolCallId: stringField(item, 'id'), toolName: type.replace(/_call$/, ''), input };
      return reply(withItemId({ type: 'tool-call', ...call, providerExecuted: true }, { itemType: type }));
    }
  }
}

/** Reads a content part of the Responses API. Returns nothing for a part of another format. */
export function readResponsesPart(part: StoredObject): MessagePart | undefined {
  switch (part.type) {
    case 'input_text':
    case 'output_text': {
      const annotations = listField(part, 'annotations').length ? part.annotations : undefined;
      return withProviderOptions({ type: 'text', text: stringField(part, 'text') }, { openai: { annotations } });
    }
    case 'input_image': {
      const image = stringField(part, part.file_id == null ? 'image_url' : 'file_id');
      return withProviderOptions(
        { type: 'image', image },
        { openai: { imageDetail: part.detail, fileId: part.file_id } },
      );
    }
    case 'input_file':
      return withProviderOptions(readOpenAIFile(part), { openai: { fields: pickFields(part, 'detail') } });
    default:
      return undefined;
  }
}
