import type { AnyNode, CallExpression, Expression } from 'acorn';
import type { Document } from '../../../compile/parse.js';
import type { JsonSchema } from '../../../model/messages/messages.js';

/** A field's JSON Schema, with the offset in the prompt at which it is declared. */
export interface Field extends JsonSchema {
  at?: number;
  properties?: Record<string, Field>;
  items?: Field;
  required?: string[];
  isOptional?: boolean;
}

const SCALARS = /^(string|number|boolean)$/;
/** Methods, and Valibot's actions, that leave a value's shape as it is. */
const CHECKS =
  /^(min|max|length|int|gte?|lte?|(non)?(positive|negative|empty)|regex|email|url|uuid|trim|to(Lower|Upper)Case|refine|superRefine|check|strict|strip|readonly|nullable|(min|max)(Length|Value)|nonEmpty|integer)$/;

/**
 * Reads the Zod or Valibot schema that a prompt exports, without running it. Any part that it does not know may be
 * anything, so it never claims too much.
 */
export function exportedSchema({ statements }: Document): Field | undefined {
  const values = new Map<string, Expression>();
  const libraries = new Set<string>();
  let local: string | undefined;
  for (const node of statements.flatMap(({ program }) => program.body)) {
    if (node.type === 'ImportDeclaration' && /^(zod|valibot)(\/|$)/.test(String(node.source.value)))
      for (const specifier of node.specifiers) libraries.add(specifier.local.name);
    if (node.type !== 'ExportNamedDeclaration' || node.declaration?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of node.declaration.declarations) {
      if (id.type === 'Identifier' && init) values.set(id.name, init);
      if (id.type === 'Identifier' && id.name === 'schema') local = id.name;
    }
  }
  const known = new Map<string, Field>();

  const read = (node: AnyNode | undefined): Field => {
    if (node?.type === 'Identifier') {
      // The first entry ends a schema that refers to itself.
      if (!known.has(node.name)) known.set(node.name, {}).set(node.name, read(values.get(node.name)));
      return known.get(node.name)!;
    }
    if (node?.type !== 'CallExpression') return {};
    const { callee } = node;
    const holder = callee.type === 'MemberExpression' ? callee.object : callee;
    const isLibrary = holder.type === 'Identifier' && libraries.has(holder.name);
    return isLibrary ? construct(node) : apply(read(holder), node);
  };

  const fieldsIn = (node: AnyNode | undefined): Field => {
    const object: Field = { type: 'object', properties: {}, required: [] };
    if (node?.type !== 'ObjectExpression') return {};
    for (const one of node.properties) {
      const isPlain = one.type === 'Property' && !one.computed;
      const name = isPlain ? (one.key.type === 'Identifier' ? one.key.name : String(literalOf(one.key))) : undefined;
      if (!isPlain || name === '__proto__') object.additionalProperties = true;
      else {
        object.properties![name!] = { ...read(one.value), at: one.start };
        if (!object.properties![name!]!.isOptional) object.required!.push(name!);
      }
    }
    return object;
  };

  /** A call of one of the library's functions, as in `z.array(…)`. */
  const construct = (call: CallExpression): Field => {
    const [name, [first, ...rest]] = [calleeName(call), call.arguments];
    if (SCALARS.test(name)) return { type: name };
    if (name === 'object' || name === 'strictObject') return fieldsIn(first);
    if (name === 'looseObject') return { ...fieldsIn(first), additionalProperties: true };
    if (name === 'array') return { type: 'array', items: read(first) };
    if (name === 'optional' || name === 'nullish') return { ...read(first), isOptional: rest.length === 0 };
    if (name === 'nullable') return read(first);
    if (name === 'pipe')
      return rest.reduce((field, one) => (one.type === 'CallExpression' ? apply(field, one) : {}), read(first));
    const choices =
      /^(enum|picklist)$/.test(name) && first?.type === 'ArrayExpression' && first.elements.map(literalOf);
    return choices && !choices.includes(undefined) ? { enum: choices } : {};
  };

  /** A method of a schema, as in `.optional()`, or an action in a pipe. */
  const apply = (field: Field, call: CallExpression): Field => {
    const [name, [first]] = [calleeName(call), call.arguments];
    if (name === 'optional' || name === 'nullish') return { ...field, isOptional: true };
    if (name === 'default') return { ...field, isOptional: false };
    if (name === 'describe' || name === 'description') return { ...field, description: literalOf(first) };
    if (name === 'array') return { type: 'array', items: field };
    if (name !== 'extend') return CHECKS.test(name) ? field : {};
    const added = fieldsIn(first);
    if (!field.properties || !added.properties) return {};
    const properties = { ...field.properties, ...added.properties };
    return { ...field, ...added, properties, required: [...field.required!, ...added.required!] };
  };

  const shape = local === undefined ? undefined : read(values.get(local));
  return shape?.properties ? shape : undefined;
}

function calleeName({ callee }: CallExpression): string {
  const name = callee.type === 'MemberExpression' && !callee.computed ? callee.property : callee;
  return name.type === 'Identifier' ? name.name : '';
}

function literalOf(node: AnyNode | null | undefined): unknown {
  return node?.type === 'Literal' && typeof node.value !== 'bigint' ? node.value : undefined;
}
