import type { Node } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';

/** The tool calls and results that a node is itself, each as its kind and its call's id. */
function halvesOf(node: Node): string[] {
  const content = is(node, 'part') ? [node.part] : is(node, 'section') ? node.shape.message?.content : undefined;
  if (!Array.isArray(content)) return [];
  return content.flatMap((part) =>
    /^tool-(call|result)$/.test(part.type) && 'toolCallId' in part ? `${part.type} ${part.toolCallId}` : [],
  );
}

/** Every tool call and result in a tree. */
export function toolHalves(tree: Node, found = new Set<string>()): Set<string> {
  for (const half of halvesOf(tree)) found.add(half);
  for (const child of childrenOf(tree)) toolHalves(child, found);
  return found;
}

/** Whether a tree has a call or a result outside its elastic sections. */
export function holdsOtherTools(node: Node): boolean {
  return (
    !(is(node, 'section') && node.elastic) && (halvesOf(node).length > 0 || childrenOf(node).some(holdsOtherTools))
  );
}

/** Takes out each call or result whose partner was among `before` and has gone. No provider accepts one alone. */
export function keepPairs(tree: Node, before: ReadonlySet<string>): Node {
  const left = toolHalves(tree);
  const isOrphan = (half: string): boolean => {
    const partner = half.replace(/^tool-(call|result)/, (_, kind) => (kind === 'call' ? 'tool-result' : 'tool-call'));
    return before.has(partner) && !left.has(partner);
  };
  if (![...left].some(isOrphan)) return tree;
  const prune = (node: Node): Node => {
    const isSection = is(node, 'section');
    const pruned = halvesOf(node).some(isOrphan) ? null : mapChildren(node, prune);
    if (!isSection || pruned === node) return pruned;
    const isGone = pruned === null || (pruned as typeof node).content === null;
    return isGone ? { kind: 'omitted', id: node.id, dropped: node } : { ...(pruned as typeof node), shortened: true };
  };
  return keepPairs(prune(tree), before);
}
