import type { JsonSchema } from '../../model/messages/messages.js';
import type { Refuse } from '../writing/api-rules.js';
import { allowsObject, KNOWN_FORMATS, mapSubschemas } from '../writing/subschemas.js';

const ENFORCED = new Set(
  '$defs definitions $ref type title description enum const anyOf allOf properties required items'.split(' '),
);

/**
 * An output schema in the subset that Anthropic enforces; it refuses any other. As in its own SDK's helpers, objects
 * are closed, and a limit that it cannot enforce moves to the description, where the model still reads it.
 */
export function toAnthropicSchema(schema: JsonSchema, refuse: Refuse): JsonSchema {
  const {
    $schema: _dialect,
    additionalProperties,
    ...rest
  } = mapSubschemas(schema, (inner) => toAnthropicSchema(inner, refuse));
  const kept: JsonSchema = {};
  const described: JsonSchema = {};
  for (const [keyword, value] of Object.entries(rest)) {
    if (keyword === 'oneOf' && !rest.anyOf) kept.anyOf = value;
    else (isEnforced(keyword, value) ? kept : described)[keyword] = value;
  }
  if (!['type', '$ref', 'anyOf', 'allOf', 'enum', 'const'].some((keyword) => keyword in kept)) {
    throw refuse('a part of the output schema allows any value', 'Give every part a `type`.');
  }
  if (allowsObject(schema)) {
    // Closing an object that names no keys would leave only `{}`.
    if (additionalProperties !== false && !Object.keys(schema.properties ?? {}).length) {
      const fix = 'List its `properties`, or ask for an array of { key, value }.';
      throw refuse('the output schema has an object whose keys are free', fix);
    }
    kept.additionalProperties = false;
  }
  if (Object.keys(described).length) {
    kept.description = [kept.description, JSON.stringify(described)].filter(Boolean).join('\n\n');
  }
  return kept;
}

function isEnforced(keyword: string, value: unknown): boolean {
  if (keyword === 'format') return value === 'uri' || KNOWN_FORMATS.includes(value);
  if (keyword === 'minItems') return value === 0 || value === 1;
  return ENFORCED.has(keyword) && !(keyword === 'items' && Array.isArray(value));
}
