import type { AnyNode, CallExpression, Pattern } from 'acorn';
import type { Document } from '../../../compile/parse.js';
import { namesIn } from '../../../compile/syntax-tree.js';
import { fieldAt } from '../../../engine/schema/shape.js';
import { boundBy, type Element, propOf } from '../../check/markup.js';
import { dataShape } from '../workspace/data-shape.js';
import type { Field } from '../workspace/exported-schema.js';

/** A name that the body of a prompt can use. */
export interface Binding {
  /** What the schema says of its value. */
  field: Field | undefined;
  /** Where it is bound. */
  at: number | undefined;
}

/** The names that hold at some place, besides those of the module's statements. */
export type Scope = ReadonlyMap<string, Binding>;

/** A longer expression is no path that someone typed, and following it could fill the stack. */
const MAX_LENGTH = 1000;

const KEEPS_ITEMS = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;
const GIVES_ITEM = /^(at|find|findLast)$/;
const PASSES_ITEM = /^(map|flatMap|filter|find|findLast|findIndex|some|every|forEach|sort|toSorted)$/;

/** The names that the whole body has. */
export function bodyScope(document: Document): Scope {
  const field = dataShape(document);
  const { meta, offsetOf } = document.frontMatter;
  const keys = Object.entries(meta).map(([key, value]) => {
    const type = Array.isArray(value) ? 'array' : typeof value;
    return [key, { type, at: offsetOf([key]) }];
  });
  return new Map([
    ['data', { field, at: field?.at }],
    ['props', { field, at: field?.at }],
    ['frontmatter', { field: { type: 'object', properties: Object.fromEntries(keys) }, at: 0 }],
  ]);
}

/** What the schema says of an expression's value. */
export function fieldOf(node: AnyNode | undefined, scope: Scope): Field | undefined {
  if (node && node.end - node.start > MAX_LENGTH) return undefined;
  switch (node?.type) {
    case 'Identifier':
      return scope.get(node.name)?.field;
    case 'ChainExpression':
      return fieldOf(node.expression, scope);
    case 'LogicalExpression':
      return fieldOf(node.operator === '&&' ? node.right : node.left, scope);
    case 'MemberExpression': {
      const { property, computed } = node;
      const name = property.type === 'Identifier' && !computed ? property.name : '0';
      return fieldAt(fieldOf(node.object, scope), property.type === 'Literal' ? String(property.value) : name);
    }
    case 'CallExpression': {
      const [method, list] = listCalled(node, scope);
      return KEEPS_ITEMS.test(method) ? list : GIVES_ITEM.test(method) ? list?.items : undefined;
    }
    default:
      return undefined;
  }
}

/** The scope of an element's children. A bound name is an item, its index, or the value of the prop of that name. */
export function scopeInside(element: Element, outer: Scope): Scope {
  const names = boundBy(element);
  if (!names) return outer;
  const alias = element.name === 'Each' ? propOf(element, 'as') : undefined;
  const bindings = names.map((name, index): [string, Binding] => {
    const item = (): Field | undefined => fieldOf(propOf(element, 'items')?.expression, outer)?.items;
    if (alias) return [name, { field: index === 0 ? item() : { type: 'integer' }, at: alias.start }];
    return [name, { field: fieldOf(propOf(element, name)?.expression, outer), at: propOf(element, name)?.start }];
  });
  return new Map([...outer, ...bindings]);
}

/** The scope of a function's body. `call` is the call that it is an argument of, as in `data.items.map(…)`. */
export function scopeOfFunction(parameters: readonly Pattern[], call: AnyNode | undefined, outer: Scope): Scope {
  const [method, list] = call?.type === 'CallExpression' ? listCalled(call, outer) : [''];
  const scope = new Map(outer);
  for (const [index, parameter] of parameters.entries()) {
    const field = index === 0 && PASSES_ITEM.test(method) ? list?.items : undefined;
    for (const { name, start } of namesIn(parameter)) {
      const isTaken = parameter.type === 'ObjectPattern' && parameter.properties.some((one) => one.start === start);
      const own = isTaken ? fieldAt(field, name) : undefined;
      scope.set(name, { field: parameter.type === 'Identifier' ? field : own, at: start });
    }
  }
  return scope;
}

function listCalled({ callee }: CallExpression, scope: Scope): [method: string, list?: Field | undefined] {
  if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return [''];
  return [callee.property.name, fieldOf(callee.object, scope)];
}
