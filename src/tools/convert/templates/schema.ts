import { checkField, type FieldSchema } from '../../../model/schema/fields-schema.js';
import { isPlainObject } from '../../../model/values/value-text.js';

type Type = NonNullable<FieldSchema['type']>;

const TYPES = new Map<unknown, Type>([
  ...(['string', 'number', 'integer', 'boolean', 'array', 'object'] as const).map((type) => [type, type] as const),
  ['list', 'array'],
  ['int', 'integer'],
  ['float', 'number'],
  ['bool', 'boolean'],
]);

/** As much of a JSON Schema as front matter can say. A type that it cannot say becomes `any`. */
export function readSchema(json: unknown): FieldSchema {
  if (!isPlainObject(json)) return {};
  const types = [json.type].flat().filter((type) => type !== 'null');
  const type = types.length === 1 ? TYPES.get(types[0] ?? (json.properties && 'object')) : undefined;
  const field: FieldSchema = type ? { type } : {};
  if (typeof json.description === 'string') field.description = json.description;
  const choices = Array.isArray(json.enum) ? json.enum.filter((value) => value !== null) : [];
  if (choices.length > 0 && choices.every((value) => typeof value !== 'object' && fits(field, value)))
    field.enum = choices;
  if (type === 'array' && json.items) field.items = readSchema(json.items);
  if (type === 'object' && isPlainObject(json.properties)) {
    field.properties = Object.fromEntries(
      Object.entries(json.properties).map(([name, one]) => [name, readSchema(one)]),
    );
    field.required = Array.isArray(json.required) ? json.required : [];
  }
  return withDefault(field, json.default);
}

const fits = (field: FieldSchema, value: unknown): boolean => checkField(field, value).issues.length === 0;

/** A field with a default. If the two disagree the default wins, since the original printed it. */
export function withDefault(field: FieldSchema, value: unknown): FieldSchema {
  if (value == null) return field;
  return fits(field, value) ? { ...field, default: value } : { default: value };
}

/** The fields of a Prompty file: its `inputs`, as a mapping or a list, and what its `sample` shows to be more than text. */
export function promptyFields({ inputs, sample }: Record<string, unknown>): FieldSchema {
  const declared = Array.isArray(inputs) ? inputs.map((input) => [input?.name, input]) : Object.entries(inputs ?? {});
  const schema = { type: 'object' as const, properties: {} as Record<string, FieldSchema>, required: [] as string[] };
  for (const [name, input] of declared) {
    const isDeclaration =
      isPlainObject(input) && ['type', 'kind', 'default', 'description'].some((key) => key in input);
    schema.properties[name] = isDeclaration ? readSchema({ type: input.kind, ...input }) : withDefault({}, input);
    if (isDeclaration && input.required === true) schema.required.push(name);
  }
  for (const [name, value] of Object.entries(isPlainObject(sample) ? sample : {}))
    if (typeof value === 'object' || typeof value === 'boolean' || /^\$\{file:/.test(String(value)))
      schema.properties[name] ??= { items: {} };
  return schema;
}

/** The fields of an object, as front matter writes them. */
export function writeFields({ properties = {}, required = [] }: FieldSchema): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(properties).map(([name, field]) => [
      required.includes(name) || 'default' in field ? name : `${name}?`,
      writeField(field),
    ]),
  );
}

function writeField(field: FieldSchema): unknown {
  const { type = 'any', items, properties, required: _, ...rest } = field;
  // On a field with no type, `items` only records that the field holds more than text.
  const item = items && type === 'array' ? writeField(items) : undefined;
  const isShort = typeof item === 'string';
  const settings = {
    ...rest,
    ...(item !== undefined && !isShort && { items: item }),
    ...(properties && { properties: writeFields(field) }),
  };
  const name = isShort ? `${item}[]` : type;
  return Object.keys(settings).length > 0 ? { type: name, ...settings } : name;
}
