import type { JsonSchema } from '../messages/messages.js';
import { isPlainObject } from '../values/value-text.js';
import { allowsType, describeKeywords, KNOWN_FORMATS, mapSubschemas } from './subschemas.js';

/** Makes the error for a schema that has no closed form. */
type Refuse = (problem: string, fix: string) => Error;

const ENFORCED = new Set(
  '$defs definitions $ref type title description anyOf allOf properties required items'.split(' '),
);

/** A schema in the subset that Anthropic enforces: objects are closed, and other limits move to the description. */
export function toClosedSchema(given: JsonSchema, refuse: Refuse): JsonSchema {
  const { $schema: _dialect, additionalProperties, ...rest } = withoutTuple(given, refuse);
  if (rest.oneOf && !rest.anyOf) {
    rest.anyOf = rest.oneOf;
    delete rest.oneOf;
  }
  const described = describeKeywords(
    rest,
    Object.keys(rest).filter((keyword) => !isEnforced(keyword, rest[keyword])),
  );
  const schema = mapSubschemas(described, (inner) => toClosedSchema(inner, refuse));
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
