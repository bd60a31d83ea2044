// Strict mode's rules, as `toStrictJsonSchema` and `zodResponseFormat` in OpenAI's SDK apply them.

import type { JsonSchema } from '../messages/messages.js';
import { isPlainObject } from '../values/value-text.js';
import { allowsType, describeKeywords, KNOWN_FORMATS, mapSubschemas, subschemaAt } from './subschemas.js';

const SUPPORTED = new Set(
  `$id $ref type enum const anyOf properties required additionalProperties items minItems maxItems minLength maxLength
  minimum maximum exclusiveMinimum exclusiveMaximum multipleOf`.split(/\s+/),
);

const UNSUPPORTED = new Set(
  `$anchor $dynamicAnchor $dynamicRef $recursiveAnchor $recursiveRef additionalItems allOf contains contentEncoding
  contentMediaType contentSchema dependentRequired dependentSchemas dependencies else if maxContains maxProperties
  minContains minProperties not oneOf patternProperties prefixItems propertyNames then unevaluatedItems
  unevaluatedProperties uniqueItems`.split(/\s+/),
);

const ANNOTATIONS = '$comment $defs $schema default definitions description examples readOnly title writeOnly'.split(
  ' ',
);

/** A schema in the form that strict mode takes, and what keeps it from being strict, if anything does. */
export function toStrictSchema(root: JsonSchema): { schema: JsonSchema; problem: string | undefined } {
  const problems: string[] = [];
  const refs: unknown[] = [];
  const convert = (given: JsonSchema, path: string): JsonSchema => {
    const schema = normalize(given, root);
    const problem = problemOf(schema, root, path === '#');
    if (problem) problems.push(`\`${path}\` ${problem}`);
    if ('$ref' in schema) refs.push(schema.$ref);
    const strict = mapSubschemas(schema, (inner, step) => convert(inner, `${path}/${step}`));
    if (isObjectSchema(strict)) {
      strict.additionalProperties = false;
      strict.required = Object.keys(strict.properties ?? {});
    }
    if (strict.default === null) delete strict.default;
    return forTheApi(strict);
  };
  const schema = convert(root, '#');
  const lost = refs.find((ref) => !subschemaAt(schema, ref));
  return { schema, problem: problems[0] ?? (lost === undefined ? undefined : `\`${lost}\` is not a part of it`) };
}

/**
 * Mends what the helper passes on and the API refuses, with "'uri' is not a valid format", "$ref cannot have keywords"
 * or "schema must have a 'type' key". Its grammars have no lookaround either.
 */
function forTheApi(schema: JsonSchema): JsonSchema {
  const isRefused = (keyword: string): boolean => {
    if (keyword === 'format') return !KNOWN_FORMATS.includes(schema.format);
    if (keyword === 'pattern') return /\(\?<?[=!]/.test(String(schema.pattern));
    return !SUPPORTED.has(keyword) && !ANNOTATIONS.includes(keyword);
  };
  const { $ref, ...rest } = describeKeywords(schema, Object.keys(schema).filter(isRefused));
  if ($ref !== undefined) return Object.keys(rest).length ? { ...rest, anyOf: [{ $ref }] } : { $ref };
  const values = 'const' in rest ? [rest.const] : rest.enum;
  if (rest.type !== undefined || !Array.isArray(values)) return rest;
  const types = [
    ...new Set(values.map((value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value))),
  ];
  return { type: types.length > 1 ? types : types[0], ...rest };
}

/** The same schema in the keywords that strict mode has. */
function normalize(given: JsonSchema, root: JsonSchema): JsonSchema {
  const schema = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  if (Array.isArray(schema.type) && schema.type.length === 1) schema.type = schema.type[0];
  const { oneOf, allOf, ...rest } = schema;
  if (
    Array.isArray(oneOf) &&
    !schema.anyOf &&
    !allOf &&
    isDiscriminated(oneOf.map((branch) => subschemaAt(root, branch?.$ref) ?? branch))
  ) {
    return normalize({ ...rest, anyOf: oneOf }, root);
  }
  if (Array.isArray(allOf) && !oneOf && allOf.every(isPlainObject)) {
    const merged = allOf.length === 1 && hasOnly(rest) ? { ...allOf[0], ...rest } : mergeObjects(rest, allOf, root);
    if (merged) return normalize(merged, root);
  }
  const { type, ...untyped } = schema;
  const isRepeated =
    Array.isArray(schema.anyOf) &&
    schema.anyOf.every((branch) => (subschemaAt(root, branch?.$ref) ?? branch)?.type === type);
  return isRepeated && given !== root && (type === 'object' || type === 'array') && hasOnly(untyped, 'anyOf')
    ? untyped
    : schema;
}

/** Whether a required property has another constant in each branch, so that no value can match two. */
function isDiscriminated(branches: JsonSchema[]): boolean {
  const valuesAt = (branch: JsonSchema, name: string): unknown[] | undefined => {
    const property = (branch?.properties as Record<string, JsonSchema> | undefined)?.[name];
    if (!isPlainObject(property) || !requiredOf(branch).includes(name)) return undefined;
    return 'const' in property ? [property.const] : (property.enum as unknown[] | undefined);
  };
  return Object.keys(branches[0]?.properties ?? {}).some((name) => {
    const values = branches.map((branch) => valuesAt(branch, name));
    return values.every(Boolean) && new Set(values.flat()).size === values.flat().length;
  });
}

/** One object for all of several, if they are plain objects that agree. */
function mergeObjects(outer: JsonSchema, allOf: JsonSchema[], root: JsonSchema): JsonSchema | undefined {
  const branches = [
    ...allOf.map((branch) => (hasOnly(branch, '$ref') && subschemaAt(root, branch.$ref)) || branch),
    outer,
  ];
  const isPlain = (branch: JsonSchema): boolean =>
    (branch.type ?? 'object') === 'object' && hasOnly(branch, 'type', 'properties', 'required', 'additionalProperties');
  if (!branches.every(isPlain)) return undefined;
  const properties: JsonSchema = Object.assign({}, ...branches.map((branch) => branch.properties));
  const agrees = ({ properties: own = {}, additionalProperties }: JsonSchema): boolean => {
    const entries = Object.entries(own as object);
    const isOpen =
      additionalProperties === undefined ||
      (additionalProperties === false && entries.length === Object.keys(properties).length);
    return isOpen && entries.every(([name, property]) => JSON.stringify(property) === JSON.stringify(properties[name]));
  };
  if (!branches.every(agrees)) return undefined;
  return { ...Object.assign({}, ...branches), type: 'object', properties, required: branches.flatMap(requiredOf) };
}

function problemOf(schema: JsonSchema, root: JsonSchema, isRoot: boolean): string | undefined {
  const keyword = Object.keys(schema).find((name) => UNSUPPORTED.has(name) || name === (isRoot ? 'anyOf' : '$id'));
  if (keyword) return `has \`${keyword}\``;
  if ('$ref' in schema) return hasOnly(schema, '$ref') ? undefined : 'has other rules beside `$ref`';
  const inner = [
    schema.items,
    schema.anyOf,
    ...[schema.properties, schema.$defs, schema.definitions].map((named) => Object.values(named ?? {})),
  ];
  const isTyped = ['type', 'anyOf', 'enum', 'const', 'properties'].some((name) => name in schema);
  if (!isTyped || inner.flat().some((one) => typeof one === 'boolean')) return 'allows a value of any type';
  if (Array.isArray(schema.items)) return 'is a tuple';
  if (allowsType(schema, 'array') && !schema.items) return 'is an array with no `items`';
  if (!isObjectSchema(schema)) return undefined;
  if (schema.anyOf) return 'is both an object and a union';
  const properties = Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>);
  // Closing an object that names no keys would leave only `{}`.
  if ((schema.additionalProperties ?? !schema.properties) !== false) return 'allows keys that it does not name';
  const required = requiredOf(schema);
  const unnamed = required.find((name) => !properties.some(([other]) => other === name));
  if (unnamed !== undefined) return `requires \`${unnamed}\` and does not describe it`;
  // The model can give null or the default for these, so they can be required.
  const optional = properties.find(
    ([name, property]) => !required.includes(name) && !hasDefault(property) && !allowsNull(property, root),
  );
  return optional && `has the optional property \`${optional[0]}\``;
}

function hasDefault(schema: JsonSchema): boolean {
  return (
    isPlainObject(schema) && ('default' in schema || (Array.isArray(schema.anyOf) && schema.anyOf.some(hasDefault)))
  );
}

function allowsNull(schema: JsonSchema, root: JsonSchema, seen: JsonSchema[] = []): boolean {
  if (!isPlainObject(schema) || seen.includes(schema)) return false;
  const allows = (inner: JsonSchema): boolean => allowsNull(inner, root, [...seen, schema]);
  if ('$ref' in schema) return allows(subschemaAt(root, schema.$ref)!);
  if (schema.type !== undefined && !allowsType(schema, 'null')) return false;
  if (('const' in schema && schema.const !== null) || (Array.isArray(schema.enum) && !schema.enum.includes(null)))
    return false;
  if (Array.isArray(schema.allOf) && !schema.allOf.every(allows)) return false;
  const branches = schema.anyOf ?? schema.oneOf;
  return !Array.isArray(branches) || branches.some(allows);
}

function isObjectSchema(schema: JsonSchema): boolean {
  return (
    allowsType(schema, 'object') ||
    (schema.type === undefined && ['properties', 'required', 'additionalProperties'].some((name) => name in schema))
  );
}

function requiredOf({ required }: JsonSchema): string[] {
  return Array.isArray(required) ? required : [];
}

/** Whether a schema has only annotations and the named keywords. */
function hasOnly(schema: JsonSchema, ...keywords: string[]): boolean {
  return Object.keys(schema).every((keyword) => keywords.includes(keyword) || ANNOTATIONS.includes(keyword));
}
