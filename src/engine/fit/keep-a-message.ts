import type { Node } from '../../model/tree/node.js';
import { allowing, type Fitting, type Probe, undoing } from './probe.js';
import { type Step, stepsAround } from './steps.js';

/** Says whether a tree would still make a request that a provider takes. */
export interface MessageRule {
  holds(tree: Node): boolean;
  /** Whether a system message alone is enough, which it is for a prompt that has no other message. */
  isSystemEnough: boolean;
}

/** After this many sections were too large, only shorter ones are tried. */
const MAX_MISSES = 20;

/**
 * Starts again from a tree with every step taken, and puts back the most important message that fits.
 * If no message fits, it returns the smallest tree that has one, which is over the budget.
 */
export function withOneMessage({ plan, maxTokens, probe }: Fitting, rule: MessageRule): Probe | undefined {
  const bare = { count: plan.steps.length, undone: new Set<Step>(), allowances: new Map() };
  let smallest: Probe | undefined;
  let [misses, tooLong] = [0, Infinity];
  for (const step of plan.steps.toReversed()) {
    if (step.size >= tooLong || (step.candidate.isInSystemMessage && !rule.isSystemEnough)) continue;
    // An item of a list comes back only after the items before it, which have been tried already.
    if (step.action === 'lastResort' || (step.next && step.nodes[0] !== step.candidate.node)) continue;
    const around = stepsAround(step.candidate, plan).flatMap(withNextSteps);
    const isElastic = step.action === 'shrink' || step.action === 'share';
    let tried = probe(undoing(bare, isElastic ? around : [...around, ...withNextSteps(step)]));
    // An elastic section needs an unknown number of tokens before it prints anything.
    for (let tokens = 4; isElastic && !rule.holds(tried.tree) && tokens < 2 ** 24; tokens *= 2)
      tried = probe(allowing(tried, step, tokens));
    if (!rule.holds(tried.tree)) continue;
    if (tried.tokens <= maxTokens) return tried;
    if (!smallest || tried.tokens < smallest.tokens) smallest = tried;
    if (++misses > MAX_MISSES) tooLong = step.size;
  }
  return smallest;
}

function withNextSteps(step: Step): Step[] {
  const steps: Step[] = [];
  for (let next: Step | undefined = step; next; next = next.next) steps.push(next);
  return steps;
}
