import { alternativesOf, typesOf } from '../../engine/schema/shape.js';
import type { JsonSchema } from '../../model/messages/messages.js';

/** A schema may refer to itself, so a skeleton stops at this depth. */
const MAX_DEPTH = 6;

/** Data to start from: a schema's defaults, and a placeholder for each required field. */
export function skeletonOf(schema: JsonSchema | undefined): Record<string, unknown> {
  const follow = (field: JsonSchema): JsonSchema => {
    if (typeof field.$ref !== 'string') return field;
    const steps = field.$ref.split('/').slice(1);
    return steps.reduce((holder, step) => (holder[step] ?? {}) as JsonSchema, schema!);
  };
  const sample = (given: JsonSchema, name: string, depth: number): unknown => {
    if ('default' in given) return given.default;
    const field = follow(alternativesOf(given).find(({ type }) => type !== 'null') ?? given);
    if ('const' in field) return field.const;
    const [choice] = (field.enum ?? field.examples ?? []) as unknown[];
    if (choice !== undefined) return choice;
    switch (typesOf(field).find((type) => type !== 'null')) {
      case 'object':
        return depth < MAX_DEPTH ? fieldsOf(field, depth + 1) : {};
      case 'array':
        return field.items && depth < MAX_DEPTH ? [sample(field.items as JsonSchema, name, depth + 1)] : [];
      case 'number':
      case 'integer':
        return Math.min(Math.max(1, Number(field.minimum ?? 1)), Number(field.maximum ?? Infinity));
      case 'boolean':
        return false;
      default:
        return `(${name})`;
    }
  };
  const fieldsOf = ({ properties = {}, required = [] }: JsonSchema, depth: number): Record<string, unknown> =>
    Object.fromEntries(
      Object.entries(properties as Record<string, JsonSchema>)
        .filter(([name, field]) => (required as string[]).includes(name) || Object.hasOwn(field, 'default'))
        .map(([name, field]) => [name, sample(field, name, depth)]),
    );
  return fieldsOf(follow(alternativesOf(schema)[0] ?? {}), 0);
}
