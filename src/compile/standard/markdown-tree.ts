// The part of mdast that is read here, before MDX makes JSX of it.

interface Point {
  line: number;
  column: number;
  offset: number;
}

/** Any node. One that a plug-in made may have no position. */
export interface MarkdownNode {
  type: string;
  position?: { start: Point; end: Point };
  children?: MarkdownNode[];
  value?: string;
  name?: string | null;
  identifier?: string;
  url?: string;
  alt?: string | null;
  attributes?: MarkdownNode[];
  data?: { isWritten?: boolean; hName?: string; directiveLabel?: boolean };
}

/** A node and every node inside it, in the order of the file. */
export function nodesIn(root: MarkdownNode): MarkdownNode[] {
  const nodes: MarkdownNode[] = [];
  for (const waiting = [root]; waiting.length > 0; ) {
    const node = waiting.pop()!;
    nodes.push(node);
    for (const child of node.children?.toReversed() ?? []) waiting.push(child);
  }
  return nodes;
}

/** Whether a node is the author's JSX or a hole. */
export function isEvaluated({ type }: MarkdownNode): boolean {
  return type.startsWith('mdx');
}

/** Where a node starts and ends in the file. */
export function spanOf({ position }: MarkdownNode): [start: number, end: number] {
  return [position?.start.offset ?? 0, position?.end.offset ?? 0];
}
