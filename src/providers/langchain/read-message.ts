// LangChain's messages are rewritten as `{ role, content }` messages, which the other readers know.

import { isPlainObject } from '../../model/values/value-text.js';
import { hasContent, invalidMessage, listField, pickFields, type StoredObject } from '../reading/stored-fields.js';
import { CALL_BLOCKS, fromBlock, joinBedrockReasoning } from './read-block.js';
import { originalItems, toolOutputs } from './read-items.js';

/** The role for each `type`. A chat message holds its own role. */
const ROLES = new Map([
  ['human', 'user'],
  ['ai', 'assistant'],
  ['system', 'system'],
  ['tool', 'tool'],
  ['function', 'function'],
  ['chat', undefined],
  ['generic', undefined],
  ['remove', undefined],
]);

/** The fields of `additional_kwargs` that belong to the reply, and are passed on as its fields. */
const SENT_KWARGS = [
  'refusal',
  'audio',
  'images',
  'reasoning_content',
  'reasoning_details',
  'prefix',
  'partial',
  'name',
];

/** The further fields of a reply's `additional_kwargs` that are read. */
const READ_KWARGS = /^(reasoning|tool_outputs|tool_calls|function_call|__(openai|gemini)_function_call_\w+__)$/;

/** The fields of `additional_kwargs`, in snake case, that describe a message or a response, or repeat its content. */
const METADATA_KWARGS =
  /^(name|role|type|model|cache_control|__openai_role__|__raw_response|lc_source|parsed|original_text_content_block|container|context_management|service_tier|system_fingerprint|safety_ratings|(stop|finish)_\w+|(grounding|citation|url_context|usage)_metadata|(\w+_)?(id|at|timestamp|usage|logprobs(_result)?))$/;

/**
 * A message of LangChain's as a plain message, after any items of the Responses API that it holds. Returns nothing for
 * a value of another format.
 */
export function fromLangChain(stored: StoredObject): StoredObject[] | undefined {
  const found = unwrap(stored);
  if (!found) return undefined;
  const [type, fields] = found;
  if (type === 'remove')
    throw invalidMessage(
      "It is LangChain's RemoveMessage, which is an instruction.",
      'Pass the messages of the state.',
    );
  const kwargs = isPlainObject(fields.additional_kwargs) ? fields.additional_kwargs : {};
  const role = kwargs.__openai_role__ ?? ROLES.get(type) ?? fields.role;
  const given = fields.content ?? fields.contentBlocks ?? fields.content_blocks ?? '';
  const mark = pickFields(kwargs, 'cache_control');
  const name = pickFields(fields, 'name');
  const unread = unreadKwargs(kwargs, role === 'assistant');
  // The request builders warn of these fields.
  const note = unread.length > 0 && { providerOptions: { langchain: { unread } } };
  const hasCalls = hasContent(fields.tool_calls) || hasContent(kwargs.tool_calls) || hasContent(kwargs.function_call);
  if (note && role !== 'tool' && !hasContent(given) && !hasCalls && !kwargs.tool_outputs) {
    throw invalidMessage(
      `It has no content but LangChain's \`additional_kwargs.${unread[0]}\`, which cannot be sent.`,
      'Move that to `content`, or leave the message out.',
    );
  }
  if (role === 'assistant') {
    const reply = { role, ...pickFields(kwargs, ...SENT_KWARGS), ...name, ...mark, ...note };
    const items = originalItems(fields, given, kwargs);
    if (items) return [...items, { ...reply, refusal: undefined, content: '' }];
    return [...toolOutputs(fields, kwargs), { ...reply, ...readReply(fields, given, kwargs) }];
  }
  const content = Array.isArray(given) ? given.flatMap((block) => fromBlock(block, false)) : given;
  if (role !== 'tool') return [{ role, content, ...pickFields(kwargs, 'name'), ...name, ...mark, ...note }];
  return [{ role, content, tool_call_id: fields.tool_call_id, is_error: fields.status === 'error', ...mark, ...note }];
}

/** The names of the fields that may hold content, and that are not read. */
function unreadKwargs(kwargs: StoredObject, isReply: boolean): string[] {
  return Object.keys(kwargs).filter((name) => {
    if (isReply && (SENT_KWARGS.includes(name) || READ_KWARGS.test(name))) return false;
    return hasContent(kwargs[name]) && !METADATA_KWARGS.test(name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toLowerCase());
  });
}

/** The type and the fields of an object, a `toJSON()` record, a `{ type, data }` record or a Python dump. */
function unwrap(stored: StoredObject): [type: string, fields: StoredObject] | undefined {
  const { kwargs, data } = stored;
  let name = stored.type;
  let fields = stored;
  if (name === 'constructor' && Array.isArray(stored.id) && isPlainObject(kwargs))
    [name, fields] = [stored.id.at(-1), kwargs];
  else if (typeof stored._getType === 'function') name = stored._getType();
  else if (typeof name !== 'string') return undefined;
  else if (isPlainObject(data) && ('content' in data || 'additional_kwargs' in data) && !('role' in stored))
    fields = data;
  // Other logs have a `type` such as "system" too, so a dump must show a field of LangChain's.
  else if (!('additional_kwargs' in stored || 'response_metadata' in stored)) {
    if ('role' in stored || !('tool_calls' in stored || 'tool_call_id' in stored)) return undefined;
  }
  const type = String(name)
    .replace(/Message(Chunk)?$/, '')
    .toLowerCase();
  return ROLES.has(type) ? [type, fields] : undefined;
}

/** LangChain may hold one call three times: in `tool_calls`, in the content, and in `additional_kwargs`. */
function readReply(fields: StoredObject, given: unknown, kwargs: StoredObject): StoredObject {
  const calls = [...listField(fields, 'tool_calls'), ...listField(fields, 'invalid_tool_calls')];
  const raw = calls.length === 0 ? pickFields(kwargs, 'tool_calls', 'function_call') : undefined;
  const item = isPlainObject(kwargs.reasoning) ? [{ ...kwargs.reasoning, type: 'reasoning' }] : [];
  const reasoning = typeof kwargs.reasoning === 'string' && { reasoning: kwargs.reasoning };
  if (typeof given !== 'string' && !Array.isArray(given)) return { content: given };
  let blocks: unknown[] = joinBedrockReasoning([given].flat());
  const reasoningBlocks = blocks.filter((block) => Object(block).type === 'reasoning') as StoredObject[];
  // The package for JavaScript repeats the item's summary in a block that has no id.
  if (item.length > 0 && !reasoningBlocks.some(({ id }) => id))
    blocks = [...item, ...blocks.filter((block) => Object(block).type !== 'reasoning')];
  const toCall = ({ id, name, args }: StoredObject, block?: StoredObject): StoredObject => ({
    type: 'tool-call',
    toolCallId: id ?? '',
    toolName: name ?? '',
    input: args,
    providerOptions: {
      openai: {
        arguments: typeof args === 'string' ? args : undefined,
        itemId: block?.call_id ? block.id : Object(kwargs.__openai_function_call_ids__)[String(id)],
      },
      google: { thoughtSignature: Object(kwargs.__gemini_function_call_thought_signatures__)[String(id)] },
      anthropic: { cacheControl: block?.cache_control, fields: block && pickFields(block, 'caller') },
    },
  });
  const hasCalls = calls.length > 0;
  const content = blocks.flatMap((value): unknown => {
    const block = Object(value) as StoredObject;
    if (!CALL_BLOCKS.test(String(block.type))) return fromBlock(value, true, fields);
    const id = block.call_id ?? block.id;
    const at = calls.findIndex((call) => call.id === id);
    if (at >= 0) return toCall(calls.splice(at, 1)[0]!, block);
    // A block with no id is a copy or a streamed piece of a call that is listed.
    if (id == null && (hasCalls || raw)) return [];
    return toCall({ id, name: block.name, args: block.args ?? block.input ?? block.arguments }, block);
  });
  const hasBlockCalls = content.some((part) => (part as StoredObject)?.type === 'tool-call');
  return { ...reasoning, ...(!hasBlockCalls && raw), content: [...content, ...calls.map((call) => toCall(call))] };
}
