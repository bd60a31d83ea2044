import { suggest } from '../model/errors/nearest.js';
import { checkField, type FieldSchema } from '../model/schema/fields-schema.js';
import { isPlainObject } from '../model/values/value-text.js';

type Fail = (path: readonly string[], problem: string, fix: string) => Error;

const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'any'];
const KEYS = ['type', 'required', 'default', 'description', 'enum', 'items', 'properties'];
const RESERVED = ['__proto__', 'constructor', 'prototype'];

/** Turns the fields of a front matter `schema` into the JSON Schema of an object. */
export function readFields(fields: unknown, path: readonly string[], fail: Fail): FieldSchema {
  if (!isPlainObject(fields))
    throw fail(path, `\`${path.at(-1)}\` is not a mapping of fields.`, 'Write one field a line, as in `who: string`.');
  const properties: Record<string, FieldSchema> = {};
  const required: string[] = [];
  for (const [key, definition] of Object.entries(fields)) {
    const name = key.replace(/\?$/, '');
    const at = [...path, key];
    if (RESERVED.includes(name)) throw fail(at, `\`${name}\` cannot be the name of a field.`, 'Choose another name.');
    if (Object.hasOwn(properties, name)) throw fail(at, `The field \`${name}\` is declared twice.`, 'Remove one.');
    const field = readField(definition, at, fail);
    properties[name] = field;
    const stated = isPlainObject(definition) ? definition.required : undefined;
    if (stated !== undefined && typeof stated !== 'boolean') {
      throw fail(
        [...at, 'required'],
        '`required` is neither true nor false.',
        'Say it on each field, or end its name with `?`.',
      );
    }
    if (name === key && stated !== false && !('default' in field)) required.push(name);
  }
  return { type: 'object', properties, required };
}

function readField(definition: unknown, path: readonly string[], fail: Fail): FieldSchema {
  if (!isPlainObject(definition)) return readType(definition, path, fail);
  for (const key of Object.keys(definition)) {
    if (KEYS.includes(key)) continue;
    const fix = `${suggest(key, KEYS)} An object's own fields go under \`properties\`.`;
    throw fail([...path, key], `A field has no setting \`${key}\`.`, fix);
  }
  const { type, items, properties, description, enum: choices } = definition;
  const implied = properties ? 'object' : items ? 'array' : 'any';
  const field = readType(type ?? implied, [...path, 'type'], fail);
  for (const [key, needed] of [
    ['properties', 'object'],
    ['items', 'array'],
  ] as const) {
    if (definition[key] === undefined || field.type === needed) continue;
    throw fail(
      [...path, key],
      `Only the type ${needed} takes \`${key}\`.`,
      'For a list of objects, put `properties` under `items`.',
    );
  }
  if (properties !== undefined) Object.assign(field, readFields(properties, [...path, 'properties'], fail));
  if (items !== undefined) field.items = readField(items, [...path, 'items'], fail);
  if (description != null) field.description = String(description);
  if (choices !== undefined) {
    const holder = field.items ?? field;
    const isChoice = (choice: unknown): boolean =>
      typeof choice !== 'object' && checkField(holder, choice).issues.length === 0;
    if (!Array.isArray(choices) || choices.length === 0 || !choices.every(isChoice)) {
      throw fail(
        [...path, 'enum'],
        "`enum` is not a list of values of the field's type.",
        'Write it as in `enum: [low, high]`.',
      );
    }
    holder.enum = choices;
  }
  if (definition.default != null) {
    const [issue] = checkField(field, definition.default).issues;
    if (issue)
      throw fail([...path, 'default'], `The default does not fit its field: ${issue.message}.`, 'Correct one of them.');
    field.default = definition.default;
  }
  return field;
}

function readType(type: unknown, path: readonly string[], fail: Fail): FieldSchema {
  if (typeof type === 'string' && type.endsWith('[]'))
    return { type: 'array', items: readType(type.slice(0, -2), path, fail) };
  if (type === 'any') return {};
  if (TYPES.includes(type as string)) return { type: type as NonNullable<FieldSchema['type']> };
  const fix = `${suggest(String(type), TYPES)} A list is written \`string[]\`, and an optional field \`name?: string\`.`;
  throw fail(path, `${JSON.stringify(type)} is not a type.`, fix);
}
