import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';
import type { Steps } from './steps.js';

/** The room that an elastic section is given, and the tokens that it then says it takes. Without one it has none. */
export type Rooms = Map<SectionNode, { room: number; tokens: number }>;

/** The tree after its first `count` steps. The tree that was given is not changed. */
export function takeSteps(tree: Node, steps: Steps, count: number, rooms: Rooms): Node {
  const isTaken = (step: number | undefined): boolean => step !== undefined && step <= count;
  const visit = (node: Node): Node => {
    if (!is(node, 'section')) return mapChildren(node, visit);
    if (node.elastic) return shrink(node);
    const drops = isTaken(steps.drop.get(node));
    const fallsBack = isTaken(steps.fallBack.get(node)) && !isEmpty(node.content);
    if (!drops && !fallsBack) return withContent(node, visit(node.content));
    const required = requiredIn([node.content, drops && fallsBack ? node.fallback! : null]).map(visit);
    if (drops && required.length === 0) return gone(node);
    const fallback = drops ? null : visit(node.fallback!);
    const content: Node = required.length
      ? { kind: 'joined', separator: '\n', content: [...required, fallback] }
      : fallback;
    return withContent(node, content, { lost: { content: node.content, hasFallback: !drops } });
  };
  const shrink = (node: SectionNode): Node => {
    const whole = visit(node.content);
    // One that is too large can be left whole only in a fallback, and there it must not pass for its required part.
    if (!isTaken(steps.shrink.get(node)) && !node.elastic!.isTooLarge) return withContent(node, whole);
    const given = rooms.get(node) ?? { room: 0, tokens: 0 };
    const { content, tokens, trimmed } = node.elastic!.within(given.room, whole, isTaken(steps.lastResort.get(node)));
    rooms.set(node, { room: given.room, tokens });
    return withContent(node, content, { trimmed });
  };
  return visit(tree);
}

function withContent(node: SectionNode, content: Node, record?: Partial<SectionNode>): Node {
  if (content === node.content && !node.elastic?.isTooLarge) return node;
  if (isEmpty(content) && !holdsDeclaration(content) && !node.shape.keepsFallback) return gone(node);
  const { message: _stored, ...shape } = node.shape;
  return { ...node, ...record, shape, content, shortened: true, elastic: undefined };
}

function gone(node: SectionNode): Node {
  return isEmpty(node) && !node.shape.declares ? node : { kind: 'omitted', id: node.id, dropped: node };
}

/** Whether a section stays even when all that is around it goes. */
export function isRequired(node: SectionNode): boolean {
  return node.priority === Infinity || node.elastic?.isRequired === true;
}

function requiredIn(node: Node): Node[] {
  return is(node, 'section') && isRequired(node) ? [node] : childrenOf(node).flatMap(requiredIn);
}

/** A silent tool prints nothing, yet is still part of the request. */
function holdsDeclaration(node: Node): boolean {
  return (is(node, 'section') && node.shape.declares !== undefined) || childrenOf(node).some(holdsDeclaration);
}
