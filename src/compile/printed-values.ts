// Follows a hole's expression to the parts of it whose value is sure to be what prints. Only there may a slip be put
// right: anywhere else, JavaScript keeps its meaning.
import type { AnyNode, CallExpression, Expression, Function as FunctionNode, Node } from 'acorn';
import { plainPath } from './plain-path.js';
import { childNodes, type SyntaxNode } from './syntax-tree.js';
import { isConditionalText, isText, methodOf } from './text-parts.js';

/** How a value prints: as a child does, or after JavaScript has made text of it. */
type Printing = 'child' | 'text';

/** What prints of an expression. */
export interface PrintedValues {
  /** The left side of each `&&`. */
  conditions: Map<Node, Printing>;
  /** The calls of `join`, by their `list.join`. */
  joins: Map<Node, CallExpression>;
  /** The plain paths that print nothing if they are missing: a callback's result, a list's item, or what is made JSON. */
  paths: Set<Expression>;
  /** The callbacks whose result is lost, each with the method that it is given to. */
  lostResults: Map<FunctionNode, string>;
}

/** Finds what prints of an expression that is a child, or of one that is used only if it is text, as a prop is. */
export function findPrintedValues(root: Expression, isChild: boolean): PrintedValues {
  const found: PrintedValues = { conditions: new Map(), joins: new Map(), paths: new Set(), lostResults: new Map() };
  const addPath = (node: AnyNode | null | undefined): void => {
    if (node?.type === 'MemberExpression' && plainPath(node)) found.paths.add(node);
  };
  const followCall = (node: CallExpression, printing: Printing): void => {
    const { callee } = node;
    const [first] = node.arguments;
    const method = methodOf(node);
    if (isFunction(callee)) for (const result of resultsOf(callee)) follow(result, printing);
    if (callee.type !== 'MemberExpression') return;
    if (method === 'join') {
      found.joins.set(callee, node);
      follow(callee.object, 'text');
    } else if (/^(trim(Start|End)?|to(Upper|Lower)Case|flat)$/.test(method)) follow(callee.object, printing);
    else if (method === 'all' && first && plainPath(callee)?.root.name === 'Promise') follow(first, printing);
    else if (plainPath(callee)?.keys.join('.') === 'JSON.stringify') addPath(first);
    else if (/^(map|flatMap|forEach)$/.test(method) && first && isFunction(first)) {
      const results = method === 'forEach' ? [] : resultsOf(first);
      if (results.length === 0 && !first.generator) found.lostResults.set(first, method);
      for (const result of results) {
        if (printing === 'child') addPath(result);
        follow(result, printing);
      }
    }
  };
  const follow = (node: AnyNode | null, printing: Printing): void => {
    switch (node?.type) {
      case 'LogicalExpression':
        // In text, `a && b` may be meant to print `false`, unless `b` is text.
        if (printing === 'child' ? node.operator === '&&' : isConditionalText(node))
          found.conditions.set(node.left, printing);
        follow(node.right, printing);
        break;
      case 'ConditionalExpression':
        follow(node.consequent, printing);
        follow(node.alternate, printing);
        break;
      case 'ArrayExpression':
        for (const element of node.elements) {
          addPath(element);
          follow(element, printing);
        }
        break;
      case 'TemplateLiteral':
        for (const part of node.expressions) follow(part, 'text');
        break;
      case 'BinaryExpression':
        if (isText(node)) for (const side of [node.left, node.right]) follow(side, 'text');
        break;
      case 'AwaitExpression':
      case 'SpreadElement':
        follow(node.argument, printing);
        break;
      case 'ChainExpression':
        follow(node.expression, printing);
        break;
      case 'CallExpression':
        followCall(node, printing);
    }
  };
  // What another function that is a child does is for its component to say.
  if (isChild && isFunction(root) && !root.generator && resultsOf(root).length === 0 && endsInValue(root))
    found.lostResults.set(root, 'child');
  if (isChild || isText(root)) follow(root, 'child');
  return found;
}

/** Whether an expression is a function. */
export function isFunction(node: AnyNode): node is AnyNode & FunctionNode {
  return node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression';
}

/** Whether a function ends in a value, and not in a call or an assignment, which may be there for its effect. */
export function endsInValue({ body }: FunctionNode): boolean {
  const last = body.type === 'BlockStatement' ? body.body.at(-1) : body;
  const value = last?.type === 'ExpressionStatement' ? last.expression : last;
  return /^(JSX|TemplateLiteral|Binary|Member|Identifier)/.test(value?.type ?? '');
}

/** The expressions that a function may return. */
export function resultsOf({ body }: FunctionNode): Expression[] {
  const within = (node: SyntaxNode): Expression[] => {
    if (node.type === 'ReturnStatement') return node.argument ? [node.argument] : [];
    return 'params' in node ? [] : childNodes(node).flatMap(within);
  };
  return body.type === 'BlockStatement' ? within(body) : [body];
}
