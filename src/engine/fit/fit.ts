import type { Node } from '../../model/tree/node.js';
import { keepPairs, toolHalves } from './keep-pairs.js';
import { planSteps, takeSteps } from './steps.js';

/** A tree and its size in tokens. */
export interface Fitted {
  tree: Node;
  tokens: number;
}

interface Probe extends Fitted {
  count: number;
}

/** After this many guesses that did not end the search, every second probe halves the range instead. */
const GUESSES = 6;

/**
 * Takes the fewest steps after which `measure` is within the budget. If even the last step is not enough,
 * returns the required content with its size, for the caller to report.
 *
 * Tokens do not add up across pieces, so only whole results are counted, and counting is the slow part.
 * Each probe is therefore aimed by the characters that the steps remove, which takes three or four.
 */
export function fit(tree: Node, maxTokens: number, measure: (tree: Node) => number): Fitted {
  const whole: Probe = { tree, tokens: measure(tree), count: 0 };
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
    else while (count < highest && removed[count]! < target) count++;
    const taken = takeSteps(tree, steps, count);
    const shorter = halves.size ? keepPairs(taken, halves) : taken;
    const probe = { tree: shorter, tokens: measure(shorter), count };
    const measured = (latest.tokens - probe.tokens) / (removed[count]! - removed[latest.count]!);
    if (measured > 0) slope = measured;
    latest = probe;
    if (probe.tokens <= maxTokens) within = probe;
    else over = probe;
  }
  return within ?? over;
}
