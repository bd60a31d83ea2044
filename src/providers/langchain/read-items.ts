// LangChain's client for the Responses API spreads one reply over `content`, `tool_calls` and `additional_kwargs`.
// Its package for JavaScript also keeps the original items, in their order, in `response_metadata.output`.

import { isPlainObject } from '../../model/values/value-text.js';
import { listField, type StoredObject } from '../reading/stored-fields.js';

/** The items that OpenAI returned for a message, if they were stored. */
export function outputOf(message: StoredObject): StoredObject[] {
  const { output } = Object(message.response_metadata);
  return Array.isArray(output) && output.every((item) => typeof item?.type === 'string') ? output : [];
}

/** The text of a string, or of the text blocks in a list. */
export function textOf(content: unknown): string {
  return [content]
    .flat()
    .map(
      (block) =>
        (typeof block === 'string' ? block : /^(output_)?text$/.test(Object(block).type) && Object(block).text) || '',
    )
    .join('');
}

/**
 * The original items of a reply that has reasoning or tools that OpenAI ran, which LangChain's own fields do not hold in
 * order. Returns nothing if the application has changed the reply's text or calls, because the changes must be sent.
 */
export function originalItems(
  message: StoredObject,
  content: unknown,
  kwargs: StoredObject,
): StoredObject[] | undefined {
  const output = outputOf(message);
  if (output.length === 0 || !(kwargs.reasoning || kwargs.tool_outputs)) return undefined;
  const texts = output.filter(({ type }) => type === 'message').map((item) => textOf(item.content));
  const calls = listField(message, 'tool_calls');
  const isSame = (call: StoredObject, item: StoredObject): boolean =>
    item.call_id === call.id &&
    (item.type !== 'function_call' || (item.name === call.name && isJsonOf(item.arguments, call.args)));
  const isUnchanged =
    texts.join('') === textOf(content) &&
    [content].flat().every((block) => !isPlainObject(block) || isFromItem(block, output)) &&
    listField(message, 'invalid_tool_calls').length === 0 &&
    calls.every((call) => output.some((item) => isSame(call, item))) &&
    output.every(
      (item) => !/^(function|custom_tool)_call$/.test(String(item.type)) || calls.some((call) => isSame(call, item)),
    );
  return isUnchanged ? output : undefined;
}

/** The items in `tool_outputs`, without those that `tool_calls` repeats. */
export function toolOutputs(message: StoredObject, kwargs: StoredObject): StoredObject[] {
  const calls = listField(message, 'tool_calls');
  const items = isPlainObject(kwargs.tool_outputs) ? [kwargs.tool_outputs] : listField(kwargs, 'tool_outputs');
  return items.filter((item) => item.call_id == null || !calls.some(({ id }) => id === item.call_id));
}

/** Whether a block can have come from the items. Other media was added by the application. */
function isFromItem({ type }: StoredObject, output: readonly StoredObject[]): boolean {
  if (type === 'image') return output.some((item) => item.type === 'image_generation_call');
  return !/^(image_url|audio|video|file|media|text-plain)$/.test(String(type));
}

function isJsonOf(text: unknown, value: unknown): boolean {
  try {
    return JSON.stringify(JSON.parse(String(text))) === JSON.stringify(value);
  } catch {
    return false;
  }
}
