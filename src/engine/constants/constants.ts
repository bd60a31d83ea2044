// The one cache of constant parts. The compiler makes an element of built-in components, prose and literals only once.
// Here it keeps its tree from one render to the next, and if that is a section, the text that it last printed.
import type { PromptOptions } from '../../model/options/options.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { childrenOf, is } from '../../model/tree/walk.js';
import { type Element, siteOf, withSite } from '../react/react-internals.js';

/** What is kept for one element. */
export interface Constant {
  element: Element;
  tree?: Node;
  printed?: { surroundings: readonly unknown[]; result: unknown };
}

type ConstantSite = Site & { constant?: Constant };

/** Gives an element that is made only once an entry in the cache. */
export function markConstant<Value>(value: Value): Value {
  const element = value as Element;
  return withSite(value, { ...siteOf(element)!, constant: { element } } as ConstantSite);
}

/** The entry of an element that was written at `site`, if it has one and the options cannot change its tree. */
export function constantFor(element: Element, site: ConstantSite, options: PromptOptions): Constant | undefined {
  // A copy of the element has the same site, and may have other props.
  if (site.constant?.element !== element) return undefined;
  const { formatters, without, replace, filter, maxTokens, trace } = options;
  return (formatters ?? without ?? replace ?? filter ?? maxTokens) == null && !trace ? site.constant : undefined;
}

/** Keeps an element's tree for later renders, if it may be kept. */
export function keepTree(constant: Constant, tree: Node): void {
  if (!isConstant(tree, false)) return;
  constant.tree = tree;
  if (is(tree, 'section')) tree.constant = constant;
}

/** The one rule for what may be kept: a tree that is complete, and whose printing gives nothing but its text. */
function isConstant(node: Node, isInList: boolean): boolean {
  // It is yet to be filled in; it depends on the tokenizer; it is taken out of the text.
  if (is(node, 'deferred') || is(node, 'scope') || is(node, 'part')) return false;
  // It starts a message, or marks a place in one.
  if (is(node, 'section') && (node.shape.role !== undefined || node.cache)) return false;
  // It is checked at the end of each render.
  if (is(node, 'section') && node.share) return false;
  // It takes its number from a list outside.
  if (is(node, 'item') && !isInList) return false;
  return childrenOf(node).every((child) => isConstant(child, isInList || is(node, 'list')));
}

/** What a constant section last printed, if that was in the same `surroundings`. */
export function recallPrinted(node: SectionNode, surroundings: readonly unknown[]): unknown {
  const last = entryOf(node)?.printed;
  if (last?.surroundings.length !== surroundings.length) return undefined;
  for (let at = 0; at < surroundings.length; at++) if (last.surroundings[at] !== surroundings[at]) return undefined;
  return last.result;
}

/** Keeps what a constant section printed, with all that it depended on. */
export function keepPrinted(node: SectionNode, surroundings: readonly unknown[], result: unknown): void {
  const constant = entryOf(node);
  if (constant) constant.printed = { surroundings, result };
}

function entryOf(node: SectionNode): Constant | undefined {
  const constant = node.constant as Constant;
  // A copy that a cut has shortened points to the same entry.
  return constant.tree === node ? constant : undefined;
}
