import type { Trimmed } from '../../model/tree/elastic.js';
import { isEmpty, wasEmptied } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** What is known of a node from those around it. */
interface Around {
  isDropped: boolean;
  /** Set inside a text that was cut, whose record does not say that an image went with it. */
  isInCut?: boolean | undefined;
  /** The fields that every record of it has. */
  known: Partial<Trimmed>;
  /** Present directly inside a list: how many items have come so far. */
  items?: { count: number } | undefined;
}

/** Everything that a budget or a `Truncate` took from a fitted tree, in document order. */
export function trimmedIn(tree: Node): Trimmed[] {
  const found: Trimmed[] = [];
  /** The required sections that stayed when the content around them went. */
  const kept = new Set<SectionNode>();
  const visit = (node: Node, around: Around): void => {
    if (is(node, 'omitted') && node.dropped) visit(node.dropped, { ...around, isDropped: true });
    else if (is(node, 'section')) visitSection(node, around);
    else {
      const { isDropped, known } = around;
      if (is(node, 'cut') && !isDropped) found.push({ ...known, action: 'cut', type: 'text' });
      const isImage = is(node, 'part') && node.part.type === 'image';
      if (isImage && isDropped && around.isInCut) found.push({ ...known, action: 'dropped', type: 'image' });
      const part = is(node, 'part') && node.part.type === 'tool-result' ? node.part : undefined;
      const inner = part
        ? { isDropped, known: { ...known, toolCallId: part.toolCallId, toolName: part.toolName } }
        : { ...around, isInCut: around.isInCut || is(node, 'cut') };
      for (const child of childrenOf(node)) visit(child, inner);
    }
  };
  const visitSection = (node: SectionNode, { isDropped: isAroundDropped, isInCut, known, items }: Around): void => {
    const { id, shape, priority, maxTokens, lost, content } = node;
    const isEmptied = !shape.declares && wasEmptied(node);
    if (isEmpty(node) && !shape.declares && !isEmptied) return;
    const isDropped = isAroundDropped || isEmptied;
    const index = items && items.count++;
    // It is still in the tree, and is reported there.
    if (isDropped && kept.has(node)) return;
    const { role } = shape;
    const type = known.toolCallId ? 'tool-result' : role ? 'message' : items ? 'item' : 'section';
    const own = { ...known, type, ...(id && { id }), ...(role && { role }), ...(items && { index: index! }) } as const;
    if (isDropped ? (id ?? role ?? priority ?? maxTokens ?? index) !== undefined : lost)
      found.push({ ...own, action: isDropped ? 'dropped' : lost!.hasFallback ? 'cleared' : 'cut' });
    const inner = id === undefined ? known : { ...known, within: id };
    const trimmed = isDropped ? node.elastic?.within(0, node.content, true).trimmed : node.trimmed;
    if (trimmed) {
      for (const record of trimmed()) found.push({ ...(record.type === 'section' ? own : inner), ...record });
      return;
    }
    const inside = (dropped: boolean): Around => ({
      isDropped: dropped,
      isInCut,
      known: inner,
      items: shape.shrink && { count: 0 },
    });
    for (const section of lost?.kept ?? []) kept.add(section);
    if (lost) visit(lost.content, inside(true));
    for (const section of lost?.kept ?? []) kept.delete(section);
    const isCutItem = items && !isDropped && is(content, 'cut');
    if (isCutItem) found.push({ ...own, action: 'cut' });
    visit(isCutItem ? content.content : content, inside(isDropped));
  };
  visit(tree, { isDropped: false, known: {} });
  return found;
}
