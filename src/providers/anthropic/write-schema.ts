import type { JsonSchema } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import type { Refuse } from '../writing/api-rules.js';
import { portableSchema } from '../writing/portable-schema.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import { allowsType, describeKeywords, KNOWN_FORMATS, mapSubschemas, resolveRef } from '../writing/subschemas.js';

const ENFORCED = new Set(
  '$defs definitions $ref type title description anyOf allOf properties required items'.split(' '),
);

/**
 * An output schema in the subset that Anthropic enforces; it refuses any other. As in `transformJSONSchema` in its SDK,
 * objects are closed, and a limit that it cannot enforce moves to the description, where the model still reads it.
 */
export function toAnthropicSchema(given: JsonSchema, refuse: Refuse, options: RequestOptions): JsonSchema {
  const portable = portableSchema(given);
  const schema = convert(portable, refuse);
  checkReferences(schema, schema, [], new Set(), refuse);
  warnOfOpenObjects(portable, '#', options);
  return schema;
}

/** An object that says nothing of other keys loses nothing by being closed. One that asks for them does. */
function warnOfOpenObjects(schema: JsonSchema, path: string, options: RequestOptions): JsonSchema {
  if (schema.additionalProperties || schema.patternProperties || schema.unevaluatedProperties) {
    warn(
      options,
      `Anthropic takes only closed objects, so the model cannot give the further keys that \`${path}\` of the output schema allows.`,
      'List them in its `properties`, or ask for an array of { key, value }.',
    );
  }
  return mapSubschemas(schema, (inner, step) => warnOfOpenObjects(inner, `${path}/${step}`, options));
}

function convert(given: JsonSchema, refuse: Refuse): JsonSchema {
  const { $schema: _dialect, additionalProperties, ...rest } = withoutTuple(given, refuse);
  if (rest.oneOf && !rest.anyOf) {
    rest.anyOf = rest.oneOf;
    delete rest.oneOf;
  }
  const described = describeKeywords(
    rest,
    Object.keys(rest).filter((keyword) => !isEnforced(keyword, rest[keyword])),
  );
  const schema = mapSubschemas(described, (inner) => convert(inner, refuse));
  const isTyped = ['type', '$ref', 'anyOf', 'allOf', 'enum', 'const'].some((keyword) => keyword in schema);
  if (!isTyped || [schema.items, schema.anyOf, Object.values(schema.properties ?? {})].flat().includes(true)) {
    throw refuse('a part of the output schema allows any value', 'Give every part a `type`.');
  }
  if (!allowsType(schema, 'object')) return schema;
  if (Object.keys(schema.properties ?? {}).length || additionalProperties === false)
    return { ...schema, additionalProperties: false };
  // The branches of a union say what the object holds.
  const { type: _type, properties: _none, ...union } = schema;
  if (union.anyOf ?? union.allOf) return union;
  // Closing an object that names no keys would leave only `{}`.
  throw refuse(
    'the output schema has an object whose keys are free',
    'List its `properties`, or ask for an array of { key, value }.',
  );
}

/** Anthropic has no tuples. One whose items are all alike is a list of a stated length. */
function withoutTuple(schema: JsonSchema, refuse: Refuse): JsonSchema {
  const { prefixItems, items, additionalItems, ...rest } = schema;
  const listed = prefixItems ?? items;
  if (!Array.isArray(listed)) return schema;
  const further = prefixItems ? items : additionalItems;
  const all = isPlainObject(further) ? [...listed, further] : listed;
  if (new Set(all.map((item) => JSON.stringify(item))).size !== 1) {
    throw refuse('the output schema has a tuple', 'Ask for an object with a property for each place.');
  }
  return {
    minItems: listed.length,
    ...(!isPlainObject(further) && { maxItems: listed.length }),
    ...rest,
    items: all[0],
  };
}

function isEnforced(keyword: string, value: unknown): boolean {
  const isPrimitive = (item: unknown): boolean => item === null || typeof item !== 'object';
  if (keyword === 'format') return value === 'uri' || KNOWN_FORMATS.includes(value);
  if (keyword === 'minItems') return value === 0 || value === 1;
  if (keyword === 'enum') return Array.isArray(value) && value.every(isPrimitive);
  return keyword === 'const' ? isPrimitive(value) : ENFORCED.has(keyword);
}

/** Anthropic takes no schema that contains itself. @ai-sdk/anthropic has the same rule, in `hasCircularSchemaReference`. */
function checkReferences(
  schema: JsonSchema,
  root: JsonSchema,
  within: JsonSchema[],
  checked: Set<JsonSchema>,
  refuse: Refuse,
): void {
  if (within.includes(schema)) {
    throw refuse(
      'the output schema is recursive',
      'Write out as many levels as you need, or ask for a flat list whose items name their parents.',
    );
  }
  if (checked.has(schema)) return;
  checked.add(schema);
  const visit = (inner: JsonSchema): JsonSchema => {
    checkReferences(inner, root, [...within, schema], checked, refuse);
    return inner;
  };
  mapSubschemas(schema, visit);
  if (!('$ref' in schema)) return;
  const target = resolveRef(root, schema.$ref);
  if (!target)
    throw refuse(
      `the output schema refers to ${JSON.stringify(schema.$ref)}, which is not a part of it`,
      'Put that schema in `$defs`.',
    );
  visit(target);
}
