import { type OverrideActionContext, type OverrideSchemaContext, toJsonSchema } from '@valibot/to-json-schema';
import { type GenericSchema, type GenericValidation, pipe, string } from 'valibot';
import type { JsonSchema } from '../model/messages/messages.js';

// Valibot's converter is a second package, which needs Valibot itself. The build copies what this file uses of both
// into it, so that users install neither.

/** Keywords that hold one value, which the converter replaces when a later action sets another. */
const SINGLE_VALUED = ['format', 'multipleOf'] as const;

/** The JSON Schema of what a Valibot schema accepts. It throws rather than leave a constraint out. */
export function fromValibot(schema: object): JsonSchema {
  const earlier = new WeakMap<object, JsonSchema>();
  // The overrides edit in place and do the throwing, so that a pipe keeps one object for `earlier` to know it by.
  return toJsonSchema(schema as GenericSchema, {
    target: 'draft-2020-12',
    typeMode: 'input',
    errorMode: 'ignore',
    overrideSchema: (context) => void amendSchema(context),
    overrideAction(context) {
      const json = context.jsonSchema as JsonSchema;
      amendAction(context);
      for (const keyword of SINGLE_VALUED) {
        const value = earlier.get(json)?.[keyword];
        if (value !== undefined && value !== json[keyword]) addConstraint(json, keyword, value);
      }
      earlier.set(json, { ...json });
      return undefined;
    },
  }) as JsonSchema;
}

function amendSchema({ valibotSchema: { type }, jsonSchema, errors }: OverrideSchemaContext): void {
  if (type === 'variant') {
    // Valibot takes the first option that fits, even if another fits too.
    jsonSchema.anyOf = jsonSchema.oneOf!;
    delete jsonSchema.oneOf;
  }
  // A record's keys may be a list of choices, which the converter writes correctly and then objects to.
  if (errors && type !== 'record') throw refusal(type);
}

function amendAction({ valibotAction: action, jsonSchema, errors }: OverrideActionContext): void {
  const json = jsonSchema as JsonSchema;
  const { type, requirement } = action as { type: string; requirement?: unknown };
  if (type === 'iso_date_time' || type === 'iso_time') {
    // These have no seconds, so no text passes both them and the format that the converter names.
    delete json.format;
    addConstraint(json, 'pattern', (requirement as RegExp).source);
  }
  // An action such as `trim` or `brand` refuses no input.
  if (!errors || action.kind === 'transformation') return;
  const isUnion = json.type === undefined;
  if (isUnion && /length$|empty$/.test(type)) {
    // The converter has written the bounds for strings. Each keyword applies only to values of its own type.
    if (jsonSchema.anyOf?.every((option) => (option as JsonSchema).type === 'string')) return;
    if ('minLength' in json) json.minItems = json.minLength;
    if ('maxLength' in json) json.maxItems = json.maxLength;
  } else if (isUnion && /^(min|max)_value$/.test(type) && Number.isFinite(requirement)) {
    addConstraint(json, type === 'min_value' ? 'minimum' : 'maximum', requirement);
  } else {
    const pattern = patternOf(action as GenericValidation<string>);
    if (pattern === undefined) throw refusal(type);
    addConstraint(json, 'pattern', pattern);
  }
}

/** The pattern that an action gives on its own. The converter takes only one for each string. */
function patternOf(action: GenericValidation<string>): string | undefined {
  try {
    return toJsonSchema(pipe(string(), action)).pattern;
  } catch {
    // The caller refuses the action by name.
    return undefined;
  }
}

/** Sets a keyword, under `allOf` if the schema has it already. */
function addConstraint(json: JsonSchema, keyword: string, value: unknown): void {
  if (keyword in json) json.allOf = [...((json.allOf as JsonSchema[] | undefined) ?? []), { [keyword]: value }];
  else json[keyword] = value;
}

function refusal(type: string): Error {
  return new Error(`It holds \`${type}\``);
}
