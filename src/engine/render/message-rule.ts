import type { PromptOptions } from '../../model/options/options.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';
import type { MessageRule } from '../fit/keep-a-message.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';

/**
 * The rule that a budget leaves a request a message. Some providers take system messages apart from the others,
 * so a prompt that had a message of another role must keep one of those.
 */
export function messageRuleFor(root: Node, options: PromptOptions): MessageRule {
  // Text outside any role is a user's message.
  const hasTurn = (tree: Node): boolean =>
    holdsTurn(tree) || /\S/.test(printRoot(withoutMessages(tree), createPrinter(options)));
  // Fitting a scope changes `root`, so what it had is noted now.
  const isSystemEnough = !hasTurn(root);
  const wasEmpty = isEmpty(root);
  return { holds: (tree) => hasTurn(tree) || (isSystemEnough && (wasEmpty || !hasNoText(tree))), isSystemEnough };
}

/** Whether a node prints nothing, or only the tags around a text that was cut to nothing. */
export function hasNoText(node: Node): boolean {
  const withoutCuts = (inner: Node): Node => (is(inner, 'cut') ? inner.content : mapChildren(inner, withoutCuts));
  return isEmpty(withoutCuts(node));
}

function holdsTurn(node: Node): boolean {
  if (is(node, 'section') && node.shape.role !== undefined) return node.shape.role !== 'system' && !hasNoText(node);
  return childrenOf(node).some(holdsTurn);
}

function withoutMessages(node: Node): Node {
  return is(node, 'section') && node.shape.role !== undefined ? null : mapChildren(node, withoutMessages);
}
