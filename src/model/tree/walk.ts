import type { Node, SectionNode } from './node.js';

const NONE: readonly Node[] = [];

/** The nodes directly inside a node. */
export function childrenOf(node: Node): readonly Node[] {
  if (node === null || typeof node === 'string') return NONE;
  if (Array.isArray(node)) return node;
  return 'content' in node ? [node.content] : NONE;
}

/** Maps the nodes directly inside a node. Returns the node itself when none of them changed. */
export function mapChildren(node: Node, map: (child: Node) => Node): Node {
  if (node === null || typeof node === 'string') return node;
  if (Array.isArray(node)) {
    const mapped = node.map(map);
    return mapped.every((child, index) => child === node[index]) ? node : mapped;
  }
  if (!('content' in node)) return node;
  const content = map(node.content);
  return content === node.content ? node : ({ ...node, content } as Node);
}

/** Whether a node is a record of the given kind. */
export function is<Kind extends string>(node: Node, kind: Kind): node is Extract<Node, { kind: Kind }> {
  return (node as { kind?: string } | null)?.kind === kind;
}

/** Whether a chat message lies anywhere in a node. A tool's result is always a message of its own. */
export function holdsMessage(node: Node): boolean {
  if (is(node, 'part') && node.part.type === 'tool-result') return true;
  return (is(node, 'section') && node.shape.role !== undefined) || childrenOf(node).some(holdsMessage);
}

/** Whether a node holds a message, or a part of one that is not text, so that its size is that of messages. */
export function holdsMessageOrPart(node: Node): boolean {
  if (is(node, 'part') || (is(node, 'section') && node.shape.role !== undefined)) return true;
  return childrenOf(node).some(holdsMessageOrPart);
}

/** Whether a section has a priority by which a budget can drop it. */
export function canGo({ priority }: SectionNode): boolean {
  return priority !== undefined && priority !== Infinity;
}

/** Whether a budget could take anything from inside a node. */
export function holdsCandidate(node: Node): boolean {
  return (is(node, 'section') && canGo(node)) || childrenOf(node).some(holdsCandidate);
}
