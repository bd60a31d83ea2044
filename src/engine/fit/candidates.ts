import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { canGo, childrenOf, is } from '../../model/tree/walk.js';

/** A section that a budget may shorten or drop. */
export interface Candidate {
  node: SectionNode;
  /** The characters that go with this section, and not earlier with a candidate inside it. */
  size: number;
  /** If the section is a list: its items, in document order. */
  items: Candidate[];
  /** If the section is isolated: the candidates inside it, which compete only with each other. */
  inner: Candidate[];
  /** If the section shares its tokens with others: all of them, itself included, in document order. */
  peers: Candidate[] | undefined;
  /** The candidate that takes this one along when it goes. */
  outer: Candidate | undefined;
  isInSystemMessage: boolean;
}

/** Where a node stands among the candidates. */
interface Position {
  outer: Candidate | undefined;
  /** The list that the next candidate joins. */
  rivals: Candidate[];
  /** Set directly inside a list, whose sections are its items. */
  isInList: boolean;
  /** Set inside a section with `share`: the candidates so far, by priority. */
  sharing: Map<number, Candidate[]> | undefined;
  isInSystemMessage: boolean;
}

/** Roughly how many characters a tag adds to its content. */
const TAG_SIZE = 20;

/**
 * Finds the candidates that compete in a tree. With `isCapped`, the tree is the section that the budget was given to.
 * That section is then the only candidate, and is isolated, so that it shrinks after everything inside it.
 */
export function candidatesIn(tree: Node, isCapped: boolean, outer?: Candidate): Candidate[] {
  const rivals: Candidate[] = [];
  /** Returns the characters of `node` that go with the candidate around it. */
  const survey = (node: Node, at: Position): number => {
    if (typeof node === 'string') return node.length;
    if (is(node, 'section')) return surveySection(node, at);
    let size = is(node, 'tag') ? TAG_SIZE : 0;
    for (const child of childrenOf(node)) size += survey(child, at);
    return size;
  };
  const surveySection = (node: SectionNode, at: Position): number => {
    const { shape, content, priority = Infinity } = node;
    const tagSize = shape.name === undefined ? 0 : TAG_SIZE;
    const isInSystemMessage = at.isInSystemMessage || shape.role === 'system';
    const inside: Position = { ...at, isInList: false, isInSystemMessage };
    if (node.share) inside.sharing = new Map();
    const isRoot = isCapped && node === tree;
    const isItem = at.isInList && node.priority === undefined;
    if (!isRoot && !isItem && !canGo(node) && !node.isolate) {
      if (node.priority === undefined) return tagSize + survey(content, inside);
      survey(content, { ...inside, outer: undefined });
      return 0;
    }
    const outer = node.elastic?.isRequired || node.priority === Infinity ? undefined : at.outer;
    const candidate: Candidate = { node, size: 0, items: [], inner: [], peers: undefined, outer, isInSystemMessage };
    if (isItem) {
      if (!isEmpty(node)) at.outer!.items.push(candidate);
    } else {
      at.rivals.push(candidate);
      candidate.peers = at.sharing?.get(priority) ?? at.sharing?.set(priority, []).get(priority);
      candidate.peers?.push(candidate);
      if (!node.share) inside.sharing = undefined;
      if (isRoot || node.isolate || at.sharing) inside.rivals = candidate.inner;
      inside.isInList = shape.shrink !== undefined && !node.elastic && (isRoot || canGo(node));
    }
    inside.outer = candidate;
    candidate.size = tagSize + survey(content, inside);
    return 0;
  };
  const isInSystemMessage = outer?.isInSystemMessage ?? false;
  survey(tree, { outer, rivals, isInList: false, sharing: undefined, isInSystemMessage });
  return rivals;
}

/** Orders candidates as they give way: the lowest priority first, and of equals the last. */
export function lowestFirst(candidates: readonly Candidate[]): Candidate[] {
  return candidates
    .toReversed()
    .sort(({ node: { priority: a = Infinity } }, { node: { priority: b = Infinity } }) => (a === b ? 0 : a - b));
}
