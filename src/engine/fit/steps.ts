import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';

/** The order in which a tree gives way, as numbered steps. Step 1 is the first thing to go. */
export interface Steps {
  /** The step at which each section goes, and at which it turns into its fallback. */
  drop: Map<SectionNode, number>;
  fallBack: Map<SectionNode, number>;
  /** Roughly how many characters have gone after each number of steps, from none to all. */
  removed: number[];
}

interface Candidate {
  node: SectionNode;
  /** Characters that go with it and not before. */
  size: number;
  /** What it loses first, in document order. */
  items: Candidate[];
}

/** Roughly what a tag adds to its content. */
const TAG_SIZE = 20;

/** Orders everything that a budget may take: lowest priority first, and of equals the last. */
export function planSteps(tree: Node): Steps {
  const candidates: Candidate[] = [];
  const survey = (node: Node, shrinking: Candidate | undefined): number => {
    if (typeof node === 'string') return node.length;
    const sizeOf = (within: Candidate | undefined): number =>
      childrenOf(node).reduce((size: number, child) => size + survey(child, within), 0);
    if (!is(node, 'section')) return sizeOf(shrinking) + (is(node, 'tag') ? TAG_SIZE : 0);
    const own = node.shape.name === undefined ? 0 : TAG_SIZE;
    if (node.priority === Infinity) {
      sizeOf(undefined);
      return 0;
    }
    if (node.priority === undefined && !shrinking) return own + sizeOf(undefined);
    const candidate: Candidate = { node, size: 0, items: [] };
    if (node.priority !== undefined) candidates.push(candidate);
    else if (!isEmpty(node)) shrinking?.items.push(candidate);
    candidate.size = own + sizeOf(node.priority !== undefined && node.shape.shrink ? candidate : undefined);
    return 0;
  };
  survey(tree, undefined);
  const steps: Steps = { drop: new Map(), fallBack: new Map(), removed: [0] };
  const add = (size: number): number => steps.removed.push(steps.removed.at(-1)! + size + 1) - 1;
  candidates.reverse().sort((a, b) => (a.node.priority === b.node.priority ? 0 : a.node.priority! - b.node.priority!));
  for (const { node, size, items } of candidates) {
    if (node.shape.shrink === 'end') items.reverse();
    // The last item goes with its container, so that no bare heading or table header is left.
    const last = items.pop()?.size ?? 0;
    for (let index = 0; index < items.length; ) {
      const { step = 1 } = node.shape;
      const batch = items.slice(index, index + (index + step <= items.length ? step : 1));
      const number = add(batch.reduce((total, item) => total + item.size, 0));
      for (const item of batch) steps.drop.set(item.node, number);
      index += batch.length;
    }
    if (node.fallback !== undefined) steps.fallBack.set(node, add(size + last));
    steps.drop.set(node, add(node.fallback === undefined ? size + last : 0));
  }
  return steps;
}

/** The tree after its first `count` steps. The tree that was given is not changed. */
export function takeSteps(tree: Node, steps: Steps, count: number): Node {
  const visit = (node: Node): Node => {
    if (!is(node, 'section')) return mapChildren(node, visit);
    const gone = (): Node =>
      isEmpty(node) && !node.shape.declares ? node : { kind: 'omitted', id: node.id, dropped: node };
    const drops = (steps.drop.get(node) ?? Infinity) <= count;
    const fallsBack = (steps.fallBack.get(node) ?? Infinity) <= count && !isEmpty(node);
    const required = drops || fallsBack ? requiredIn(node.content).map(visit) : [];
    if (drops && required.length === 0) return gone();
    let content = drops ? null : fallsBack ? node.fallback! : visit(node.content);
    if (required.length) content = { kind: 'joined', separator: '\n', content: [...required, content] };
    if (content === node.content) return node;
    if (isEmpty(content) && !holdsDeclaration(content)) return gone();
    const { message: _stored, ...shape } = node.shape;
    return { ...node, shape, content, shortened: true };
  };
  return visit(tree);
}

/** A section with the priority `Infinity` stays even when all that is around it goes. */
function requiredIn(node: Node): Node[] {
  return is(node, 'section') && node.priority === Infinity ? [node] : childrenOf(node).flatMap(requiredIn);
}

/** A silent tool prints nothing, yet is still part of the request. */
function holdsDeclaration(node: Node): boolean {
  return (is(node, 'section') && node.shape.declares !== undefined) || childrenOf(node).some(holdsDeclaration);
}
