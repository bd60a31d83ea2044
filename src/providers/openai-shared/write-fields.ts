// The request fields that OpenAI's two APIs have in common.

import { nameForType } from '../../model/messages/media-type.js';
import type { FilePart, JsonSchema, ToolCallPart } from '../../model/messages/messages.js';
import { portableSchema } from '../../model/schema/portable-schema.js';
import { toStrictSchema } from '../../model/schema/strict-schema.js';
import { toJson } from '../../model/values/value-text.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  storedFields,
  stringOption,
} from '../writing/api-rules.js';
import { imageType, type Media } from '../writing/media.js';
import { type RequestOptions, warn } from '../writing/request-options.js';

/** The field that ends a cached prefix. */
export interface Breakpoint {
  prompt_cache_breakpoint?: { mode: 'explicit' };
}

/** The format of a reply that must follow a schema. */
export interface SchemaFormat {
  name: string;
  schema: JsonSchema;
  strict: boolean;
}

/** The names that OpenAI allows for a function (`FunctionDefinition.name` in its SDK). */
export const TOOL_NAMES: NonNullable<ApiRules['toolNames']> = [
  /^[\w-]{1,64}$/,
  'up to 64 letters, digits, `_` and `-`',
];

/** OpenAI takes a breakpoint on input. `ResponseOutputText` in its SDK has no field for one. */
export const takesCacheMark: NonNullable<ApiRules['takesCacheMark']> = (part, role) =>
  role !== 'assistant' && !('approvalId' in part);

/** A part's breakpoint, from a `cache` prop or as it was stored. */
export function breakpointOf(part: PreparedPart): Breakpoint {
  const isMarked = part.cached || storedFields(part, 'openai', 'promptCacheBreakpoint');
  return isMarked ? { prompt_cache_breakpoint: { mode: 'explicit' } } : {};
}

/** A stored `developer` message is read as a system message, and gets its own role back here. */
export function systemRole(message: PreparedMessage): 'system' | 'developer' {
  return stringOption(message, 'openai', 'role') === 'developer' ? 'developer' : 'system';
}

/** A call's arguments as JSON, exactly as the model wrote them if that is known. */
export function argumentsText(call: ToolCallPart): string {
  return stringOption(call, 'openai', 'arguments') ?? toJson(call.input ?? {}, 0);
}

/** An image's URL, or its data as one. */
export function imageUrl(media: Exclude<Media, { kind: 'id' }>, refuse: Refuse): string {
  if (media.mediaType) imageType(media.mediaType, refuse);
  return media.kind === 'url' ? media.url : `data:${media.mediaType};base64,${media.base64}`;
}

/** The fields of a file that is sent as data, which must have a name. */
export function fileData(part: FilePart, media: Media & { kind: 'data' }): { filename: string; file_data: string } {
  const { mediaType, base64 } = media;
  return { filename: part.filename ?? nameForType(mediaType), file_data: `data:${mediaType};base64,${base64}` };
}

/** The output schema in strict mode's form. One that has none is sent as a guide, with a warning. */
export function schemaFormat(given: JsonSchema, refuse: Refuse, options: RequestOptions): SchemaFormat {
  const portable = portableSchema(given);
  const { schema, problem } = toStrictSchema(portable);
  if ((problem ? portable : schema).type !== 'object') {
    throw refuse('the output schema does not describe an object', 'Wrap it in one, as in { items: [...] }.');
  }
  if (!problem) return { name: 'output', schema, strict: true };
  warn(
    options,
    `OpenAI will not enforce the output schema, because ${problem}.`,
    'Use `nullable` in place of `optional`, and objects with named properties in place of records and tuples.',
  );
  return { name: 'output', schema: portable, strict: false };
}
