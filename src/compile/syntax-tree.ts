import type { AnyNode, Expression, Identifier, Literal, Node, Pattern } from 'acorn';
import { boundNames } from './bound-names.js';

// acorn-jsx ships no types for its nodes.

export interface JsxName extends Node {
  type: 'JSXIdentifier' | 'JSXMemberExpression' | 'JSXNamespacedName';
}

export interface JsxContainer extends Node {
  type: 'JSXExpressionContainer';
  expression: Expression | (Node & { type: 'JSXEmptyExpression' });
}

export type JsxAttribute = Node &
  (
    | { type: 'JSXSpreadAttribute'; argument: Expression }
    | { type: 'JSXAttribute'; name: JsxName; value: JsxContainer | JsxElement | (Node & { type: 'Literal' }) | null }
  );

export interface JsxElement extends Node {
  type: 'JSXElement' | 'JSXFragment';
  openingElement?: { name: JsxName; attributes: JsxAttribute[]; selfClosing: boolean };
  children: (JsxElement | JsxContainer | (Node & { type: 'JSXText' }))[];
}

export type SyntaxNode = AnyNode | JsxElement;

/** The nodes directly inside a node, in source order. Every pass calls it for every node, and `flat` is slow. */
export function childNodes(node: Node): SyntaxNode[] {
  if (node.type === 'Identifier' || node.type === 'Literal') return [];
  const children: SyntaxNode[] = [];
  let isInOrder = true;
  const add = (value: unknown): void => {
    if (typeof (value as Node | null)?.type !== 'string') return;
    if (children.length > 0 && (value as Node).start < children[children.length - 1]!.start) isInOrder = false;
    children.push(value as SyntaxNode);
  };
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object') continue;
    if (Array.isArray(value)) value.forEach(add);
    else add(value);
  }
  return isInOrder ? children : children.sort((a, b) => a.start - b.start);
}

/** The names that a pattern binds. */
export function namesIn(pattern: Pattern | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}

/** What a stretch of JavaScript declares and refers to. */
export interface Names {
  /** Everything declared anywhere in it, and whether as a plain parameter. */
  declared: Map<string, boolean>;
  references: Identifier[];
}

/**
 * Gathers names without following scopes, which is enough to find those that nothing could define.
 * A name that is only out of scope fails when it runs, at the same place in the file.
 */
export function gatherNames(root: Node): Names {
  const names: Names = { declared: new Map(), references: [] };
  const declare = (pattern: Pattern | null | undefined, isParameter = false): void => {
    for (const { name } of namesIn(pattern)) names.declared.set(name, isParameter && pattern?.type === 'Identifier');
  };
  const visit = (node: SyntaxNode): void => {
    // These two are most nodes, and need none of the closer look.
    if (node.type === 'Identifier') names.references.push(node);
    else if (node.type === 'MemberExpression' && !node.computed) visit(node.object);
    else visitOther(node);
  };
  const visitOther = (node: SyntaxNode): void => {
    if ('params' in node) for (const parameter of node.params) declare(parameter, true);
    if ('id' in node) declare(node.id);
    if (node.type === 'JSXElement') for (const name of boundByJsx(node)) names.declared.set(name, true);
    if (node.type === 'CatchClause') declare(node.param);
    if (
      node.type === 'MetaProperty' ||
      (node.type === 'UnaryExpression' && node.operator === 'typeof' && node.argument.type === 'Identifier')
    )
      return;
    const { computed, shorthand, key, property, label } = node as Partial<Record<string, unknown>> & SyntaxNode;
    const notReference = computed || shorthand ? undefined : (key ?? property ?? label);
    for (const child of childNodes(node)) if (child !== notReference) visit(child);
  };
  visit(root as SyntaxNode);
  return names;
}

/** The names that `Each` or `Let` binds, where it is written as JSX. */
function boundByJsx({ openingElement }: JsxElement): string[] {
  const nameOf = (name: JsxName): string => (name as { name?: unknown }).name as string;
  const attributes = openingElement!.attributes.flatMap((attribute) => {
    if (attribute.type !== 'JSXAttribute' || attribute.name.type !== 'JSXIdentifier') return [];
    const { value } = attribute;
    return {
      name: nameOf(attribute.name),
      text: value?.type === 'Literal' ? ((value as Literal).value as string) : undefined,
    };
  });
  return boundNames(nameOf(openingElement!.name), attributes) ?? [];
}

/** Whether a node awaits outside any function of its own. */
export function awaits(node: Node): boolean {
  return node.type === 'AwaitExpression' || (!('params' in node) && childNodes(node).some(awaits));
}

/** Whether an expression is made of literals alone. */
export function isConstant(node: AnyNode | null): boolean {
  switch (node?.type) {
    case 'Literal':
      return true;
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'ArrayExpression':
      return node.elements.every(isConstant);
    case 'ObjectExpression':
      return node.properties.every(
        (property) => property.type === 'Property' && !property.computed && isConstant(property.value),
      );
    default:
      return false;
  }
}
