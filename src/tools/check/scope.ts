// What the names in a file stand for, as far as its syntax tree tells.
import type { AnyNode, Function as FunctionNode, Pattern } from 'acorn';
import { childNodes, namesIn, type SyntaxNode } from '../../compile/syntax-tree.js';
import type { Markup } from './markup.js';

/** What a name or an expression stands for. With no field set, nothing is known of it. */
export interface Value {
  /** The code or the markup that makes the value, and the scope that it was written in. */
  code?: { parts: readonly (Markup | SyntaxNode)[]; scope: Scope };
  /** The props that a component was given. */
  props?: ReadonlyMap<string, Value>;
  /** The full name of a global or an import, such as `Date.now` or `uuid.v4`. */
  name?: string;
}

/** The names that one function, block or element binds. */
export interface Scope {
  names: Map<string, Value>;
  parent?: Scope;
  /** Whether code here runs when the module loads, and not at each render. */
  runsOnce: boolean;
}

/** Stands for whatever later statements may put in a variable or in a list. */
export const ASSIGNED_LATER = { type: 'EmptyStatement', start: 0, end: 0 } as SyntaxNode;

/** How many names are followed to find one value. It ends a circle of constants. */
const MAX_HOPS = 30;
/** A property read follows two values, so it counts for more, which keeps the search small. */
const MEMBER_HOPS = 5;

/** The value of some code in a scope. */
export function valueIn(scope: Scope, ...parts: (Markup | SyntaxNode)[]): Value {
  return { code: { parts, scope } };
}

/** The node of JavaScript that a value is, if it is exactly one. */
export function nodeOf({ code }: Value): SyntaxNode | undefined {
  const [first] = code?.parts ?? [];
  return code?.parts.length === 1 && typeof first === 'object' && 'type' in first ? first : undefined;
}

/** A scope with what some statements import and declare. */
export function scopeOf(statements: readonly AnyNode[], parent?: Scope): Scope {
  const scope: Scope = { names: new Map(), ...(parent && { parent }), runsOnce: parent?.runsOnce ?? true };
  for (const statement of statements) {
    const node = 'declaration' in statement ? statement.declaration : statement;
    if (node?.type === 'VariableDeclaration')
      for (const { id, init } of node.declarations) {
        const mayChange = node.kind !== 'const' || init?.type === 'ArrayExpression';
        bind(scope, id, valueIn(scope, ...(init ? [init] : []), ...(mayChange || !init ? [ASSIGNED_LATER] : [])));
      }
    else if ((node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration') && node.id)
      scope.names.set(node.id.name, valueIn(scope, node as SyntaxNode));
    else if (node?.type === 'ImportDeclaration') {
      const from = String(node.source.value).replace(/^node:|(?<=^promptree)\/.*/g, '');
      for (const one of node.specifiers) {
        const member = one.type === 'ImportSpecifier' && 'name' in one.imported ? `.${one.imported.name}` : '';
        scope.names.set(one.local.name, { name: from + member });
      }
    }
  }
  return scope;
}

/** The scope of one call of a function. */
export function callScope(called: FunctionNode, given: readonly Value[], parent: Scope, runsOnce: boolean): Scope {
  const scope: Scope = { names: new Map(), parent, runsOnce };
  for (const [index, parameter] of called.params.entries()) bind(scope, parameter, given[index] ?? {});
  return scope;
}

function bind(scope: Scope, pattern: Pattern, value: Value): void {
  if (pattern.type === 'Identifier') scope.names.set(pattern.name, value);
  else if (pattern.type === 'AssignmentPattern')
    bind(scope, pattern.left, value.name === 'undefined' ? valueIn(scope, pattern.right) : value);
  else for (const { name } of namesIn(pattern)) scope.names.set(name, {});
  if (pattern.type !== 'ObjectPattern') return;
  const rest = new Map(value.props);
  for (const property of pattern.properties) {
    if (property.type === 'RestElement') bind(scope, property.argument, value.props ? { props: rest } : {});
    else if (property.key.type === 'Identifier' && !property.computed) {
      bind(scope, property.value, memberOf(resolve(value), property.key.name) ?? {});
      rest.delete(property.key.name);
    }
  }
}

/** What a name stands for, if the file binds it. */
export function lookUp(name: string, scope: Scope | undefined): Value | undefined {
  for (let inner = scope; inner; inner = inner.parent) if (inner.names.has(name)) return inner.names.get(name);
  return undefined;
}

/** Follows names and property reads to the code that makes a value. */
export function resolve(value: Value, hops = 0): Value {
  if (hops > MAX_HOPS) return {};
  const node = nodeOf(value);
  const scope = value.code?.scope as Scope;
  if (node?.type === 'Identifier') return resolve(lookUp(node.name, scope) ?? { name: node.name }, hops + 1);
  if (node?.type === 'ChainExpression') return resolve(valueIn(scope, node.expression), hops + 1);
  if (node?.type !== 'MemberExpression' || node.computed || node.property.type !== 'Identifier') return value;
  const member = memberOf(resolve(valueIn(scope, node.object), hops + MEMBER_HOPS), node.property.name);
  return member ? resolve(member, hops + MEMBER_HOPS) : value;
}

function memberOf(object: Value, key: string): Value | undefined {
  if (object.name) return { name: object.name === 'globalThis' ? key : `${object.name}.${key}` };
  if (object.props) return object.props.get(key) ?? { name: 'undefined' };
  const node = nodeOf(object);
  if (node?.type !== 'ObjectExpression') return undefined;
  for (const property of node.properties.toReversed()) {
    if (property.type !== 'Property' || property.computed) break;
    const name = 'name' in property.key ? property.key.name : 'value' in property.key && property.key.value;
    if (name === key) return valueIn(object.code!.scope, property.value);
  }
  return {};
}

/** The scope of the code inside a node: a new scope for a block, a loop or a `catch`, and otherwise `outer`. */
export function scopeInside(node: SyntaxNode, outer: Scope): Scope {
  if (!/^(?:Block|For(?:In|Of)?)Statement$|^(?:CatchClause|SwitchCase)$/.test(node.type)) return outer;
  const scope = scopeOf(childNodes(node) as AnyNode[], outer);
  if (node.type === 'CatchClause' && node.param) bind(scope, node.param, {});
  return scope;
}

/** What a function may return, each with its own scope. */
export function returnsOf({ body }: FunctionNode, scope: Scope): Value[] {
  const inside = (node: SyntaxNode, outer: Scope): Value[] => {
    if (node.type === 'ReturnStatement') return node.argument ? [valueIn(outer, node.argument)] : [];
    if ('params' in node || node.type.endsWith('Expression')) return [];
    const inner = scopeInside(node, outer);
    return childNodes(node).flatMap((child) => inside(child, inner));
  };
  return body.type === 'BlockStatement' ? inside(body, scope) : [valueIn(scope, body)];
}
