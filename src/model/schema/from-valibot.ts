import type { JsonSchema } from '../messages/messages.js';

// Valibot keeps its converter in a second package that needs Valibot itself, which is too much for every user
// to install. This covers the common schemas, and refuses the rest so that no constraint is lost.

// biome-ignore lint/suspicious/noExplicitAny: Valibot's schemas are plain records, whose fields depend on their type.
type Part = Record<string, any>;

const FORMATS: Record<string, string> = {
  email: 'email',
  url: 'uri',
  uuid: 'uuid',
  iso_date: 'date',
  iso_timestamp: 'date-time',
};

/** The JSON Schema of what a Valibot schema accepts. */
export function fromValibot(schema: Part): JsonSchema {
  if (!schema.pipe) return convertType(schema);
  const [first, ...actions] = schema.pipe as Part[];
  const json = fromValibot(first!);
  for (const action of actions) {
    // What follows applies to another value than the one that the model writes.
    if (action.kind === 'schema' || action.type === 'transform') break;
    if (action.kind !== 'transformation') Object.assign(json, convertAction(action, json.type === 'array'));
  }
  return json;
}

function convertType(schema: Part): JsonSchema {
  const { type, entries, options, wrapped } = schema;
  const withDefault = (json: JsonSchema): JsonSchema =>
    schema.default === undefined
      ? json
      : { ...json, default: typeof schema.default === 'function' ? schema.default() : schema.default };
  switch (type) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'null':
      return { type };
    case 'any':
    case 'unknown':
      return {};
    case 'literal':
      return { const: schema.literal };
    case 'picklist':
    case 'enum':
      return {
        enum: options,
        ...(options.every((option: unknown) => typeof option === 'string') && { type: 'string' }),
      };
    case 'array':
      return { type, items: fromValibot(schema.item) };
    case 'optional':
    case 'exact_optional':
      return withDefault(fromValibot(wrapped));
    case 'nullable':
    case 'nullish':
      return withDefault({ anyOf: [fromValibot(wrapped), { type: 'null' }] });
    case 'union':
    case 'variant':
      return { anyOf: options.map(fromValibot) };
    case 'record':
      return {
        type: 'object',
        propertyNames: fromValibot(schema.key),
        additionalProperties: fromValibot(schema.value),
      };
    case 'object':
    case 'loose_object':
    case 'strict_object': {
      const fields = Object.entries<Part>(entries);
      return {
        type: 'object',
        properties: Object.fromEntries(fields.map(([name, field]) => [name, fromValibot(field)])),
        required: fields.flatMap(([name, field]) => (/optional$|nullish/.test(field.type) ? [] : name)),
        ...(type === 'strict_object' && { additionalProperties: false }),
      };
    }
    default:
      throw new Error(`It holds \`${type}\``);
  }
}

function convertAction(action: Part, isArray: boolean): JsonSchema {
  const { type, requirement } = action;
  const size = isArray ? 'Items' : 'Length';
  if (type === 'description' || type === 'title') return { [type]: action[type] };
  if (type === 'integer') return { type };
  if (type === 'non_empty') return { [`min${size}`]: 1 };
  if (type === 'length') return { [`min${size}`]: requirement, [`max${size}`]: requirement };
  if (/^(min|max)_length$/.test(type)) return { [type.slice(0, 3) + size]: requirement };
  if (/^(min|max)_value$/.test(type) && typeof requirement === 'number')
    return { [`${type.slice(0, 3)}imum`]: requirement };
  if (type === 'regex' && !requirement.flags) return { pattern: requirement.source };
  if (Object.hasOwn(FORMATS, type)) return { format: FORMATS[type] };
  throw new Error(`It holds \`${type}\``);
}
