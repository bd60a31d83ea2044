import type { OpenElastic } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';
import { LEAST_SHARE, shareEqually } from './share.js';
import { truncate } from './truncate.js';

const MARKER = '…';

/** How a list gives way to a budget. */
export interface ItemLoss {
  /** Leave out an item that is too large for what is left, and go on with those after it. */
  skipLarge?: boolean | undefined;
  /** Cut the longest items first, towards an equal length, before any item goes whole. */
  share?: boolean | undefined;
  /** What to say after the items that are left, given how many went. */
  note?: ((count: number) => string) | undefined;
}

/** Makes a section keep as many of its items as fit, from the first. */
export function elasticItems({ skipLarge, share, note }: ItemLoss): OpenElastic {
  return ({ content, fallback }, { count, ofNode, inPlace }) => {
    const sizeOf = remembered(share ? inPlace : ofNode);
    /** The fewest tokens with which an item is kept: all of it, or under `share` its tag and a few words. */
    const leastOf = remembered((item) =>
      share && item.priority !== Infinity
        ? Math.min(sizeOf(item), inPlace({ ...item, content: MARKER }) + LEAST_SHARE)
        : sizeOf(item),
    );
    const cutTo = (item: SectionNode, maxTokens: number): SectionNode => {
      const countItem = (text: Node): number => inPlace({ ...item, content: text });
      const kept = truncate(item.content, { maxTokens, keep: 'start', marker: MARKER }, countItem);
      return kept === item.content ? item : { ...item, content: kept, shortened: true };
    };
    return {
      whole: content,
      isTooLarge: false,
      isRequired: false,
      within(allowance, whole) {
        const items = itemsIn(whole);
        const kept = new Map<SectionNode, SectionNode>();
        const noteTokens = note ? count(note(items.length)) : 0;
        let tokens = noteTokens;
        let isFull = allowance <= 0;
        for (const item of items) {
          if (item.priority === Infinity || (!isFull && tokens + leastOf(item) <= allowance)) {
            kept.set(item, item);
            tokens += leastOf(item);
          } else if (!skipLarge) isFull = true;
        }
        if (kept.size === 0) {
          const size = fallback === undefined ? Infinity : ofNode(fallback);
          if (size <= allowance)
            return { content: fallback!, tokens: size, trimmed: () => [{ action: 'cleared', type: 'section' }] };
          if (!note || tokens > allowance) return { content: null, tokens: 0 };
        }
        const lost = items.length - kept.size;
        if (share) {
          if (lost === 0) tokens -= noteTokens;
          const wanted = (item: SectionNode): number => sizeOf(item) - leastOf(item);
          shareEqually([...kept.keys()], allowance - tokens, wanted, (item, more) => {
            if (wanted(item) > more) kept.set(item, cutTo(item, leastOf(item) + more));
            const used = sizeOf(kept.get(item)!) - leastOf(item);
            tokens += used;
            return used;
          });
        }
        const keep = (node: Node): Node => {
          if (!is(node, 'section')) return mapChildren(node, keep);
          return kept.get(node) ?? (isEmpty(node) ? node : { kind: 'omitted', id: node.id, dropped: node });
        };
        const last: Node = note && lost ? { kind: 'prose', text: note(lost), guarded: true } : null;
        return { content: { kind: 'joined', separator: '\n', content: [keep(whole), last] }, tokens };
      },
    };
  };
}

function remembered(count: (item: SectionNode) => number): (item: SectionNode) => number {
  const known = new Map<SectionNode, number>();
  return (item) => known.get(item) ?? known.set(item, count(item)).get(item)!;
}

function itemsIn(node: Node): SectionNode[] {
  return is(node, 'section') ? (isEmpty(node) ? [] : [node]) : childrenOf(node).flatMap(itemsIn);
}
