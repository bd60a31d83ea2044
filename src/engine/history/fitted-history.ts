// What a fitted history tells the render. A budget tries a history at several sizes, so these facts are kept in the
// history's node, and are read only from the tree that the budget has chosen.
import type { JoinedNode, Node } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';
import type { Backlog } from './backlog.js';

/** The content of a fitted history. */
export interface HistoryNode extends JoinedNode {
  /** About how many tokens `cutUserMessage` could take from the current user message. */
  cuttableTokens: number;
  /** Gives the warnings about what the history has lost. `isGone` says that the budget dropped all of it. */
  warnOfLosses(isGone: boolean): void;
  /** Lists the messages that still need a summary. Present if the history was given a stored summary. */
  backlog?(): Backlog;
}

/** A history in a fitted tree, and whether the budget dropped all of that history. */
export interface FoundHistory {
  history: HistoryNode;
  isGone: boolean;
}

/** Finds every history in a fitted tree, in document order. */
export function historiesIn(tree: Node): FoundHistory[] {
  const found: FoundHistory[] = [];
  const visit = (node: Node, isGone: boolean): void => {
    if (is(node, 'joined') && 'warnOfLosses' in node) found.push({ history: node as HistoryNode, isGone });
    else if (is(node, 'omitted')) visit(node.dropped ?? null, true);
    else for (const child of childrenOf(node)) visit(child, isGone);
  };
  visit(tree, false);
  return found;
}

/** A sentence, after a space, that names `cutUserMessage` if that setting could save `excess` tokens; or else nothing. */
export function cutUserMessageFix(tree: Node, excess: number): string {
  const sent = historiesIn(tree).filter(({ isGone }) => !isGone);
  return sent.reduce((sum, { history }) => sum + history.cuttableTokens, 0) >= excess
    ? ' To cut the middle out of the current user message, give its history `compact={{ cutUserMessage: true }}`.'
    : '';
}
