import { NOTHING_REQUIRED, type Required } from './blocks.js';
import { Compactor } from './compact.js';
import type { CompactOptions } from './compact-options.js';
import { cutAllThatIsLeft, cutLastStep } from './last-resort.js';
import { Ledger } from './ledger.js';
import type { Measured } from './measure-history.js';
import { trim } from './trim.js';

/** A step is large if it takes more than this share of the budget. */
const LARGE_STEP = 0.25;

/** A result is not cut to fewer tokens than this for the sake of the user's earlier messages. */
const SHORT_RESULT = 100;

/** What decides how a history gives way. */
export interface Policy {
  maxTokens: number;
  /** What never goes, if the history holds the current turn. */
  required: Required | undefined;
  /**
   * Set if the model has not answered the history's last turn, but another user message follows the history. These blocks
   * are then treated as required for as long as they fit.
   */
  unanswered?: Required | undefined;
  compact: CompactOptions | undefined;
  step: number | undefined;
  /** The most images that the history may hold. */
  maxImages: number;
  /** The tokens of a `summary` that is given as content, and of the longest note in a gap, if there are such. */
  summaryTokens: number | undefined;
  noteTokens: number | undefined;
}

/** What is sent in the gaps. The summary stands in the first gap, in place of its note. */
export interface Fillers {
  hasSummary: boolean;
  hasNotes: boolean;
}

/** What is left of a history. */
export interface Plan extends Fillers {
  ledger: Ledger;
  /** The first block that a coming request may change. A cache mark before it is hit even then. */
  unsettled: number | undefined;
}

/** The plan for a history that has all the room it wants, with the history's tokens after each block. */
export interface WholePlan extends Plan {
  totals: readonly number[];
}

/** Plans a history that needs no batch. Even then, `compact` limits each result and the number of images. */
export function planWhole(history: Measured, policy: Policy): WholePlan {
  const fillers = { hasSummary: false, hasNotes: policy.noteTokens !== undefined };
  const ledger = ledgerFor(history, policy, fillers);
  if (!policy.compact) trim(ledger, Infinity, policy.required);
  const totals = policy.compact ? replayed(ledger, Infinity, policy, policy.maxTokens).totals : [];
  return { ...fillers, ledger, unsettled: undefined, totals };
}

/**
 * Works out the most of a history that fits into `room`, or else the least that it can be. `isLastResort` says that
 * nothing else in the prompt can go. Only then may the history lose its first task or the notes in its gaps.
 */
export function planWithin(whole: WholePlan, room: number, policy: Policy, isLastResort: boolean): Plan {
  if (policy.unanswered) {
    const plan = planWithin(
      whole,
      room,
      { ...policy, required: policy.unanswered, unanswered: undefined },
      isLastResort,
    );
    if (!isLastResort || plan.ledger.total <= room) return plan;
  }
  const hasNotes = policy.noteTokens !== undefined;
  const withNotes = { hasSummary: false, hasNotes };
  const bare = { hasSummary: false, hasNotes: false };
  // The attempts, from the one that loses the least. The last step is never cut only to make room for the notes.
  const attempts: [Fillers, mayCut: boolean][] = [];
  if (policy.summaryTokens !== undefined) attempts.push([{ hasSummary: true, hasNotes }, isLastResort]);
  if (isLastResort && hasNotes) attempts.push([withNotes, false], [bare, false], [withNotes, true]);
  for (const [fillers, mayCut] of room > 0 ? attempts : []) {
    const plan = attempt(whole, room, policy, fillers, mayCut);
    if (plan.ledger.total <= room) return plan;
  }
  return attempt(whole, room, policy, isLastResort ? bare : withNotes, isLastResort);
}

/** Plans a history with the given `fillers` in its gaps. `mayCut` allows the cuts of the last resort. */
function attempt(whole: WholePlan, room: number, policy: Policy, fillers: Fillers, mayCut: boolean): Plan {
  const { required, compact } = policy;
  const ledger = ledgerFor(whole.ledger.history, policy, fillers);
  const compactor = compact && compacted(ledger, room, policy, mayCut);
  if (!compactor) trim(ledger, room, required, policy.step);
  const hasSummary = fillers.hasSummary && ledger.hasDropped;
  const isOver = !hasSummary && ledger.total > room;
  const cut = required && isOver ? lastStepCut(ledger, room, policy, compactor?.earlierTokens ?? 0, mayCut) : undefined;
  if (cut && compactor) cutLastStep(ledger, cut.target, required!, cut.least);
  compactor?.giveUpShare(cut?.target ?? room);
  const unsettled = compactor ? finish(compactor, ledger, room, whole) : afterLastCleared(ledger);
  if (isOver && mayCut && ledger.total > room && !fillers.hasNotes)
    cutAllThatIsLeft(ledger, room, required ?? NOTHING_REQUIRED, compact?.cutUserMessage === true);
  // The next request clears the results that this request has cut.
  return { ...fillers, hasSummary, ledger, unsettled: cut ? required!.step : unsettled };
}

/**
 * How far to cut the last step of a history that is over its `room`: until the history takes `target` tokens, leaving each
 * result at least `least`. Without `mayCut`, only a large step is cut, and by no more than the user's earlier messages take.
 */
function lastStepCut(
  ledger: Ledger,
  room: number,
  { required, maxTokens }: Policy,
  earlierTokens: number,
  mayCut: boolean,
): { target: number; least: number } | undefined {
  if (mayCut) return { target: room, least: 0 };
  const { step } = required!;
  const isLarge = step >= 0 && ledger.sizeOf(step) > LARGE_STEP * maxTokens;
  if (!isLarge || earlierTokens === 0) return undefined;
  return { target: Math.max(room, ledger.total - earlierTokens), least: SHORT_RESULT };
}

function ledgerFor(history: Measured, { summaryTokens = 0, noteTokens = 0 }: Policy, fillers: Fillers): Ledger {
  const other = fillers.hasNotes ? noteTokens : 0;
  return new Ledger(history, { first: fillers.hasSummary ? summaryTokens : other, other });
}

function afterLastCleared(ledger: Ledger): number | undefined {
  const last = [...ledger.cleared].at(-1);
  return last && last.block + 1;
}

function compacted(ledger: Ledger, room: number, policy: Policy, mayCut: boolean): Compactor {
  // The rest of the prompt may vary a little between requests, which must not move the points where batches are freed.
  const grain = policy.maxTokens / 20;
  const limit = room <= 5 * grain || !Number.isFinite(room) ? room : Math.floor(room / grain) * grain;
  return replayed(ledger, limit, policy, mayCut ? limit : policy.maxTokens);
}

/** Takes out the last of the stale thinking. Returns the first block that a coming request may change. */
function finish(compactor: Compactor, ledger: Ledger, room: number, whole: WholePlan): number | undefined {
  if (compactor.freedAt < 0) return undefined;
  // Until it was over the room itself, the history was sent whole, so the thinking up to there is bound to that.
  compactor.stripThinking(whole.totals.findIndex((total) => total > room));
  // A request that has just freed a batch can read only what was settled before.
  return compactor.freedAt === ledger.history.blocks.length - 1 ? compactor.settledBefore : compactor.settled;
}

/** `userRoom` is the size above which `cutUserMessage` cuts the current message. */
function replayed(ledger: Ledger, limit: number, policy: Policy, userRoom: number): Compactor {
  const { compact, maxTokens, maxImages, required: final = NOTHING_REQUIRED } = policy;
  const maxUserTokens = compact!.cutUserMessage ? userRoom : Infinity;
  const compactor = new Compactor(ledger, compact!, { limit, maxTokens, maxImages, maxUserTokens, final });
  compactor.replay();
  return compactor;
}
