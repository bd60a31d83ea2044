import type { Node } from '../../model/tree/node.js';
import { keepPairs, toolHalves } from './keep-pairs.js';
import { planSteps, takeSteps } from './steps.js';

/** A tree and its size in tokens. */
export interface Fitted {
  tree: Node;
  tokens: number;
}

/** Counts a tree's tokens. Where they are plainly more than `roughAbove`, it may guess them in place of counting. */
export type Measure = (tree: Node, roughAbove?: number) => number;

/** The tree after a `count` of steps. */
interface Probe extends Fitted {
  count: number;
}

/** After this many guesses that did not end the search, every second probe halves the range instead. */
const GUESSES = 6;

/**
 * Searches for the fewest steps after which a tree is within the budget. If even the last step is not enough, it
 * returns the required content with its size, for the caller to report.
 *
 * The search keeps the most steps known to be too few (`over`) and the fewest known to be enough (`within`), until they
 * are neighbours. Tokens do not add up across pieces, so each probe counts a whole result, which is the slow part.
 * So it does not bisect: it works out from the tokens per character where the budget should be met, and probes there.
 */
export function fit(tree: Node, maxTokens: number, measure: Measure): Fitted {
  const roughAbove = 1.25 * maxTokens;
  const whole: Probe = { tree, tokens: measure(tree, roughAbove), count: 0 };
  if (whole.tokens <= maxTokens) return whole;
  const steps = planSteps(tree);
  const halves = toolHalves(tree);
  const { removed } = steps;
  const total = removed.length - 1;
  let over = whole;
  let within: Probe | undefined;
  let latest = whole;
  let slope = whole.tokens / Math.max(1, removed[total]!);
  for (let probes = 0; over.count < (within ? within.count - 1 : total); probes++) {
    const highest = within ? within.count - 1 : total;
    const target = removed[latest.count]! + (latest.tokens - maxTokens) / slope;
    let count = over.count + 1;
    if (probes >= GUESSES && probes % 2 === 0) count = (count + highest) >> 1;
    // A probe on either side of the target is as good, so the nearest is taken.
    else while (count < highest && (removed[count]! + removed[count + 1]!) / 2 < target) count++;
    const taken = takeSteps(tree, steps, count);
    const shorter = halves.size ? keepPairs(taken, halves) : taken;
    const probe = { tree: shorter, tokens: measure(shorter), count };
    const measured = (latest.tokens - probe.tokens) / (removed[count]! - removed[latest.count]!);
    if (measured > 0) slope = measured;
    latest = probe;
    if (probe.tokens <= maxTokens) within = probe;
    else over = probe;
  }
  // No probe has borne out that the whole is too large, so a guess will not do.
  if (over === whole && whole.tokens > roughAbove) whole.tokens = measure(tree);
  return over.tokens <= maxTokens ? over : (within ?? over);
}
