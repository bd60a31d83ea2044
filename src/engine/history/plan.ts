import type { Required } from './blocks.js';
import { type CompactOptions, Compactor } from './compact.js';
import { Ledger, type Measured } from './ledger.js';
import { cutLastResults, trim } from './trim.js';

/** What decides how a history gives way. */
export interface Policy {
  maxTokens: number;
  /** What never goes, if the history holds the current turn. */
  required: Required | undefined;
  compact: CompactOptions | undefined;
  step: number | undefined;
  /** The tokens of the summary, if there is one, and of the marker of a cut. */
  summaryTokens: number | undefined;
  markerTokens: number;
}

/** What is left of a history. */
export interface Plan {
  ledger: Ledger;
  hasSummary: boolean;
  /** The first block that a coming request may change. A cache mark before it is hit even then. */
  unsettled: number | undefined;
}

/** The most tokens of one result under `compact`. */
export function maxResultTokens({ compact, maxTokens, markerTokens }: Policy): number {
  return compact ? Math.max(markerTokens, compact.maxResultTokens ?? Math.floor(maxTokens / 3)) : Infinity;
}

/** Works out the most of a history that fits into `room`, or else the least that it can be. */
export function planWithin(history: Measured, room: number, policy: Policy, isLastResort: boolean): Plan {
  const { required, summaryTokens, markerTokens } = policy;
  const attempt = (hasSummary: boolean): Plan => {
    const ledger = new Ledger(history, hasSummary ? summaryTokens! : 0);
    const unsettled = policy.compact ? compacted(ledger, room, policy) : trimmed(ledger, room, policy);
    return { ledger, hasSummary: hasSummary && ledger.dropped.size > 0, unsettled };
  };
  let plan = attempt(summaryTokens !== undefined);
  if (plan.hasSummary && plan.ledger.total > room) plan = attempt(false);
  if (isLastResort && required && plan.ledger.total > room) {
    cutLastResults(plan.ledger, room, required.step, markerTokens);
    // The next request clears what this one has cut.
    plan.unsettled = required.step;
  }
  return plan;
}

function trimmed(ledger: Ledger, room: number, { required, step }: Policy): number | undefined {
  trim(ledger, room, required, step);
  const last = [...ledger.cleared].at(-1);
  return last && last.block + 1;
}

function compacted(ledger: Ledger, room: number, policy: Policy): number | undefined {
  const { blocks } = ledger.history;
  // The rest of the prompt may vary a little between requests, which must not move the points where batches are freed.
  const grain = policy.maxTokens / 20;
  const limit = room <= 5 * grain || !Number.isFinite(room) ? room : Math.floor(room / grain) * grain;
  const longest = maxResultTokens(policy);
  const compactor = new Compactor(ledger, policy.compact!, limit);
  compactor.replay(longest);
  // Until it was over the room itself, the history was sent whole, so the thinking up to there is bound to that.
  if (compactor.freedAt >= 0) compactor.stripThinking(firstOver(ledger.history, room, longest));
  if (!policy.required && ledger.total > room) {
    for (const block of blocks) ledger.drop(block);
  }
  if (compactor.freedAt < 0) return undefined;
  // A request that has just freed a batch can read only what was settled before.
  return compactor.freedAt === blocks.length - 1 ? compactor.settledBefore : compactor.settled;
}

/** The first block with which a history is over `room`, if only its results of more than `longest` tokens are cut. */
function firstOver(history: Measured, room: number, longest: number): number {
  const whole = new Ledger(history, 0);
  for (const result of history.results) whole.cut(result, longest);
  let total = 0;
  return history.blocks.findIndex((block) => {
    total += whole.sizeOf(block);
    return total > room;
  });
}
