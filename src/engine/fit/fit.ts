// Fits a tree into a number of tokens.
//
// The problem: tokens do not add up. Two texts joined may take more or fewer tokens than they do apart, so only a count
// of the whole result proves that it fits, and such a count is slow.
//
// The idea: list every step that could make the tree smaller, in the order of the priorities (`steps.ts`). Search for the
// fewest steps that are enough (`search.ts`). Then undo the earlier steps that turn out not to be needed (`bring-back.ts`).
//
// For example, a prompt has 50 required tokens, a tip of 20 with priority 1, and a manual of 900 with priority 2. For a
// budget of 500, step 1 drops the tip, which leaves 950. Step 2 drops the manual, which leaves 50. The tip then comes back.
import type { Sizes } from '../../model/tree/elastic.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { holdsCandidate, is, mapChildren } from '../../model/tree/walk.js';
import { bringBack } from './bring-back.js';
import { type MessageRule, withOneMessage } from './keep-a-message.js';
import { holdsOtherTools, keepPairs, toolHalves } from './keep-pairs.js';
import type { Fitted, Fitting, Measure, Probe } from './probe.js';
import { fewestSteps } from './search.js';
import { LEAST_SHARE, shareEqually } from './share.js';
import { planSteps, type Step } from './steps.js';
import { type Divide, takeSteps } from './take-steps.js';

export type { Fitted, Measure };

/** A number of tokens, and what a tree that is fitted into it needs to know of the prompt around it. */
export interface Budget {
  maxTokens: number;
  measure: Measure;
  /** The whole prompt. A history looks there for the messages that follow it. */
  root: Node;
  /** Makes a function that counts text as it would print in the place of a section. */
  counterAt(section: SectionNode): Sizes['inPlace'];
  /** Set when the tree is the section that has the `maxTokens`, which then shrinks even if it has no priority. */
  isCapped?: boolean;
  /** Present when the tree is a whole request, which must keep a message. */
  messageRule?: MessageRule | undefined;
}

/** Fits a tree into a budget. If that cannot be done, it returns the required content, for the caller to report. */
export function fit(given: Node, budget: Budget): Fitted {
  const { maxTokens, measure, messageRule } = budget;
  const tooLarge: SectionNode[] = [];
  const tree = openElastic(given, budget, tooLarge);
  const roughAbove = 1.25 * maxTokens;
  const tokens = tooLarge.length ? Infinity : measure.ofTree(tree, roughAbove);
  if (tokens <= maxTokens) return { tree, tokens };
  const fitting = startFitting(tree, budget);
  const whole: Probe = { tree, tokens, count: 0, undone: new Set(), allowances: new Map(), outcomes: new Map() };
  const fewest = fitting.plan.steps.findLast(({ isUnavoidable }) => isUnavoidable)?.number ?? 0;
  const first = tooLarge.length ? fitting.probe({ ...whole, count: fewest }) : whole;
  const enough = first.tokens <= maxTokens ? first : fewestSteps(first, fitting);
  // So far the whole tree is only estimated to be over the budget. Count it exactly before removing anything.
  if (enough.count <= 1 && tokens > roughAbove && tooLarge.length === 0) {
    const exact = { tree, tokens: measure.ofTree(tree) };
    if (exact.tokens <= maxTokens || enough.count === 0) return exact;
  }
  const found = enough.tokens <= maxTokens ? bringBack(enough, fitting) : enough;
  if (!messageRule || messageRule.holds(found.tree)) return found;
  const least = withOneMessage(fitting, messageRule);
  if (!least) return { tree, tokens: Math.max(measure.ofTree(tree), maxTokens + 1) };
  return least.tokens <= maxTokens ? bringBack(least, fitting) : least;
}

/** Lets each elastic section work out its sizes. Those that alone are over the budget are added to `tooLarge`. */
function openElastic(node: Node, budget: Budget, tooLarge: SectionNode[]): Node {
  let opened = mapChildren(node, (child) => openElastic(child, budget, tooLarge));
  if (!is(opened, 'section')) return opened;
  const fallback = opened.fallback && openElastic(opened.fallback, budget, []);
  if (fallback !== opened.fallback) opened = { ...opened, fallback };
  if (opened.open) {
    const { maxTokens, measure, root, counterAt } = budget;
    const elastic = opened.open(opened, { ...measure, maxTokens, inPlace: counterAt(opened) }, root);
    // The section may yet fit once the sections inside it have given way.
    if (holdsCandidate(opened.content)) elastic.isTooLarge = false;
    opened = { ...opened, open: undefined, elastic, content: elastic.whole, trimmed: elastic.trimmed };
  }
  if (opened.elastic?.isTooLarge) tooLarge.push(opened);
  return opened;
}

function startFitting(tree: Node, budget: Budget): Fitting {
  const { maxTokens, measure, isCapped = false } = budget;
  const plan = planSteps(tree, measure, isCapped);
  const divide = divider(budget);
  // A history keeps its own calls and results together.
  const halves = holdsOtherTools(tree) ? toolHalves(tree) : undefined;
  // A section that is counted by itself becomes a message, whose fixed cost it does not have in the whole.
  const messageCost = measure.ofMessage?.({ role: 'user', content: '' }) ?? 0;
  return {
    plan,
    maxTokens,
    probe({ count, undone, allowances }) {
      const taken = takeSteps(tree, plan, { count, undone, allowances }, divide);
      const shorter = halves ? keepPairs(taken.tree, halves) : taken.tree;
      return { tree: shorter, tokens: measure.ofTree(shorter), count, undone, allowances, outcomes: taken.outcomes };
    },
    sizeOf: ({ nodes }, choice) =>
      Math.max(0, measure.ofTree(takeSteps(nodes, plan, choice, divide).tree) - messageCost),
  };
}

/** Makes the function for `share` steps. It gives the sections equal parts of an allowance, and fits each into its part. */
function divider(budget: Budget): Divide {
  const sizes = new Map<SectionNode, number>();
  const sizeOf = (node: SectionNode): number => {
    if (!sizes.has(node)) sizes.set(node, node.elastic?.isTooLarge ? Infinity : budget.measure.ofTree(node));
    return sizes.get(node)!;
  };
  const known = new Map<Step, Map<number, ReturnType<Divide>>>();
  const divide: Divide = ({ nodes }, allowance) => {
    const results = new Map<SectionNode, Node>();
    let tokens = 0;
    const give = (node: SectionNode, maxTokens: number): number => {
      const fitted =
        maxTokens > 0 && sizeOf(node) <= maxTokens
          ? { tree: node, tokens: sizeOf(node) }
          : fit(node, { ...budget, maxTokens, isCapped: true, messageRule: undefined });
      results.set(node, fitted.tree);
      tokens += fitted.tokens;
      return fitted.tokens;
    };
    // If there is too little for every section to keep something of use, the last sections get nothing.
    let needed = 0;
    const served = nodes.filter((node, index) => {
      needed += needed < allowance ? Math.min(sizeOf(node), LEAST_SHARE) : 1;
      if (needed > allowance && index > 0) give(node, 0);
      return !results.has(node);
    });
    shareEqually(served, allowance - tokens, sizeOf, give);
    const isShortened = nodes.some((node) => results.get(node) !== node);
    // Required content may take more than its part. The search then has to count the excess as an error.
    return { results, tokens: Math.min(tokens, allowance), isShortened };
  };
  return (step, allowance) => {
    const byAllowance = known.get(step) ?? known.set(step, new Map()).get(step)!;
    if (!byAllowance.has(allowance)) byAllowance.set(allowance, divide(step, allowance));
    return byAllowance.get(allowance)!;
  };
}
