import { allowing, type Fitting, type Probe } from './probe.js';
import type { Step } from './steps.js';

/** After this many guesses that did not end a search, every second probe halves the range instead. */
const GUESSES = 6;

/** From this many tokens up, a whole count is slow enough that counting single sections in its place saves time. */
export const LARGE_BUDGET = 5000;

/**
 * Searches for the fewest steps after which the tree is within the budget, starting from a probe that is over it.
 *
 * The search keeps the most steps known to be too few (`over`) and the fewest known to be enough (`within`), until they
 * are neighbours. To need few probes, it works out from the tokens per character where the budget should be met, and
 * probes there. In a large budget it stops as soon as it is close, and leaves the last few steps to `bringBack`.
 */
export function fewestSteps(first: Probe, { plan: { steps }, maxTokens, probe }: Fitting): Probe {
  // Roughly how many characters have gone after each number of steps.
  const removed = [0];
  for (const { size } of steps) removed.push(removed.at(-1)! + size + 1);
  const total = steps.length;
  const closeEnough = maxTokens >= LARGE_BUDGET ? maxTokens / 100 : 0;
  let over = first;
  let within: Probe | undefined;
  let latest = first;
  let slope = first.tokens / Math.max(1, removed[total]! - removed[first.count]!);
  for (let probes = 0; over.count < (within ? within.count - 1 : total); probes++) {
    if (within && maxTokens - within.tokens < closeEnough) break;
    const highest = within ? within.count - 1 : total;
    const target = removed[latest.count]! + (latest.tokens - maxTokens + closeEnough / 2) / slope;
    let count = over.count + 1;
    if (probes >= GUESSES && probes % 2 === 0) count = (count + highest) >> 1;
    // A probe on either side of the target is as good, so the nearest is taken.
    else while (count < highest && (removed[count]! + removed[count + 1]!) / 2 < target) count++;
    const next = probe({ ...first, count });
    const measured = (latest.tokens - next.tokens) / (removed[count]! - removed[latest.count]!);
    if (measured > 0) slope = measured;
    latest = next;
    if (next.tokens <= maxTokens) within = next;
    else over = next;
  }
  return within ?? over;
}

/**
 * Searches for the largest allowance that a `shrink` or a `share` step can have, starting from a probe within the budget.
 * For messages a section's own count is exact, and one probe ends the search. In text, that count misses what the
 * layout adds, so each probe corrects for the error of the probe before.
 */
export function largestAllowance(step: Step, least: Probe, { maxTokens, probe }: Fitting): Probe {
  const usedIn = ({ outcomes }: Probe): number => outcomes.get(step)!.tokens;
  const errorOf = (tried: Probe): number => tried.tokens - usedIn(tried);
  let best = least;
  let [fits, over] = [least.allowances.get(step) ?? 0, Infinity];
  let allowance = maxTokens - errorOf(least);
  for (let probes = 0; fits < allowance && allowance < over; probes++) {
    const next = probe(allowing(least, step, allowance));
    if (next.tokens <= maxTokens) [best, fits] = [next, allowance];
    else over = Math.min(allowance, usedIn(next));
    allowance = Math.min(maxTokens - errorOf(next), over - 1);
    if (probes >= GUESSES || (allowance <= fits && best !== next))
      allowance = Math.floor((fits + Math.min(over, maxTokens)) / 2);
  }
  return best;
}
