import { isStandardSchema } from './standard-schema.js';

/** One level of a schema, in the same terms for JSON Schema and for every library. */
export interface SchemaOutline {
  /** An object's fields, or a tuple's items by index. */
  fields: Record<string, unknown> | undefined;
  /** What describes the other items of an array, a record, a map or a set. */
  rest: unknown[];
  /** What else describes the same value: a union's options, what a wrapper holds, the target of a `$ref`. */
  same: unknown[];
  /** The JSON Schema in which the `$ref`s of these parts start. */
  document?: unknown;
  /** Whether it may run the user's code, which can give the value any other shape. */
  transforms?: boolean;
  /** Whether it may have parts that its library does not show. */
  isOpaque?: boolean;
}

// biome-ignore lint/suspicious/noExplicitAny: which members a schema has depends on its library and its type.
type Members = Record<string, any>;

const outlines = /* @__PURE__ */ new WeakMap<object, SchemaOutline>();

/** The outlines of some schemas, and of all that describes the same value. `document` is given for parts of a JSON Schema. */
export function outlinesOf(
  schemas: unknown[],
  document?: unknown,
  found = new Set<SchemaOutline>(),
): Set<SchemaOutline> {
  for (const schema of schemas as Members[]) {
    if (document ? Object(schema) !== schema : !isStandardSchema(schema)) continue;
    const outline = outlines.get(schema) ?? (document ? readJsonSchema(schema, document) : readLibrarySchema(schema));
    outlines.set(schema, outline);
    if (!found.has(outline)) outlinesOf(outline.same, outline.document, found.add(outline));
  }
  return found;
}

function readJsonSchema(json: Members, document: unknown): SchemaOutline {
  const target = (json.$ref as string | undefined)
    ?.split('/')
    .slice(1)
    .reduce((part, key) => part?.[key.replaceAll('~1', '/').replaceAll('~0', '~')], document as Members);
  return {
    fields: json.properties ?? json.prefixItems,
    rest: [json.items, json.additionalProperties, ...Object.values(json.patternProperties ?? {})],
    same: [target, json.anyOf, json.oneOf, json.allOf].flat(),
    document,
  };
}

function readLibrarySchema(schema: Members): SchemaOutline {
  // A prompt reads the output. A schema that holds a date or a transform has none in JSON, and is read by its members.
  const document = attempt(() => schema['~standard'].jsonSchema.output({ target: 'draft-2020-12' }));
  if (document) return readJsonSchema(document, document);

  // Zod 4 lists its parts in `def`, Valibot on the schema, and Zod 3 through getters and methods.
  const members: Members = schema.def ?? schema;
  const call = (method: string): unknown => attempt(() => members[method]());
  const pick = (names: string): unknown[] => names.split(' ').flatMap((name) => members[name]);
  const unwrapped = ['unwrap', 'removeDefault', 'removeCatch', 'getter'].map(call);
  const effectInput = call('innerType');
  const showsParts = [...unwrapped, effectInput, ...pick('schema options shape items valueSchema element')].some(
    Boolean,
  );
  return {
    fields: members.shape ?? members.entries ?? members.items,
    rest: pick('element item value valueType valueSchema rest catchall'),
    same: [...unwrapped, effectInput, ...pick('innerType wrapped schema options left right in out pipe')],
    transforms:
      !!effectInput ||
      [members, members.pipe].flat().some((step) => step?.type === 'transform' || step?.kind === 'transformation'),
    // Zod 3's intersections and pipelines look like its strings. Of such schemas, only `any` and `unknown` are optional.
    isOpaque: !members.type && !showsParts && !call('isOptional'),
  };
}

/** What a function returns, or nothing if it throws, as the call of a method that this library lacks does. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
