import type { Expression } from 'acorn';
import type { Bindings, Generator } from './generator.js';
import { isChildren, plainPath } from './plain-path.js';
import type { Content } from './tokens.js';

/**
 * Whether a hole is a plain path, or an element is made of built-in components around plain paths. Such content only
 * prints data. Any other expression or component may be building rows or list items on purpose.
 */
export function printsOnlyPaths(token: Content, generator: Generator, bindings: Bindings): boolean {
  if (token.type === 'hole') return isPath(token.expression, bindings);
  if (token.type !== 'element') return false;
  const { name } = token.tag;
  if (name === 'Raw' || !generator.builtIns.has(name) || bindings.has(name)) return false;
  const printed = token.children.filter(({ type }) => type === 'hole' || type === 'element');
  return printed.length > 0 && printed.every((child) => printsOnlyPaths(child, generator, bindings));
}

/** A path may have defaults, as in `data.name ?? data.id ?? 'none'`. */
function isPath(expression: Expression, bindings: Bindings): boolean {
  if (expression.type === 'LogicalExpression' && expression.operator === '??') {
    const { left, right } = expression;
    return isPath(left, bindings) && (right.type === 'Literal' || isPath(right, bindings));
  }
  const path = plainPath(expression);
  // A name that `bindings` lacks is bound by an `Each` or a `Let` inside the element.
  return path !== undefined && !isChildren(path) && (path.members.length > 0 || bindings.get(path.root.name) !== false);
}
