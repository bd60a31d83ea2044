interface Fields {
  top: Set<string>;
  all: Set<string>;
}

const known = /* @__PURE__ */ new WeakMap<object, Fields>();

/**
 * Whether a schema has a field of this name, at its top or at any depth. Data that passed the schema
 * can lack such a field only if it is optional; any other missing name is a misspelling.
 */
export function declaresField(schema: unknown, name: string, atTop: boolean): boolean {
  if (!schema) return false;
  const fields = known.get(schema) ?? fieldsOf(schema);
  known.set(schema, fields);
  return (atTop ? fields.top : fields.all).has(name);
}

/** Standard Schema has no way to list fields, so this reads the JSON Schema, or else the library's own records. */
function fieldsOf(schema: object): Fields {
  const fields: Fields = { top: new Set(), all: new Set() };
  const queue = new Map<unknown, boolean>([[jsonSchemaOf(schema) ?? schema, true]]);
  for (const [node, atTop] of queue) {
    if (typeof node !== 'object' || node === null) continue;
    const { properties, entries, shape } = node as Record<string, object | undefined>;
    const members = [properties, entries, shape].find((found) => typeof found === 'object' && found !== null);
    for (const [name, member] of Object.entries(members ?? {})) {
      fields.all.add(name);
      if (atTop) fields.top.add(name);
      if (!queue.has(member)) queue.set(member, false);
    }
    for (const inner of Object.values(node)) if (inner !== members && !queue.has(inner)) queue.set(inner, atTop);
  }
  return fields;
}

function jsonSchemaOf(schema: object): unknown {
  try {
    type Convertible = { '~standard': { jsonSchema?: { input(options: object): unknown } } };
    return (schema as Convertible)['~standard'].jsonSchema?.input({ target: 'draft-2020-12' });
  } catch {
    // Types such as dates have no JSON Schema.
    return undefined;
  }
}
