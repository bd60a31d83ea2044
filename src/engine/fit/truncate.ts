import { PromptError } from '../../model/errors/prompt-error.js';
import type { Node } from '../../model/tree/node.js';
import { holdsMessage } from '../../model/tree/walk.js';
import { cut, flatten, type Range } from './cut.js';
import { CutPoints } from './cut-points.js';

/** How content is shortened. */
export interface Truncation {
  /** The most tokens that it may print, the marker included. */
  maxTokens: number;
  /** What stays: the `start`, the `end`, or both, with the cut in the `middle`. */
  keep: 'start' | 'end' | 'middle';
  /** Stands where text was cut. */
  marker: string;
}

/** What is left of a tree within `maxTokens`, or the tree itself if it fits. `count` counts a tree as it would print in its place. */
export function truncate(tree: Node, { maxTokens, keep, marker }: Truncation, count: (node: Node) => number): Node {
  if (holdsMessage(tree)) {
    const fix = 'Put <Truncate> inside a message, or give the messages a `priority`.';
    throw new PromptError('invalid-message', 'Whole messages cannot be truncated.', { fix });
  }
  const flat = flatten(tree);
  const { length } = flat.text;
  // Content far over the budget is never counted whole: the search works up from what the budget might hold.
  const guess = Math.max(16, Math.ceil(maxTokens * 8));
  if (length <= guess && count(tree) <= maxTokens) return tree;
  const points = new CutPoints(flat);
  const keeping = (size: number, isTidy: boolean): Node => {
    const head = keep === 'start' ? size : keep === 'end' ? 0 : Math.ceil(size / 2);
    const tail = size - head;
    const from = head ? points.safe(isTidy ? points.tidy(head, -1, head) : head, -1) : -1;
    const to = tail ? points.safe(isTidy ? points.tidy(length - tail, 1, tail) : length - tail, 1) : -1;
    if (from < 0 && to < 0) return [cut(tree, [], '', -1), marker];
    const [start, end] = [Math.max(from, 0), to < 0 ? length : to];
    const kept: Range[] = [[0, start], ...points.needed(start, end), [end, length]];
    return cut(tree, withoutOverlap(kept), marker, from < 0 ? to : from);
  };
  const fits = (size: number): boolean => count(keeping(size, false)) <= maxTokens;
  let [within, over] = [0, Math.min(guess, length)];
  while (over < length && fits(over)) [within, over] = [over, Math.min(over * 2, length)];
  if (over === length && length > guess && count(tree) <= maxTokens) return tree;
  while (over - within > 1) {
    const middle = (within + over) >> 1;
    if (fits(middle)) within = middle;
    else over = middle;
  }
  // Less text can be more tokens, so the tidy cut is counted too.
  const content = [keeping(within, true), keeping(within, false)].find((node) => count(node) <= maxTokens);
  return content === undefined ? nothingOf(tree) : { kind: 'cut', content };
}

/** A tree that is cut to no text at all. It still says which sections it had. */
export function nothingOf(tree: Node): Node {
  return { kind: 'cut', content: cut(tree, [], '', -1) };
}

function withoutOverlap(ranges: readonly Range[]): Range[] {
  let reached = 0;
  return ranges.map(([start, end]) => {
    const range: Range = [Math.max(start, reached), Math.max(end, reached)];
    reached = range[1];
    return range;
  });
}
