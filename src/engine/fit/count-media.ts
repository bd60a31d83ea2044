import type { MediaHolder, MediaReader } from '../../model/messages/messages.js';
import type { TokenCosts, Tokenizer } from '../../model/options/options.js';

/** What holds where `tokenCosts` says nothing. `image` and `file` are for media whose size cannot be read. */
export const DEFAULT_COSTS = { message: 4, image: 1600, file: 3000, page: 4600, tools: 675 } as const;

/** How the media of a render are counted. */
export interface MediaCounting {
  /** Without it, every size is unknown. */
  readMedia?: MediaReader | undefined;
  /** Is called for an image or a file whose size is unknown, so that it counts a default cost. */
  onGuess?(cost: 'image' | 'file'): void;
}

/** The tokens of an image or a file. */
export function countMedia(media: MediaHolder, count: Tokenizer, costs: TokenCosts, counting: MediaCounting): number {
  const { text, imageTokens, pages } = counting.readMedia?.(media, costs.page != null || costs.file == null) ?? {};
  if (text !== undefined) return count(text);
  if (imageTokens) return costs.image ?? imageTokens;
  if (pages) return pages * (costs.page ?? DEFAULT_COSTS.page);
  const kind = media.type.startsWith('image') || media.mediaType?.startsWith('image') ? 'image' : 'file';
  if (costs[kind] == null) counting.onGuess?.(kind);
  return costs[kind] ?? DEFAULT_COSTS[kind];
}
