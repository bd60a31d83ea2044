// Finds where an author's JavaScript turns values into text, so that each can be checked when it runs.
import type { AnyNode, CallExpression, MemberExpression, Node } from 'acorn';
import type { PartDetails } from '../engine/prompt/slip-notes.js';
import { childNodes, type SyntaxNode } from './syntax-tree.js';

/** The places in a stretch of JavaScript where text is made. */
export interface TextParts {
  /** The values that become text. */
  parts: Map<Node, PartDetails['role']>;
  /** The `list.join` of each call of it. */
  joins: Set<MemberExpression>;
}

/** The text that a stretch of JavaScript makes, outside its JSX, and outside its conditions and keys, which do not print. */
export function findTextParts(root: Node): TextParts {
  const found: TextParts = { parts: new Map(), joins: new Set() };
  const add = (node: AnyNode | undefined, role?: PartDetails['role']): void => {
    if (!node || node.type === 'SpreadElement' || node.type === 'Literal' || isText(node) || 'params' in node) return;
    found.parts.set(node, role ?? (isConditionalText(node) ? 'condition' : undefined));
  };
  const visitCall = (node: CallExpression): void => {
    const { callee, arguments: given } = node;
    if (callee.type === 'Identifier' && /^(String|encodeURIComponent)$/.test(callee.name)) add(given[0], 'converted');
    if (callee.type !== 'MemberExpression' || callee.object.type === 'Super') return;
    const method = methodOf(node);
    if (method === 'join' && given.length < 2) found.joins.add(callee);
    else if (method === 'replace' || method === 'replaceAll') add(given[1], 'converted');
    else if (method === 'concat' && isText(callee.object)) for (const one of given) add(one);
    else if (mayShortCircuit(callee.object)) return;
    else if (method === 'toString' && !callee.optional) add(callee.object, 'converted');
    else if (/^to(Fixed|Precision|(Locale(Date|Time)?|Date|Time|UTC)String)$/.test(method))
      add(callee.object, 'number');
  };
  const visit = (node: SyntaxNode, parent?: SyntaxNode): void => {
    if (node.type === 'JSXElement' || node.type === 'JSXFragment' || (parent && isUnprinted(node, parent))) return;
    if (node.type === 'TemplateLiteral' && parent?.type !== 'TaggedTemplateExpression')
      for (const part of node.expressions) add(part);
    else if (node.type === 'BinaryExpression' && node.operator === '+' && !isSum(node)) {
      add(node.left);
      add(node.right);
    } else if (node.type === 'AssignmentExpression' && node.operator === '+=' && !isNumber(node.right)) add(node.right);
    else if (node.type === 'CallExpression') visitCall(node);
    for (const child of childNodes(node)) visit(child, node);
  };
  visit(root as SyntaxNode);
  return found;
}

function isUnprinted(node: SyntaxNode, parent: SyntaxNode): boolean {
  if (parent.type === 'BinaryExpression') return parent.operator !== '+';
  if (parent.type === 'UnaryExpression' || parent.type === 'ThrowStatement') return true;
  return ('test' in parent && parent.test === node) || (parent.type === 'MemberExpression' && parent.property === node);
}

/** The name of the method that a call calls, or an empty string. */
export function methodOf({ callee }: CallExpression): string {
  const isNamed = callee.type === 'MemberExpression' && !callee.computed;
  return isNamed && callee.property.type === 'Identifier' ? callee.property.name : '';
}

/** Whether the start of a chain has a `?.`, which would skip the rest of it. */
export function mayShortCircuit(node: AnyNode): boolean {
  if (node.type === 'MemberExpression') return node.optional || mayShortCircuit(node.object);
  return node.type === 'CallExpression' && (node.optional || mayShortCircuit(node.callee));
}

/** Whether an expression is sure to give a string. */
export function isText(node: AnyNode): boolean {
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'string';
    case 'TemplateLiteral':
      return true;
    case 'BinaryExpression':
      return node.operator === '+' && (isText(node.right) || isText(node.left));
    case 'ConditionalExpression':
      return isText(node.consequent) && isText(node.alternate);
    case 'CallExpression':
      return /^(join|trim|toUpperCase|toLowerCase|toFixed)$/.test(methodOf(node));
    default:
      return false;
  }
}

/** Whether an expression is `condition && 'text'`. */
export function isConditionalText(node: AnyNode): boolean {
  return node.type === 'LogicalExpression' && node.operator === '&&' && isText(node.right);
}

function isNumber(node: AnyNode): boolean {
  if (node.type === 'Literal') return typeof node.value === 'number';
  return node.type === 'BinaryExpression' && (/^[-*/%]/.test(node.operator) || isSum(node));
}

function isSum(node: AnyNode & { type: 'BinaryExpression' }): boolean {
  return node.operator === '+' && (isNumber(node.right) || isNumber(node.left)) && !isText(node);
}
