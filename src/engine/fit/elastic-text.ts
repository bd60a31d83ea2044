import type { OpenElastic } from '../../model/tree/elastic.js';
import type { LimitedNode, Node } from '../../model/tree/node.js';
import { type Truncation, truncate } from './truncate.js';

/** Makes a section's text shrink to the room that is left for it. */
export function elasticText(truncation: Omit<Truncation, 'maxTokens'>): OpenElastic {
  return ({ content, fallback, site }, { maxTokens, count, ofNode }) => {
    const limited = (whole: Node, room: number): LimitedNode => ({
      kind: 'limited',
      limit: (node, countInPlace) => truncate(node, { ...truncation, maxTokens: room }, countInPlace),
      site,
      content: whole,
    });
    // Cutting never counts much more than it keeps, so this is quick even for a huge text.
    const trial = limited(content, maxTokens);
    ofNode(trial);
    const fallbackTokens = fallback === undefined ? undefined : ofNode(fallback);
    return {
      whole: content,
      isTooLarge: trial.limited?.node !== content,
      isRequired: false,
      within(room, whole) {
        // A fallback says more than a scrap of the text does.
        if (fallbackTokens !== undefined && fallbackTokens <= room && room < 2 * fallbackTokens)
          return {
            content: fallback!,
            tokens: fallbackTokens,
            trimmed: () => [{ action: 'cleared', type: 'section' }],
          };
        if (room <= count(truncation.marker) + 1) return { content: null, tokens: 0 };
        const node = limited(whole, room);
        return { content: node, tokens: ofNode(node) };
      },
    };
  };
}
