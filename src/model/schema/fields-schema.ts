import { nearest } from '../errors/nearest.js';
import type { SchemaIssue, StandardSchema } from './standard-schema.js';

/** The part of JSON Schema that front matter can express. With no `type`, any value passes. */
export type FieldSchema = {
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object';
  description?: string;
  default?: unknown;
  enum?: unknown[];
  items?: FieldSchema;
  properties?: Record<string, FieldSchema>;
  required?: string[];
};

/** For compiled prompt modules alone: makes a Standard Schema of the fields in front matter. */
export function fieldsSchema(fields: FieldSchema): StandardSchema {
  const validate = (data: unknown): { value: unknown } | { issues: SchemaIssue[] } => {
    const { value, issues } = checkField(fields, data);
    return issues.length ? { issues } : { value };
  };
  const jsonSchema = { input: () => fields, output: () => fields };
  return { '~standard': { version: 1, vendor: 'promptree', validate, ...{ jsonSchema } } };
}

/** Checks a value, and returns it with defaults applied. The value that was given is not changed. */
export function checkField(schema: FieldSchema, given: unknown): { value: unknown; issues: SchemaIssue[] } {
  const issues: SchemaIssue[] = [];
  const path: PropertyKey[] = [];
  const report = (message: string): unknown => issues.push({ message, path: [...path] });

  const check = (field: FieldSchema, value: unknown): unknown => {
    const { type, items, properties } = field;
    if (!hasType(value, type)) report(`expected ${type}, got ${typeOf(value)}`);
    else if (field.enum && !field.enum.includes(value))
      report(`expected one of ${field.enum.map((choice) => JSON.stringify(choice)).join(', ')}`);
    else if (items) {
      const checked = (value as unknown[]).map((item, index) => within(index, items, item));
      if (checked.some((item, index) => item !== (value as unknown[])[index])) return checked;
    } else if (properties) return checkProperties(field, properties, value as Record<string, unknown>);
    return value;
  };

  const within = (key: PropertyKey, field: FieldSchema, value: unknown): unknown => {
    path.push(key);
    const checked = check(field, value);
    path.pop();
    return checked;
  };

  const checkProperties = (
    field: FieldSchema,
    properties: Record<string, FieldSchema>,
    value: Record<string, unknown>,
  ): unknown => {
    let result = value;
    for (const name in properties) {
      const property = properties[name]!;
      const given = value[name];
      // What every object inherits, such as `valueOf`, is not the data's.
      const own = typeof given === 'function' && given === Reflect.get(Object.prototype, name) ? undefined : given;
      // Databases and YAML write "nothing" as null, so null counts as missing.
      const found = own ?? (property.default === undefined ? undefined : structuredClone(property.default));
      if (found === undefined) {
        if (field.required?.includes(name))
          issues.push({ message: missing(name, value, properties), path: [...path, name] });
        continue;
      }
      const checked = within(name, property, found);
      if (checked === given) continue;
      // The copy keeps its prototype, so that an instance of a class keeps its getters and methods.
      if (result === value) result = Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));
      Object.defineProperty(result, name, { value: checked, enumerable: true, writable: true, configurable: true });
    }
    return result;
  };

  return { value: check(schema, given), issues };
}

function missing(name: string, value: object, properties: object): string {
  const similar = nearest(
    name,
    Object.keys(value).filter((key) => !(key in properties)),
  );
  return similar === undefined ? 'required' : `required (the data has \`${similar}\`)`;
}

function typeOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : Number.isNaN(value) ? 'NaN' : typeof value;
}

function hasType(value: unknown, type: FieldSchema['type']): boolean {
  if (type === 'integer') return Number.isInteger(value);
  return type === undefined || typeOf(value) === type;
}

/** Whether a schema was made from front matter, which keeps the fields that it does not declare. */
export function letsUnknownFieldsThrough(schema: StandardSchema | undefined): boolean {
  return schema?.['~standard'].vendor === 'promptree';
}
