import type { OpenElastic } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';

/** How a list gives way to a budget. */
export interface ItemLoss {
  /** Leave out an item that is too large for what is left, and go on with those after it. */
  skipLarge?: boolean | undefined;
  /** What to say after the items that are left, given how many went. */
  note?: ((count: number) => string) | undefined;
}

/** Makes a section keep as many of its items as fit, from the first. */
export function elasticItems({ skipLarge, note }: ItemLoss): OpenElastic {
  return ({ content, fallback }, { count, ofNode }) => {
    const sizes = new Map<SectionNode, number>();
    const sizeOf = (item: SectionNode): number => sizes.get(item) ?? sizes.set(item, ofNode(item)).get(item)!;
    return {
      whole: content,
      isTooLarge: false,
      isRequired: false,
      within(room, whole) {
        let left = room;
        const items = itemsIn(whole);
        const kept = new Set<SectionNode>();
        let tokens = note ? count(note(items.length)) : 0;
        for (const item of items) {
          if (item.priority === Infinity || (left > 0 && tokens + sizeOf(item) <= left)) {
            kept.add(item);
            tokens += sizeOf(item);
          } else if (!skipLarge) left = 0;
        }
        if (kept.size === 0) {
          const size = fallback === undefined ? Infinity : ofNode(fallback);
          if (size <= room)
            return { content: fallback!, tokens: size, trimmed: () => [{ action: 'cleared', type: 'section' }] };
          if (!note || tokens > room) return { content: null, tokens: 0 };
        }
        const keep = (node: Node): Node => {
          if (!is(node, 'section')) return mapChildren(node, keep);
          return kept.has(node) || isEmpty(node) ? node : { kind: 'omitted', id: node.id, dropped: node };
        };
        const lost = items.length - kept.size;
        const last: Node = note && lost ? { kind: 'prose', text: note(lost), guarded: true } : null;
        return { content: { kind: 'joined', separator: '\n', content: [keep(whole), last] }, tokens };
      },
    };
  };
}

function itemsIn(node: Node): SectionNode[] {
  return is(node, 'section') ? (isEmpty(node) ? [] : [node]) : childrenOf(node).flatMap(itemsIn);
}
