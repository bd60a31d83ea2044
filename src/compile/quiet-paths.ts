// Finds the plain paths whose absence no one would see, so that a misspelt one can be caught when it runs.
import type { Expression, Node } from 'acorn';
import { nearMiss } from '../model/errors/near-miss.js';
import { plainPath } from './plain-path.js';
import { resultsOf } from './printed-values.js';
import { childNodes, type SyntaxNode } from './syntax-tree.js';
import { methodOf } from './text-parts.js';

/** The paths outside JSX that decide a condition, are compared, or are what a callback of `map` or `filter` gives. */
export function findQuietPaths(root: Node, isCondition: boolean): Set<Expression> {
  const paths = new Set<Expression>();
  /** A `join` has its own check for missing items. */
  const joined = new Set<Node>();
  /** `otherwise` runs if the path is missing. In `a.tag || a.tags` the author knows of both names. */
  const add = (node: SyntaxNode, otherwise?: Node): void => {
    if (node.type === 'LogicalExpression') add(node.right, otherwise);
    const key = node.type === 'MemberExpression' ? plainPath(node)?.keys.at(-1) : undefined;
    if (key !== undefined && !(otherwise && nearMiss(key, namesWithin(otherwise)))) paths.add(node as Expression);
  };
  const visit = (node: SyntaxNode): void => {
    if (node.type === 'JSXElement' || node.type === 'JSXFragment') return;
    if (node.type === 'UnaryExpression' && node.operator === '!') add(node.argument);
    else if (node.type === 'LogicalExpression' && node.operator !== '??')
      add(node.left, node.operator === '||' ? node.right : undefined);
    else if (node.type === 'ConditionalExpression') add(node.test, node.alternate);
    else if (node.type === 'BinaryExpression' && /^(?:[!=]==?|[<>]=?)$/.test(node.operator)) {
      if (![node.left, node.right].some(isAbsence)) for (const side of [node.left, node.right]) add(side);
    } else if (node.type === 'CallExpression' && /^(?:map|flatMap|filter|find|some|every)$/.test(methodOf(node))) {
      const [callback] = node.arguments;
      if (callback && 'params' in callback && !joined.has(node)) for (const result of resultsOf(callback)) add(result);
    }
    if (node.type === 'CallExpression' && methodOf(node) === 'join' && 'object' in node.callee)
      joined.add(node.callee.object);
    childNodes(node).forEach(visit);
  };
  if (isCondition) add(root as SyntaxNode);
  visit(root as SyntaxNode);
  return paths;
}

/** To compare a path with `undefined` or `null` says that it may be missing. */
function isAbsence(node: SyntaxNode): boolean {
  return (node.type === 'Identifier' && node.name === 'undefined') || (node.type === 'Literal' && node.raw === 'null');
}

function namesWithin(node: Node): string[] {
  return node.type === 'Identifier' ? [(node as Node & { name: string }).name] : childNodes(node).flatMap(namesWithin);
}
