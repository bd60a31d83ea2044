import { type Fitting, type Probe, undoing } from './probe.js';
import { LARGE_BUDGET, largestAllowance } from './search.js';
import { type Step, stepsAround } from './steps.js';
import { type Choice, takes } from './take-steps.js';

/** How far the count of a section by itself may be from what the section adds to the whole. */
const MARGIN = 4;

/** After this many sections were too large, one that is longer than all of the later misses is not even counted. */
const MAX_MISSES = 20;

/** A section with more characters than this for each free token cannot fit, and is not counted. */
const MAX_CHARACTERS_PER_TOKEN = 100;

/**
 * Undoes each step that the budget has tokens to spare for, from the last step to the first. So after a large section has
 * gone, the smaller sections that went before it come back, the highest priority first.
 *
 * Counting the whole result once for each step would take too long. So each step is judged by the size of its own
 * sections, and the whole is counted once for all the steps that seem to fit. A small budget can afford more whole counts,
 * and there each step that comes close is tried exactly.
 */
export function bringBack(start: Probe, fitting: Fitting): Probe {
  const { plan, maxTokens, probe, sizeOf } = fitting;
  let found = start;
  const undone = new Set(start.undone);
  /** The steps that were undone since `found` was counted, with the tokens that each should add. */
  let pending: [step: Step, cost: number][] = [];
  let free = maxTokens - found.tokens;
  let exactTries = LARGE_BUDGET / Math.max(1, maxTokens);
  let [misses, tooLong] = [0, Infinity];
  const current = (): Choice => ({ ...found, undone });
  const accept = (next: Probe): void => {
    found = next;
    free = maxTokens - next.tokens;
  };

  const confirmPending = (): void => {
    while (pending.length > 0) {
      const next = probe({ ...found, undone: new Set(undone) });
      if (next.tokens <= maxTokens) [found, pending] = [next, []];
      for (let excess = next.tokens - maxTokens; excess > 0 && pending.length > 0; ) {
        const [step, cost] = pending.pop()!;
        undone.delete(step);
        excess -= cost;
      }
    }
    accept(found);
  };

  const tryUndo = (step: Step): boolean => {
    if (step.isUnavoidable || step.size >= tooLong || step.size > MAX_CHARACTERS_PER_TOKEN * (free + MARGIN))
      return false;
    const before = sizeOf(step, current());
    undone.add(step);
    const cost = sizeOf(step, current()) - before;
    // Until the first miss, a section is owed its place even if it barely fits. After that, the errors of a few sections
    // are allowed for, so that `confirmPending` seldom has to count again.
    const margin = misses === 0 ? 0 : MARGIN * Math.min(1 + pending.length, 5);
    if (cost <= free + MARGIN && exactTries-- > 1) {
      const next = probe(undoing(found, [step]));
      if (next.tokens <= maxTokens) accept(next);
      if (next === found) return true;
    } else if (cost + margin <= free) {
      pending.push([step, cost]);
      free -= cost;
      return true;
    }
    undone.delete(step);
    if (++misses > MAX_MISSES) tooLong = step.size;
    return false;
  };

  let isFull = false;
  /** The free tokens at which an elastic section last got nothing. Thousands more may follow it. */
  let tooFew = -1;
  for (const step of plan.steps.slice(0, start.count).reverse()) {
    const { action, nodes, candidate } = step;
    const isRequired = nodes.some(({ elastic }) => elastic?.isRequired);
    // Content that was cut as the last resort gets the free tokens first, whatever the priority of its section is.
    const shrink = action === 'lastResort' && plan.stepsOf.get(nodes[0]!)!.shrink;
    if (shrink && found.outcomes.has(shrink)) accept(largestAllowance(shrink, found, fitting));
    if (action === 'lastResort' || undone.has(step) || (isFull && !isRequired)) continue;
    const choice = current();
    if ([step.next, ...stepsAround(candidate, plan)].some((other) => takes(choice, other))) continue;
    if (action === 'drop' || action === 'fallBack') {
      const isBatched = (candidate.node.shape.step ?? 1) > 1 && nodes[0] !== candidate.node;
      // A list with `step` leaves tokens free on purpose, so that the next requests start the same.
      if (!tryUndo(step) && isBatched) isFull = true;
      continue;
    }
    // The search has just shown that the last step is needed.
    if (step.number < start.count && tryUndo(step)) continue;
    if (free <= tooFew && !isRequired) continue;
    confirmPending();
    if (!found.outcomes.has(step) || stepsAround(candidate, plan).some((other) => takes(found, other))) continue;
    accept(largestAllowance(step, found, fitting));
    const { tokens, isShortened } = found.outcomes.get(step)!;
    if (tokens === 0 && free > MARGIN) tooFew = free;
    // What a history or a text leaves free is not for sections of a lower priority, which would come and go with it.
    else if (isShortened && !nodes[0]!.shape.shrink) isFull = true;
  }
  confirmPending();
  return found;
}
