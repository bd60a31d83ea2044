// How a history tells the error `over-budget` that `cutUserMessage` would have avoided the error.
import type { JoinedNode, Node } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** The content of a fitted history. */
export interface HistoryNode extends JoinedNode {
  /** About how many tokens `cutUserMessage` could take from the current user message. */
  cuttableTokens: number;
}

/** A sentence, after a space, that names `cutUserMessage` if that setting could save `excess` tokens; or else nothing. */
export function cutUserMessageFix(tree: Node, excess: number): string {
  return cuttableIn(tree) >= excess
    ? ' To cut the middle out of the current user message, give its history `compact={{ cutUserMessage: true }}`.'
    : '';
}

function cuttableIn(node: Node): number {
  if (is(node, 'joined') && 'cuttableTokens' in node) return (node as HistoryNode).cuttableTokens;
  return childrenOf(node).reduce((sum: number, child) => sum + cuttableIn(child), 0);
}
