import type { Sizes } from '../../model/tree/elastic.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { is, mapChildren } from '../../model/tree/walk.js';
import { holdsOtherTools, keepPairs, toolHalves } from './keep-pairs.js';
import { planSteps, type Steps } from './steps.js';
import { type Rooms, takeSteps } from './take-steps.js';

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

/** The tree after a `count` of steps. */
interface Probe extends Fitted {
  count: number;
  rooms: Rooms;
}

type Prober = (count: number, rooms?: Rooms) => Probe;

/** After this many guesses that did not end a search, every second probe halves the range instead. */
const GUESSES = 6;

/**
 * Fits a tree into a budget: takes the fewest steps that are enough, and then lets what the last one shrank grow into the
 * room that is left. If even the last step is not enough, it returns the required content, for the caller to report.
 */
export function fit(given: Node, maxTokens: number, measure: Measure): Fitted {
  const sizes = { ...measure, maxTokens };
  const tooLarge: SectionNode[] = [];
  const tree = openElastic(given, sizes, tooLarge);
  const roughAbove = 1.25 * maxTokens;
  const tokens = tooLarge.length ? Infinity : measure.ofTree(tree, roughAbove);
  if (tokens <= maxTokens) return { tree, tokens };
  const steps = planSteps(tree, sizes);
  // A history keeps its own calls and results together.
  const halves = holdsOtherTools(tree) ? toolHalves(tree) : undefined;
  const probe: Prober = (count, rooms = new Map()) => {
    const taken = takeSteps(tree, steps, count, rooms);
    const shorter = halves ? keepPairs(taken, halves) : taken;
    return { tree: shorter, tokens: measure.ofTree(shorter), count, rooms };
  };
  const first = tooLarge.length ? probe(steps.fewest) : { tree, tokens, count: 0, rooms: new Map() };
  let found = first.tokens <= maxTokens ? first : search(first, steps, maxTokens, probe);
  // No probe has borne out that the whole is too large, so a guess will not do.
  if (found.count <= 1 && tokens > roughAbove && tooLarge.length === 0) {
    const whole = { tree, tokens: measure.ofTree(tree) };
    if (whole.tokens <= maxTokens || found.count === 0) return whole;
  }
  for (const [node, step] of [...steps.shrink].reverse()) {
    // What has a lower priority than something that went stays as small as it is, unless it is the current turn.
    const mayGrow = step >= found.count || node.elastic!.isRequired;
    if (mayGrow && found.rooms.has(node) && found.tokens < maxTokens) found = grow(node, found, maxTokens, probe);
  }
  return found;
}

/** Lets each elastic section work out its sizes. Those that alone are over the budget are added to `tooLarge`. */
function openElastic(root: Node, sizes: Sizes, tooLarge: SectionNode[]): Node {
  const open = (node: Node): Node => {
    let opened = mapChildren(node, open);
    if (!is(opened, 'section')) return opened;
    const fallback = opened.fallback && openElastic(opened.fallback, sizes, []);
    if (fallback !== opened.fallback) opened = { ...opened, fallback };
    if (!opened.open) return opened;
    const elastic = opened.open(opened, sizes, root);
    opened = { ...opened, open: undefined, elastic, content: elastic.whole, trimmed: elastic.trimmed };
    if (elastic.isTooLarge) tooLarge.push(opened);
    return opened;
  };
  return open(root);
}

/**
 * Searches for the fewest steps after which the tree is within the budget, starting from a probe that is over it.
 *
 * It keeps the most steps known to be too few (`over`) and the fewest known to be enough (`within`), until they are
 * neighbours. Tokens do not add up across pieces, so each probe counts a whole result, which is the slow part. So it
 * does not bisect: it works out from the tokens per character where the budget should be met, and probes there.
 */
function search(first: Probe, { removed }: Steps, maxTokens: number, probe: Prober): Probe {
  const total = removed.length - 1;
  let over = first;
  let within: Probe | undefined;
  let latest = first;
  let slope = first.tokens / Math.max(1, removed[total]! - removed[first.count]!);
  for (let probes = 0; over.count < (within ? within.count - 1 : total); probes++) {
    const highest = within ? within.count - 1 : total;
    const target = removed[latest.count]! + (latest.tokens - maxTokens) / slope;
    let count = over.count + 1;
    if (probes >= GUESSES && probes % 2 === 0) count = (count + highest) >> 1;
    // A probe on either side of the target is as good, so the nearest is taken.
    else while (count < highest && (removed[count]! + removed[count + 1]!) / 2 < target) count++;
    const next = probe(count);
    const measured = (latest.tokens - next.tokens) / (removed[count]! - removed[latest.count]!);
    if (measured > 0) slope = measured;
    latest = next;
    if (next.tokens <= maxTokens) within = next;
    else over = next;
  }
  return within ?? over;
}

/**
 * Searches for the most room that an elastic section can have. For messages its own count is exact, and one probe ends
 * the search. In text it misses what the layout adds, so each next probe allows for the error of the last.
 */
function grow(node: SectionNode, least: Probe, maxTokens: number, probe: Prober): Probe {
  const errorOf = ({ tokens, rooms }: Probe): number => tokens - rooms.get(node)!.tokens;
  let best = least;
  let [fits, over] = [0, Infinity];
  let room = maxTokens - errorOf(least);
  for (let probes = 0; fits < room && room < over; probes++) {
    const next = probe(least.count, new Map(least.rooms).set(node, { room, tokens: 0 }));
    const used = next.rooms.get(node)!.tokens;
    if (next.tokens <= maxTokens) [best, fits] = [next, room];
    else over = Math.min(room, used);
    room = Math.min(maxTokens - errorOf(next), over - 1);
    if (probes >= GUESSES || (room <= fits && best !== next)) room = Math.floor((fits + Math.min(over, maxTokens)) / 2);
  }
  return best;
}
