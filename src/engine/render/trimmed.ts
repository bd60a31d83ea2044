import type { Trimmed } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { is } from '../../model/tree/walk.js';
import { isRequired } from '../fit/take-steps.js';
import { printedChildrenOf } from './outline.js';

/** What is known of a node from those around it. */
interface Around {
  isDropped: boolean;
  /** The fields that every record of it has. */
  known: Partial<Trimmed>;
  /** Present directly inside a list: how many items have come so far. */
  items?: { count: number } | undefined;
}

/** Everything that a budget or a `Truncate` took from a printed tree, in document order. */
export function trimmedIn(tree: Node): Trimmed[] {
  const found: Trimmed[] = [];
  const visit = (node: Node, around: Around): void => {
    if (is(node, 'omitted') && node.dropped) visit(node.dropped, { ...around, isDropped: true });
    else if (is(node, 'section')) visitSection(node, around);
    else {
      const { isDropped, known } = around;
      if (is(node, 'limited') && !isDropped && printedChildrenOf(node)[0] !== node.content)
        found.push({ ...known, action: 'cut', type: 'text' });
      const part = is(node, 'part') && node.part.type === 'tool-result' ? node.part : undefined;
      const inner = part
        ? { isDropped, known: { ...known, toolCallId: part.toolCallId, toolName: part.toolName } }
        : around;
      for (const child of printedChildrenOf(node)) visit(child, inner);
    }
  };
  const visitSection = (node: SectionNode, { isDropped, known, items }: Around): void => {
    const { id, shape, priority, lost } = node;
    if (isEmpty(node) && !shape.declares) return;
    const index = items && items.count++;
    // It is still in the tree, and is reported there.
    if (isDropped && isRequired(node)) return;
    const { role } = shape;
    const type = known.toolCallId ? 'tool-result' : role ? 'message' : items ? 'item' : 'section';
    const own = { ...known, type, ...(id && { id }), ...(role && { role }), ...(items && { index: index! }) } as const;
    if (isDropped ? (id ?? role ?? priority ?? index) !== undefined : lost)
      found.push({ ...own, action: isDropped ? 'dropped' : lost!.hasFallback ? 'cleared' : 'cut' });
    const inner = id === undefined ? known : { ...known, within: id };
    const trimmed = isDropped ? node.elastic?.within(0, node.content, false).trimmed : node.trimmed;
    if (trimmed) {
      for (const record of trimmed()) found.push({ ...(record.type === 'section' ? own : inner), ...record });
      return;
    }
    const inside = (dropped: boolean): Around => ({
      isDropped: dropped,
      known: inner,
      items: shape.shrink && { count: 0 },
    });
    if (lost) visit(lost.content, inside(true));
    visit(node.content, inside(isDropped));
  };
  visit(tree, { isDropped: false, known: {} });
  return found;
}
