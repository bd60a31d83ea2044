import type { JsonSchema } from '../../model/messages/messages.js';
import type { StandardSchema } from '../../model/schema/standard-schema.js';
import { toJsonSchema } from './to-json-schema.js';

/** What can be known of a prompt's data, as JSON Schema. Nothing if it has no schema, or one that cannot be converted. */
export function shapeOf(schema: StandardSchema | undefined): JsonSchema | undefined {
  try {
    // Zod then takes a field such as a date as any value, and still describes the rest.
    return schema && toJsonSchema(schema, { unrepresentable: 'any' });
  } catch {
    return undefined;
  }
}

type Convertible = { '~standard'?: { jsonSchema?: { output(options: object): JsonSchema } } };

/**
 * What can be known of the value that a schema gives, after its defaults and transforms. `otherwise` is asked if its
 * library does not describe that. Nothing if either fails.
 */
export function outputShapeOf(schema: object, otherwise?: (schema: object) => JsonSchema): JsonSchema | undefined {
  try {
    const options = { target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any' } };
    return (schema as Convertible)['~standard']?.jsonSchema?.output(options) ?? otherwise?.(schema);
  } catch {
    return undefined;
  }
}

/** A schema's alternatives, or itself. */
export function alternativesOf(field: JsonSchema | undefined): JsonSchema[] {
  const alternatives = (field?.anyOf ?? field?.oneOf) as JsonSchema[] | undefined;
  return alternatives?.flatMap(alternativesOf) ?? (field ? [field] : []);
}

/** The JSON types that a field admits. None means any. */
export function typesOf(field: JsonSchema | undefined): string[] {
  return alternativesOf(field).flatMap(({ type }) => (type as string | string[] | undefined) ?? []);
}

/** The schema of an object's field or an array's item, if it is known. */
export function fieldAt(holder: JsonSchema | undefined, key: string): JsonSchema | undefined {
  for (const { properties, items } of alternativesOf(holder)) {
    if (properties && Object.hasOwn(properties, key)) return (properties as Record<string, JsonSchema>)[key];
    if (items && /^\d+$/.test(key)) return items as JsonSchema;
  }
  return undefined;
}
