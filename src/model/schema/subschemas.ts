import type { JsonSchema } from '../messages/messages.js';
import { isPlainObject } from '../values/value-text.js';

const BY_NAME = ['properties', 'patternProperties', '$defs', 'definitions'];
const DIRECT = ['items', 'prefixItems', 'additionalProperties', 'anyOf', 'oneOf', 'allOf'];

/** A copy of a schema with a function applied to each schema directly inside it. `step` is the way there, as in a `$ref`. */
export function mapSubschemas(schema: JsonSchema, map: (inner: JsonSchema, step: string) => JsonSchema): JsonSchema {
  const apply = (value: unknown, step: string): unknown => {
    if (Array.isArray(value)) return value.map((item, index) => apply(item, `${step}/${index}`));
    return isPlainObject(value) ? map(value, step) : value;
  };
  const copy = { ...schema };
  for (const keyword of DIRECT) if (keyword in copy) copy[keyword] = apply(copy[keyword], keyword);
  for (const keyword of BY_NAME) {
    const named = copy[keyword];
    if (!isPlainObject(named)) continue;
    copy[keyword] = Object.fromEntries(
      Object.entries(named).map(([name, inner]) => [name, apply(inner, `${keyword}/${name}`)]),
    );
  }
  return copy;
}

/** Whether a schema's `type` allows a type. */
export function allowsType({ type }: JsonSchema, name: string): boolean {
  return type === name || (Array.isArray(type) && type.includes(name));
}

/** The schema within `root` that a `$ref` points to. */
export function subschemaAt(root: JsonSchema, ref: unknown): JsonSchema | undefined {
  if (typeof ref !== 'string' || !/^#(\/|$)/.test(ref)) return undefined;
  let target: unknown = root;
  for (const step of ref.split('/').slice(1)) {
    const name = step
      .replace(/(%[\da-f]{2})+/gi, decoded)
      .replaceAll('~1', '/')
      .replaceAll('~0', '~');
    target =
      typeof target === 'object' && target !== null && Object.hasOwn(target, name)
        ? Reflect.get(target, name)
        : undefined;
  }
  return isPlainObject(target) ? target : undefined;
}

function decoded(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    // A name with a percent sign of its own.
    return escapes;
  }
}

/** A schema with some keywords moved into its description, where an API does not check them and the model still reads them. */
export function describeKeywords(schema: JsonSchema, keywords: readonly string[]): JsonSchema {
  const entries = Object.entries(schema);
  const moved = entries.filter(([keyword]) => keywords.includes(keyword));
  if (moved.length === 0) return schema;
  const description = [schema.description, JSON.stringify(Object.fromEntries(moved))].filter(Boolean).join('\n\n');
  return { ...Object.fromEntries(entries.filter(([keyword]) => !keywords.includes(keyword))), description };
}

/** The string formats that OpenAI's and Anthropic's constrained decoding both know. */
export const KNOWN_FORMATS: readonly unknown[] = 'date-time time date duration email hostname ipv4 ipv6 uuid'.split(
  ' ',
);
