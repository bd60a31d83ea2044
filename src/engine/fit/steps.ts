import type { Sizes } from '../../model/tree/elastic.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { canGo } from '../../model/tree/walk.js';
import { type Candidate, candidatesIn, lowestFirst } from './candidates.js';

/** One thing that a budget can do to make a tree smaller. */
export interface Step {
  /** Its place in the order. Step 1 is taken first. */
  number: number;
  /**
   * `shrink` gives an elastic section only the tokens that are left, and `share` divides those among several sections.
   * `lastResort` lets an elastic section cut even the part that outlasts every priority.
   */
  action: 'drop' | 'fallBack' | 'shrink' | 'share' | 'lastResort';
  nodes: SectionNode[];
  /** Roughly how many characters the step removes. */
  size: number;
  candidate: Candidate;
  /** The next step on the same section or list. That one must be undone before this one can be. */
  next?: Step;
  /** Set if leaving the step out would keep a section that alone is over the budget. */
  isUnavoidable?: boolean;
}

/** Every step that a budget can take on a tree, in order. */
export interface Plan {
  steps: Step[];
  /** The steps that act on each section. */
  stepsOf: Map<SectionNode, Partial<Record<Step['action'], Step>>>;
  /** For each candidate, the first step after which its content no longer prints as it is. */
  hiddenBy: Map<Candidate, Step>;
}

/** Orders the steps for a tree. `isCapped` says that the tree is the section that the budget was given to. */
export function planSteps(tree: Node, sizes: Pick<Sizes, 'ofNode'>, isCapped: boolean): Plan {
  const plan: Plan = { steps: [], stepsOf: new Map(), hiddenBy: new Map() };
  const { steps, stepsOf, hiddenBy } = plan;
  const add = (action: Step['action'], candidate: Candidate, size: number, targets = [candidate]): Step => {
    const step: Step = { number: steps.length + 1, action, nodes: targets.map(({ node }) => node), size, candidate };
    for (const target of targets) {
      stepsOf.set(target.node, { ...stepsOf.get(target.node), [action]: step });
      if (!hiddenBy.has(target)) hiddenBy.set(target, step);
    }
    steps.push(step);
    return step;
  };
  const elastic: Candidate[] = [];

  const planOne = (candidate: Candidate): void => {
    const { node, peers } = candidate;
    // A section that has a higher priority than the section around it goes with that section.
    const [earlier] = stepsAround(candidate, plan);
    if (earlier && node.elastic?.isTooLarge) earlier.isUnavoidable = true;
    if (earlier || hiddenBy.has(candidate)) return;
    if (peers && peers.length > 1) {
      const size = peers.reduce((sum, peer) => sum + sizeOfAll(peer), 0);
      add('share', candidate, size, peers).isUnavoidable = peers.some((peer) => peer.node.elastic?.isTooLarge);
      return;
    }
    lowestFirst(candidate.inner).forEach(planOne);
    if (!node.elastic) planWhole(candidate);
    else if (canGo(node) || (isCapped && node === tree)) {
      elastic.push(candidate);
      add('shrink', candidate, candidate.size).isUnavoidable = node.elastic.isTooLarge;
    }
  };

  /** Plans a section that loses whole items, then turns into its fallback, and then goes. */
  const planWhole = (candidate: Candidate): void => {
    const { node, items } = candidate;
    const { fallback, shape } = node;
    let last: Step | undefined;
    const addNext = (action: Step['action'], size: number, targets?: Candidate[]): Step => {
      const step = add(action, candidate, size, targets);
      if (last) last.next = step;
      last = step;
      return step;
    };
    const mayGo = (canGo(node) || items.length > 0) && !shape.keepsFallback;
    if (shape.shrink === 'end') items.reverse();
    // The last item goes with its container, so that no bare heading or table header is left.
    const rest = candidate.size + (items.pop()?.size ?? 0);
    for (let index = 0; index < items.length; ) {
      const { step = 1 } = shape;
      const batch = items.slice(index, index + (index + step <= items.length ? step : 1));
      const size = batch.reduce((sum, item) => sum + item.size, 0);
      addNext('drop', size, batch);
      index += batch.length;
    }
    const hasFallback = fallback !== undefined && (canGo(node) || (isCapped && node === tree));
    if (hasFallback && shape.keepsFallback && sizes.ofNode(fallback) >= sizes.ofNode(node.content)) return;
    // The fallback is a candidate of its own, so that the steps inside it wait for the section to come back.
    const standIn = { ...candidate };
    if (hasFallback) {
      addNext('fallBack', rest);
      const from = steps.length;
      lowestFirst(candidatesIn(fallback, false, standIn)).forEach(planOne);
      // A fallback matters only if it is used, which the search finds out.
      for (const step of steps.slice(from)) step.isUnavoidable = false;
    }
    if (mayGo) hiddenBy.set(standIn, addNext('drop', hasFallback ? 0 : rest));
  };

  lowestFirst(candidatesIn(tree, isCapped)).forEach(planOne);
  for (const candidate of elastic) if (candidate.node.elastic!.hasLastResort) add('lastResort', candidate, 0);
  return plan;
}

/** The steps that take away a section around a candidate, the innermost first. */
export function stepsAround({ outer }: Candidate, { hiddenBy }: Plan): Step[] {
  const found: Step[] = [];
  for (; outer; outer = outer.outer) if (hiddenBy.has(outer)) found.push(hiddenBy.get(outer)!);
  return found;
}

function sizeOfAll({ size, items, inner }: Candidate): number {
  return [...items, ...inner].reduce((sum, part) => sum + sizeOfAll(part), size);
}
