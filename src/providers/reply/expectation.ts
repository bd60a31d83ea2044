import { ORIGINAL_SCHEMA, type ReplyFormat } from '../../engine/schema/reply-format.js';
import { resolveRef } from '../../engine/schema/resolve-ref.js';
import { shapeOf } from '../../engine/schema/shape.js';
import { toJsonSchema } from '../../engine/schema/to-json-schema.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { isStandardSchema, type StandardSchema } from '../../model/schema/standard-schema.js';
import { BOOLEANS, choicesOf, typesNamed } from './conform-scalar.js';
import { folded } from './named-value.js';

/** What a reply is expected to be. */
export interface Expectation {
  /** Empty for a Standard Schema that cannot be converted. */
  json: JsonSchema;
  /** The schema that has the last word, if one was given. */
  standard: StandardSchema | undefined;
  tag: string | undefined;
  /** Whether the provider was told to write JSON and nothing else. */
  isNative: boolean;
  /** The types that the whole answer may have, besides its choices. `any` stands for all. */
  types: Set<string>;
  /** The values that the whole answer may be. */
  choices: unknown[];
  /** The fields of the answer, or of its items, folded. */
  keys: Set<string>;
  /** Whether it may be a list of choices. */
  listsChoices: boolean;
  /** Whether the schema provides for fields besides `keys`, as a record does. */
  takesOtherKeys: boolean;
  /** Whether the answer is an object that is declared to have no fields, as the arguments of some tools are. */
  hasNoFields: boolean;
}

interface Rendered {
  messages?: unknown;
  outputSchema?: JsonSchema | undefined;
  replyFormat?: ReplyFormat | undefined;
}

/** A stream asks for the same conversion with every chunk. */
const converted = new WeakMap<StandardSchema, JsonSchema>();

/** Reads a schema of either kind, or the result of `renderWithMeta`. */
export function expectationOf(source: object, tag: string | undefined): Expectation {
  const { messages, outputSchema, replyFormat }: Rendered = isStandardSchema(source) ? {} : Object(source);
  const isResult = Array.isArray(messages) || (replyFormat ?? outputSchema) !== undefined;
  const name = tag ?? replyFormat?.tag;
  if (name !== undefined && !/^[\p{L}_][\p{L}\p{N}_.:-]{0,99}$/u.test(name)) {
    const fix = "Give the tag's name alone, as in { tag: 'answer' }.";
    throw new PromptError('invalid-option', `${JSON.stringify(name)} is not the name of a tag.`, { fix });
  }
  const declared = replyFormat?.schema ?? outputSchema ?? replyFormat?.[ORIGINAL_SCHEMA];
  const schema = isResult ? (declared ?? (name && { type: 'string' })) : source;
  if (!schema) {
    const fix = 'Give <OutputFormat> a `schema`, export a `replySchema`, or pass a schema to `parseReply`.';
    throw new PromptError('invalid-option', 'There is no schema for the reply.', { fix });
  }
  const original = replyFormat?.[ORIGINAL_SCHEMA] ?? schema;
  const standard = isStandardSchema(original) ? original : undefined;
  if (isStandardSchema(schema) && !converted.has(schema)) converted.set(schema, shapeOf(schema) ?? {});
  const json = isStandardSchema(schema) ? converted.get(schema)! : toJsonSchema(schema);
  return { json, standard, tag: name, isNative: outputSchema !== undefined, ...surveyOf(json) };
}

function surveyOf(document: JsonSchema): Omit<Expectation, 'json' | 'standard' | 'tag' | 'isNative'> {
  const types = new Set<string>();
  const choices: unknown[] = [];
  const keys = new Set<string>();
  let listsChoices = false;
  let takesOtherKeys = false;
  let declaresFields = false;
  const visit = (schema: JsonSchema, isItem: boolean, seen: Set<unknown>): void => {
    if (seen.has(schema) || !schema) return;
    seen.add(schema);
    const target = typeof schema.$ref === 'string' ? resolveRef(document, schema.$ref) : [];
    const parts = [target, schema.anyOf ?? [], schema.oneOf ?? [], schema.allOf ?? []].flat() as JsonSchema[];
    for (const part of parts) visit(part, isItem, seen);
    for (const key of Object.keys(schema.properties ?? {})) keys.add(folded(key));
    const listed = choicesOf(Object(schema));
    listsChoices ||= isItem && listed !== undefined;
    const named = typesNamed(schema);
    const listsFields = schema.properties !== undefined || schema.additionalProperties === false;
    const isAnyObject =
      !listsFields && !parts.length && (named.length ? named.includes('object') : !schema.items && !listed);
    const requiresOthers = [schema.required ?? []]
      .flat()
      .some((key) => typeof key === 'string' && !keys.has(folded(key)));
    takesOtherKeys ||=
      isAnyObject || requiresOthers || Boolean(schema.additionalProperties || schema.patternProperties);
    declaresFields ||= listsFields;
    if (isItem) return;
    visit(schema.items as JsonSchema, true, new Set());
    for (const choice of listed ?? []) {
      if (choice === null || typeof choice !== 'object') choices.push(choice);
      else types.add(Array.isArray(choice) ? 'array' : 'object');
    }
    if (listed) return;
    if (named.length + parts.length === 0) types.add(schema.properties ? 'object' : schema.items ? 'array' : 'any');
    for (const type of named) types.add(type);
    if (named.includes('boolean')) choices.push(...BOOLEANS);
  };
  visit(document, false, new Set());
  const hasNoFields = declaresFields && keys.size === 0 && !takesOtherKeys && types.size === 1 && types.has('object');
  return { types, choices, keys, listsChoices, takesOtherKeys, hasNoFields };
}
