import type { Sizes } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** The order in which a tree gives way, as numbered steps. Step 1 is the first thing to go. */
export interface Steps {
  /** The step at which each section goes, and at which it turns into its fallback. */
  drop: Map<SectionNode, number>;
  fallBack: Map<SectionNode, number>;
  /** The step at which an elastic section shrinks as far as it may, and at which even its required part is cut. */
  shrink: Map<SectionNode, number>;
  lastResort: Map<SectionNode, number>;
  /** Roughly how many characters have gone after each number of steps, from none to all. */
  removed: number[];
  /** Fewer steps than this leave a section that alone is over the budget. */
  fewest: number;
}

/** A section that a budget may take. */
interface Candidate {
  node: SectionNode;
  /** Characters that go with it and not before. */
  size: number;
  /** What it loses first, in document order. */
  items: Candidate[];
  /** The candidate around it. */
  outer: Candidate | undefined;
}

/** Roughly what a tag adds to its content. */
const TAG_SIZE = 20;

/** Orders everything that a budget may take: lowest priority first, and of equals the last. */
export function planSteps(tree: Node, sizes: Sizes): Steps {
  const [drop, fallBack, shrink, lastResort] = [new Map(), new Map(), new Map(), new Map()];
  const steps: Steps = { drop, fallBack, shrink, lastResort, removed: [0], fewest: 0 };
  const add = (size: number): number => steps.removed.push(steps.removed.at(-1)! + size + 1) - 1;
  const elastic: Candidate[] = [];

  const plan = (candidate: Candidate): void => {
    const { node, size, items } = candidate;
    if (node.elastic) {
      elastic.push(candidate);
      steps.shrink.set(node, add(size));
      return;
    }
    if (node.shape.shrink === 'end') items.reverse();
    // The last item goes with its container, so that no bare heading or table header is left.
    const rest = size + (items.pop()?.size ?? 0);
    for (let index = 0; index < items.length; ) {
      const { step = 1 } = node.shape;
      const batch = items.slice(index, index + (index + step <= items.length ? step : 1));
      const number = add(batch.reduce((total, item) => total + item.size, 0));
      for (const item of batch) steps.drop.set(item.node, number);
      index += batch.length;
    }
    const { fallback, shape } = node;
    if (fallback !== undefined) {
      if (shape.keepsFallback && sizes.ofNode(fallback) >= sizes.ofNode(node.content)) return;
      steps.fallBack.set(node, add(rest));
      candidatesIn(fallback).forEach(plan);
    }
    if (!shape.keepsFallback) steps.drop.set(node, add(fallback === undefined ? rest : 0));
  };
  candidatesIn(tree).forEach(plan);

  for (const candidate of elastic) {
    const { node } = candidate;
    if (node.elastic!.isRequired) steps.lastResort.set(node, add(0));
    if (!node.elastic!.isTooLarge) continue;
    let first = steps.shrink.get(node)!;
    for (let { outer } = candidate; outer && !node.elastic!.isRequired; { outer } = outer)
      first = Math.min(first, steps.fallBack.get(outer.node) ?? steps.drop.get(outer.node) ?? first);
    // One in a fallback matters only if that is used, which the search finds out.
    if (holds(tree, node)) steps.fewest = Math.max(steps.fewest, first);
  }
  return steps;
}

function holds(node: Node, wanted: Node): boolean {
  return node === wanted || childrenOf(node).some((child) => holds(child, wanted));
}

/** The sections with a priority, in the order in which they give way. */
function candidatesIn(tree: Node): Candidate[] {
  const candidates: Candidate[] = [];
  /** Gives the characters of a node that go with the candidate around it. With `isList`, its sections are that one's items. */
  const survey = (node: Node, outer: Candidate | undefined, isList: boolean): number => {
    if (typeof node === 'string') return node.length;
    const sizeInside = (within: Candidate | undefined, hasItems: boolean): number =>
      childrenOf(node).reduce((size: number, child) => size + survey(child, within, hasItems), 0);
    if (!is(node, 'section')) return sizeInside(outer, isList) + (is(node, 'tag') ? TAG_SIZE : 0);
    const own = node.shape.name === undefined ? 0 : TAG_SIZE;
    if (node.priority === Infinity) {
      sizeInside(undefined, false);
      return 0;
    }
    if (node.priority === undefined && !isList) return own + sizeInside(outer, false);
    const candidate: Candidate = { node, size: 0, items: [], outer };
    if (node.priority !== undefined) candidates.push(candidate);
    else if (!isEmpty(node)) outer!.items.push(candidate);
    candidate.size =
      own + sizeInside(candidate, node.priority !== undefined && !node.elastic && Boolean(node.shape.shrink));
    return 0;
  };
  survey(tree, undefined, false);
  return candidates
    .reverse()
    .sort((a, b) => (a.node.priority === b.node.priority ? 0 : a.node.priority! - b.node.priority!));
}
