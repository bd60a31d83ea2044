import { fromValibot } from '#valibot';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { isStandardSchema, type StandardSchema } from '../../model/schema/standard-schema.js';
import { isPlainObject } from '../../model/values/value-text.js';

/** A JSON Schema, or a schema of Zod, Valibot or another library that implements Standard Schema. */
export type AnySchema = StandardSchema | object;

interface Convertible {
  vendor: string;
  jsonSchema?: { input(options: object): JsonSchema };
}

/** A schema of either kind as JSON Schema. It describes what the schema accepts, which is what a model must write. */
export function toJsonSchema(schema: AnySchema, libraryOptions?: object): JsonSchema {
  if (!isStandardSchema(schema)) {
    // The AI SDK's `jsonSchema()` wraps one.
    const inner = Symbol.for('vercel.ai.schema') in Object(schema) ? (schema as JsonSchema).jsonSchema : schema;
    if (isPlainObject(inner) && typeof inner.then !== 'function') return inner;
    const fix = 'Pass a JSON Schema or a Standard Schema.';
    throw new PromptError('invalid-prop', `This ${typeof schema} is not a schema.`, { fix });
  }
  const { vendor, jsonSchema }: Convertible = schema['~standard'];
  const fix =
    vendor === 'valibot'
      ? 'Use what JSON Schema can say, as `v.isoDate()` does for a date, or pass a JSON Schema. `toStandardJsonSchema` has the same limits.'
      : 'Convert it with its own library, and pass the JSON Schema.';
  try {
    if (!jsonSchema && vendor !== 'valibot') throw new Error(`This version of ${vendor} does not offer it`);
    const { $schema: _dialect, ...converted } =
      jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }) ?? fromValibot(schema);
    return converted;
  } catch (error) {
    const reason = (error as Error).message.replace(/\.$/, '');
    throw new PromptError('invalid-prop', `The schema cannot be written as JSON Schema: ${reason}.`, { fix });
  }
}
