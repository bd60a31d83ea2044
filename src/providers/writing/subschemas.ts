import type { JsonSchema } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';

const BY_NAME = ['properties', '$defs', 'definitions'];
const DIRECT = ['items', 'anyOf', 'oneOf', 'allOf'];

/** A copy of a schema with a function applied to each schema directly inside it. */
export function mapSubschemas(schema: JsonSchema, map: (inner: JsonSchema) => JsonSchema): JsonSchema {
  const apply = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(apply) : isPlainObject(value) ? map(value) : value;
  const copy = { ...schema };
  for (const keyword of DIRECT) if (keyword in copy) copy[keyword] = apply(copy[keyword]);
  for (const keyword of BY_NAME) {
    const named = copy[keyword];
    if (!isPlainObject(named)) continue;
    copy[keyword] = Object.fromEntries(Object.entries(named).map(([name, inner]) => [name, apply(inner)]));
  }
  return copy;
}

/** Whether a schema's `type` allows an object. */
export function allowsObject({ type }: JsonSchema): boolean {
  return type === 'object' || (Array.isArray(type) && type.includes('object'));
}

/** The string formats that OpenAI's and Anthropic's constrained decoding both know. */
export const KNOWN_FORMATS: readonly unknown[] = 'date-time time date duration email hostname ipv4 ipv6 uuid'.split(
  ' ',
);
