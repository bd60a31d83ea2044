import type { Sizes } from '../../model/tree/elastic.js';
import type { Node } from '../../model/tree/node.js';
import type { Plan, Step } from './steps.js';
import type { Choice, Outcome } from './take-steps.js';

/** A tree and its size in tokens. */
export interface Fitted {
  tree: Node;
  tokens: number;
}

/** How one kind of result is counted. */
export interface Measure extends Pick<Sizes, 'count' | 'ofNode' | 'ofMessage'> {
  /** Counts a whole result. Where that is plainly more than `roughAbove`, it may guess in place of counting. */
  ofTree(tree: Node, roughAbove?: number): number;
}

/** A choice of steps that has been tried: the tree that it leaves, and the exact size of that tree. */
export interface Probe extends Fitted, Choice {
  outcomes: ReadonlyMap<Step, Outcome>;
}

/** One tree that is being fitted into one budget. */
export interface Fitting {
  plan: Plan;
  maxTokens: number;
  /** Takes the chosen steps and counts the whole result, which is the slow part of fitting. */
  probe(choice: Choice): Probe;
  /** Counts only the sections of one step, by themselves. */
  sizeOf(step: Step, choice: Choice): number;
}

/** A choice with some steps undone. */
export function undoing(choice: Choice, steps: readonly Step[]): Choice {
  return { ...choice, undone: new Set([...choice.undone, ...steps]) };
}

/** A choice with a new allowance for a `shrink` or a `share` step. */
export function allowing(choice: Choice, step: Step, tokens: number): Choice {
  return { ...choice, allowances: new Map(choice.allowances).set(step, tokens) };
}
