// Changes to a schema that keep its meaning, and that every API needs or takes.

import type { JsonSchema, ToolDefinition } from '../messages/messages.js';
import { isPlainObject } from '../values/value-text.js';
import { describeKeywords, mapSubschemas, subschemaAt } from './subschemas.js';

const COMBINERS = ['anyOf', 'oneOf', 'allOf'];

/** A schema with no `$ref` as its root, and no `propertyNames`. */
export function portableSchema(schema: JsonSchema): JsonSchema {
  return withoutPropertyNames(withRootInlined(schema));
}

/** A tool's parameters as every provider wants them: the schema of an object, even when there are none. */
export function parametersOf({ parameters }: ToolDefinition): JsonSchema & { type: 'object' } {
  const schema = parameters && portableSchema(parameters);
  // OpenAI refuses an object with no `properties`, which MCP servers give. A union has them in its branches.
  const lacksProperties = !schema?.properties && !COMBINERS.some((keyword) => schema?.[keyword]);
  return { ...schema, ...(lacksProperties && { properties: {} }), type: 'object' };
}

/** The APIs look for `type: "object"` at the root itself. The definitions stay, because others may point to them. */
export function withRootInlined(schema: JsonSchema): JsonSchema {
  const seen = new Set<JsonSchema>();
  let root = schema;
  for (
    let target = subschemaAt(schema, root.$ref);
    target && !seen.has(target);
    target = subschemaAt(schema, root.$ref)
  ) {
    seen.add(target);
    const { $ref: _ref, ...siblings } = root;
    root = { ...target, ...siblings };
  }
  return root;
}

/**
 * OpenAI answers "'propertyNames' is not permitted", and it is not in the subset that Gemini's SDK lists. Zod writes it
 * for every record, mostly to say that keys are strings.
 */
function withoutPropertyNames(schema: JsonSchema): JsonSchema {
  const copy = mapSubschemas(schema, withoutPropertyNames);
  const { propertyNames, ...rest } = copy;
  const saysNothing =
    !isPlainObject(propertyNames) || Object.keys(propertyNames).every((keyword) => keyword === 'type');
  return saysNothing ? rest : describeKeywords(copy, ['propertyNames']);
}

/**
 * Anthropic answers that "input_schema does not support oneOf, allOf, or anyOf at the top level", and OpenAI likewise.
 * Neither enforces a tool's schema, so the model learns as much from all the branches' properties and a description.
 */
export function withFlatRoot<Schema extends JsonSchema>(schema: Schema): Schema {
  const branches = COMBINERS.flatMap((keyword) => (Array.isArray(schema[keyword]) ? schema[keyword] : []));
  if (branches.length === 0) return schema;
  const choices = new Map<string, Map<string, unknown>>();
  for (const branch of branches) {
    for (const [name, property] of Object.entries((subschemaAt(schema, branch?.$ref) ?? branch)?.properties ?? {})) {
      choices.set(name, (choices.get(name) ?? new Map()).set(JSON.stringify(property), property));
    }
  }
  const merged = [...choices].map(([name, found]) => [
    name,
    found.size > 1 ? { anyOf: [...found.values()] } : [...found.values()][0],
  ]);
  const properties = { ...Object.fromEntries(merged), ...(schema.properties as object | undefined) };
  return describeKeywords({ ...schema, properties }, COMBINERS) as Schema;
}

/** An output schema for Gemini. By `responseJsonSchema` in Gemini's SDK, there is no `const`, and only keywords that begin with `$` may stand beside `$ref`. */
export function toGeminiSchema(given: JsonSchema): JsonSchema {
  let schema = mapSubschemas(given, toGeminiSchema);
  const { const: value, ...others } = schema;
  if (typeof value === 'string' || typeof value === 'number') schema = { type: typeof value, ...others, enum: [value] };
  else if (value !== undefined) schema = describeKeywords(schema, ['const']);
  const { $ref, ...rest } = schema;
  const hasSiblings = Object.keys(rest).some((keyword) => !keyword.startsWith('$'));
  return $ref !== undefined && hasSiblings && !rest.anyOf ? { ...rest, anyOf: [{ $ref }] } : schema;
}
