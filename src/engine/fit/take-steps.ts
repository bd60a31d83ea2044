import type { Elastic } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';
import type { Plan, Step } from './steps.js';

/** Which steps of a plan are taken. */
export interface Choice {
  /** The first `count` steps are taken, apart from those that were `undone`. */
  count: number;
  undone: ReadonlySet<Step>;
  /** The tokens that a `shrink` or a `share` step leaves to its sections. The default is 0. */
  allowances: ReadonlyMap<Step, number>;
}

/** What a `shrink` or a `share` step left of its sections. */
export interface Outcome {
  /** The tokens that the sections take by their own count. */
  tokens: number;
  /** False if the allowance was enough for all of their content. */
  isShortened: boolean;
}

/** Fits the sections of a `share` step into an allowance. */
export type Divide = (step: Step, allowance: number) => Outcome & { results: Map<SectionNode, Node> };

/** Whether a choice takes a step. */
export function takes({ count, undone }: Choice, step: Step | undefined): step is Step {
  return step !== undefined && step.number <= count && !undone.has(step);
}

/** Returns a copy of a tree, or of a part of it, after the chosen steps. */
export function takeSteps(
  tree: Node,
  { stepsOf }: Plan,
  choice: Choice,
  divide: Divide,
): { tree: Node; outcomes: Map<Step, Outcome> } {
  const outcomes = new Map<Step, Outcome>();
  const visit = (node: Node): Node => {
    if (!is(node, 'section')) return mapChildren(node, visit);
    const { drop, fallBack, shrink, share, lastResort } = stepsOf.get(node) ?? {};
    if (takes(choice, share)) {
      const divided = divide(share, choice.allowances.get(share) ?? 0);
      outcomes.set(share, divided);
      return divided.results.get(node)!;
    }
    // An elastic section that is too large holds only its required part, and must not print as if that were all.
    if (shrink && (takes(choice, shrink) || node.elastic!.isTooLarge))
      return shrunk(node, shrink, takes(choice, lastResort));
    const drops = takes(choice, drop);
    let fallsBack = takes(choice, fallBack) && !isEmpty(node.content);
    if (!drops && !fallsBack) {
      const rest = visit(node.content);
      // A section whose content has all gone, by the priorities inside it, turns into its fallback too.
      fallsBack = fallBack !== undefined && rest !== node.content && isEmpty(rest) && !holdsDeclaration(rest);
      if (!fallsBack) return withContent(node, rest);
    }
    const kept = requiredIn([node.content, drops && fallsBack ? node.fallback! : null], node.isolate === true);
    if (drops && kept.length === 0) return gone(node);
    const fallback = drops ? null : visit(node.fallback!);
    const content: Node = kept.length
      ? { kind: 'joined', separator: '\n', content: [...kept.map(visit), fallback] }
      : fallback;
    return withContent(node, content, {
      fallback: undefined,
      lost: { content: node.content, kept, hasFallback: !drops },
    });
  };
  const shrunk = (node: SectionNode, step: Step, isLastResort: boolean): Node => {
    const whole = visit(node.content);
    const allowance = choice.allowances.get(step) ?? 0;
    const fitted = node.elastic!.within(allowance, whole, isLastResort);
    const { content, tokens, trimmed } = fitted;
    outcomes.set(step, { tokens, isShortened: content !== whole });
    // A scope further out may shrink the section again. It starts from the same content, and can only allow less.
    // If this scope already needed the `lastResort` step, the section loses more only in the outer scope's `lastResort`.
    const elastic: Elastic = {
      ...node.elastic!,
      isTooLarge: false,
      within: (less, _, isLast) =>
        isLastResort && !isLast ? fitted : node.elastic!.within(Math.min(less, allowance), whole, isLast),
    };
    if (content === node.content && !trimmed) return { ...node, elastic };
    return shortened(node, content, { trimmed, elastic });
  };
  return { tree: visit(tree), outcomes };
}

function withContent(node: SectionNode, content: Node, record?: Partial<SectionNode>): Node {
  return content === node.content ? node : shortened(node, content, record);
}

function shortened(node: SectionNode, content: Node, record?: Partial<SectionNode>): Node {
  if (isEmpty(content) && !holdsDeclaration(content) && !node.shape.keepsFallback) return gone(node);
  const { message: _stored, ...shape } = node.shape;
  return { ...node, ...record, shape, content, shortened: true };
}

function gone(node: SectionNode): Node {
  return isEmpty(node) && !holdsDeclaration(node) ? node : { kind: 'omitted', id: node.id, dropped: node };
}

/**
 * The sections that stay when the section around them goes: a history's current turn, and those with the priority
 * `Infinity`. Inside an isolated section, that priority means nothing to the outside.
 */
function requiredIn(node: Node, isIsolated: boolean): SectionNode[] {
  const isSection = is(node, 'section');
  if (isSection && (node.elastic?.isRequired || (node.priority === Infinity && !isIsolated))) return [node];
  return childrenOf(node).flatMap((child) => requiredIn(child, isIsolated || (isSection && node.isolate === true)));
}

/** A silent tool prints nothing, yet is still part of the request. */
function holdsDeclaration(node: Node): boolean {
  return (is(node, 'section') && node.shape.declares !== undefined) || childrenOf(node).some(holdsDeclaration);
}
