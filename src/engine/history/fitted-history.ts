// What a fitted history tells the render. A budget tries a history at several sizes, so these facts are kept in the
// history's node, and are read only from the tree that the budget has chosen.
import type { JoinedNode, Node } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** The content of a fitted history. */
export interface HistoryNode extends JoinedNode {
  /** About how many tokens `cutUserMessage` could take from the current user message. */
  cuttableTokens: number;
  /** Gives the warnings about what the history has lost. `isGone` says that the budget dropped all of it. */
  warnOfLosses(isGone: boolean): void;
}

/** A sentence, after a space, that names `cutUserMessage` if that setting could save `excess` tokens; or else nothing. */
export function cutUserMessageFix(tree: Node, excess: number): string {
  return cuttableIn(tree) >= excess
    ? ' To cut the middle out of the current user message, give its history `compact={{ cutUserMessage: true }}`.'
    : '';
}

/** Gives the warnings of each history in a fitted tree. */
export function warnOfHistories(node: Node, isGone = false): void {
  if (isHistory(node)) node.warnOfLosses(isGone);
  else if (is(node, 'omitted')) warnOfHistories(node.dropped ?? null, true);
  else for (const child of childrenOf(node)) warnOfHistories(child, isGone);
}

function cuttableIn(node: Node): number {
  if (isHistory(node)) return node.cuttableTokens;
  return childrenOf(node).reduce((sum: number, child) => sum + cuttableIn(child), 0);
}

function isHistory(node: Node): node is HistoryNode {
  return is(node, 'joined') && 'warnOfLosses' in node;
}
