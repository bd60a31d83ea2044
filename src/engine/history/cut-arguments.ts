// Shortens the long strings in a tool call's arguments. The work is done on the JSON text, so that the keys, the short
// values and the numbers stay exactly as the model wrote them.
import { callerIdOf } from '../../model/messages/carried.js';
import type { ToolCallPart } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { jsonOf } from '../fit/remember.js';
import { cutMiddle } from './cut-text.js';

/** A string of up to this many characters, such as a path or a command, always stays whole. */
const SHORT = 200;

/** A string in JSON text, with the colon after it if the string is a key. */
const JSON_STRING = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;

// A model imitates its earlier calls. So both texts say that the record was changed, and that the call itself was not.
const removed = (value: string): string =>
  `[Removed from this record to save space. The real call had ${value.length} characters here.]`;
const MARKER = '\n[… cut to save space in this record. The real call had the whole text. …]\n';

/** Whether a call may have long strings, and the provider would read the shortened ones in their place. */
export function canShorten(call: ToolCallPart): boolean {
  if (call.providerExecuted || jsonOf(call.input ?? {}).length <= SHORT) return false;
  const { openai, azure } = call.providerOptions ?? {};
  const { itemId, itemType, parallelToolCall } = openai ?? azure ?? {};
  // For these, @ai-sdk/openai sends a reference to OpenAI's stored copy of the call, or its own copy of the arguments.
  const isSentFromCopy = parallelToolCall || (itemId && !itemType && !String(itemId).startsWith('fc_'));
  return !isSentFromCopy && callerIdOf(call) === undefined;
}

/** An agent's old calls are cleared again at every step, so each cleared input is remembered with the JSON that it came from. */
const clearedInputs = /* @__PURE__ */ new WeakMap<object, { json: string; input: unknown }>();

/** The call with a note in place of each long string. */
export function clearArguments(call: ToolCallPart): ToolCallPart {
  const { input } = call;
  if (typeof input !== 'object' || input === null || call.providerOptions?.openai?.arguments !== undefined)
    return mapLongStrings(call, removed);
  const json = jsonOf(input);
  if (clearedInputs.get(input)?.json !== json)
    clearedInputs.set(input, { json, input: mapLongStrings(call, removed).input });
  return { ...call, input: clearedInputs.get(input)!.input };
}

/** The call with its long strings cut in the middle, so that `sizeOf` gives at most `limit`; or else with them cleared. */
export function cutArguments(
  call: ToolCallPart,
  limit: number,
  count: Tokenizer,
  sizeOf: (call: ToolCallPart) => number,
): ToolCallPart {
  const countEscaped: Tokenizer = (text) => count(JSON.stringify(text));
  const sizes = new Map<string, number>();
  const bare = mapLongStrings(call, (value) => {
    sizes.set(value, countEscaped(value));
    return '';
  });
  const ascending = [...sizes.values()].sort((a, b) => a - b);
  // Tokens do not add up exactly, so each attempt takes the excess of the last one off its room.
  for (let room = limit - sizeOf(bare), attempts = 0; room > 0 && attempts < 4; attempts++) {
    const longest = equalShare(ascending, room);
    const cut = mapLongStrings(call, (value) => cutMiddle(value, longest, countEscaped, MARKER));
    const size = sizeOf(cut);
    if (size <= limit) return cut;
    room = Math.min(room - 1, Math.floor((room * limit) / size));
  }
  return clearArguments(call);
}

/** The most that each of these sizes may keep, for all of them to fit into `room`. */
function equalShare(ascending: readonly number[], room: number): number {
  let left = room;
  for (const [index, size] of ascending.entries()) {
    const share = Math.floor(left / (ascending.length - index));
    if (size > share || index === ascending.length - 1) return Math.min(share, size - 1);
    left -= size;
  }
  return left;
}

function mapLongStrings(call: ToolCallPart, map: (value: string) => string): ToolCallPart {
  const rewrite = (json: string): string =>
    json.replace(JSON_STRING, (literal, colon) => {
      const value: string = colon || literal.length <= SHORT ? '' : JSON.parse(literal);
      return value.length > SHORT ? JSON.stringify(map(value)) : literal;
    });
  const input: unknown = JSON.parse(rewrite(jsonOf(call.input)));
  const written = call.providerOptions?.openai?.arguments;
  if (typeof written !== 'string') return { ...call, input };
  // OpenAI is sent this text in place of `input`. Where `input` is a string, the model wrote JSON that was broken.
  const text = typeof input === 'string' ? JSON.stringify(input) : rewrite(written);
  const openai = { ...call.providerOptions!.openai, arguments: text };
  return { ...call, input, providerOptions: { ...call.providerOptions, openai } };
}
