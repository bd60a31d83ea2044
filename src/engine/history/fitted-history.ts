// What a fitted history tells the render. A budget tries a history at several sizes, so these facts are kept in the
// history's node, and are read only from the tree that the budget has chosen.
import type { JoinedNode, Node } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** The content of a fitted history. */
export interface HistoryNode extends JoinedNode {
  /** About how many tokens `cutUserMessage` could take from the current user message. */
  cuttableTokens: number;
  /** Gives the warnings about what the history has lost. */
  warnOfLosses(): void;
}

/** A sentence, after a space, that names `cutUserMessage` if that setting could save `excess` tokens; or else nothing. */
export function cutUserMessageFix(tree: Node, excess: number): string {
  return historiesIn(tree).reduce((sum, { cuttableTokens }) => sum + cuttableTokens, 0) >= excess
    ? ' To cut the middle out of the current user message, give its history `compact={{ cutUserMessage: true }}`.'
    : '';
}

/** The fitted histories in a tree. */
export function historiesIn(node: Node, found: HistoryNode[] = []): HistoryNode[] {
  if (is(node, 'joined') && 'warnOfLosses' in node) found.push(node as HistoryNode);
  else for (const child of childrenOf(node)) historiesIn(child, found);
  return found;
}
