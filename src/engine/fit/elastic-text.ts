import type { OpenElastic } from '../../model/tree/elastic.js';
import type { Node } from '../../model/tree/node.js';
import { nothingOf, type Truncation, truncate } from './truncate.js';

/**
 * Makes a section's text shrink to the tokens that are left for it. Where those are enough for little more than the
 * marker, the section goes, unless it `alwaysPrints`.
 */
export function elasticText(truncation: Omit<Truncation, 'maxTokens'>, alwaysPrints = false): OpenElastic {
  return ({ content, fallback }, { maxTokens, count, ofNode, inPlace }) => {
    // A budget asks for the same cut several times.
    let last: { whole: Node; allowance: number; content: Node } | undefined;
    const cutTo = (whole: Node, allowance: number): Node => {
      if (last?.whole !== whole || last.allowance !== allowance)
        last = { whole, allowance, content: truncate(whole, { ...truncation, maxTokens: allowance }, inPlace) };
      return last.content;
    };
    const fallbackTokens = fallback === undefined ? undefined : ofNode(fallback);
    return {
      whole: content,
      // Cutting never counts much more than it keeps, so this is quick even for a huge text.
      isTooLarge: cutTo(content, maxTokens) !== content,
      isRequired: false,
      within(allowance, whole) {
        // A fallback says more than a scrap of the text does.
        if (fallbackTokens !== undefined && fallbackTokens <= allowance && allowance < 2 * fallbackTokens)
          return {
            content: fallback!,
            tokens: fallbackTokens,
            trimmed: () => [{ action: 'cleared', type: 'section' }],
          };
        if (allowance === 0 && alwaysPrints) return { content: nothingOf(whole), tokens: inPlace(null) };
        if (allowance <= count(truncation.marker) + 1 && !alwaysPrints) return { content: null, tokens: 0 };
        const kept = cutTo(whole, allowance);
        return { content: kept, tokens: inPlace(kept) };
      },
    };
  };
}
