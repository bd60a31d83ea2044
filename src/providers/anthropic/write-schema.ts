import type { JsonSchema } from '../../model/messages/messages.js';
import { toClosedSchema } from '../../model/schema/closed-schema.js';
import { portableSchema } from '../../model/schema/portable-schema.js';
import { mapSubschemas, subschemaAt } from '../../model/schema/subschemas.js';
import type { Refuse } from '../writing/api-rules.js';
import { type RequestOptions, warn } from '../writing/request-options.js';

/**
 * An output schema in the subset that Anthropic enforces; it refuses any other. As in `transformJSONSchema` in its SDK,
 * objects are closed, and a limit that it cannot enforce moves to the description, where the model still reads it.
 */
export function toAnthropicSchema(given: JsonSchema, refuse: Refuse, options: RequestOptions): JsonSchema {
  const portable = portableSchema(given);
  const schema = toClosedSchema(portable, refuse);
  checkReferences(schema, schema, [], new Set(), refuse);
  warnOfOpenObjects(portable, '#', options);
  return schema;
}

/**
 * Over the output schema and all strict tools, Anthropic answers "Schemas contains too many optional parameters" above 24,
 * and "too many parameters with union types" above 16. How it counts a shared definition is not known, so this only warns.
 */
export function warnOfComplexity(schemas: readonly JsonSchema[], options: RequestOptions): void {
  let [optional, unions] = [0, 0];
  const visit = (schema: JsonSchema): JsonSchema => {
    for (const [name, property] of Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>)) {
      if (!(Array.isArray(schema.required) && schema.required.includes(name))) optional++;
      if (property?.anyOf || Array.isArray(property?.type)) unions++;
    }
    return mapSubschemas(schema, visit);
  };
  schemas.forEach(visit);
  const report = (count: number, limit: number, kind: string, fix: string): void => {
    if (count <= limit) return;
    warn(
      options,
      `The output schema and strict tools have ${count} ${kind}, and Anthropic refuses more than ${limit}.`,
      fix,
    );
  };
  report(optional, 24, 'optional properties', 'Make some of them required, or send fewer tools as strict.');
  report(unions, 16, 'properties with a union type', 'Give some of them one type. A nullable property is a union too.');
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
  const target = subschemaAt(root, schema.$ref);
  if (!target)
    throw refuse(
      `the output schema refers to ${JSON.stringify(schema.$ref)}, which is not a part of it`,
      'Put that schema in `$defs`.',
    );
  visit(target);
}
