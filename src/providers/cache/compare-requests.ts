import type { Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { type Block, fieldPairs, fittedOf, type Request } from './blocks.js';

/** The first place where two requests differ. */
export interface Difference {
  /** `block` means that another kind of block stands there, or none. */
  type: 'block' | 'text' | 'fields';
  /** The index of the block in both requests. */
  index: number;
  /** Where the texts of the two blocks part. */
  offset: number;
  position: number;
}

/** How much of the cache that one request wrote can be read by the next. */
export interface CacheUse {
  /** The position up to which the later request is read from the cache. */
  read: number;
  /** Present if the later request cannot read all that the earlier request cached. */
  miss?: {
    /** The position up to which the earlier request was cached. */
    cached: number;
    /** Missing if the cached content is the same, and only a cache mark is gone. */
    difference: Difference | undefined;
  };
}

/** Works out what a provider can read from its cache for `after`, once it has seen `before`. */
export function compareRequests(before: Request, after: Request): CacheUse {
  const difference = firstDifference(before, after);
  const shared = difference?.position ?? before.end;
  const cached = before.marks.at(-1);
  if (cached === undefined) {
    // A provider that caches by itself reads up to the first difference.
    const isMiss = difference && shared < after.end && !isNewEnding(before, after, difference);
    return { read: shared, ...(isMiss && { miss: { cached: before.end, difference } }) };
  }
  // A provider looks for cached prefixes from each mark backwards, and only where a block ends. A mark ends a block.
  const boundaries = new Set([...after.marks, ...after.blocks.map(({ end }) => end)]);
  const reach = Math.min(shared, after.marks.at(-1) ?? 0);
  const read = before.marks.findLast((mark) => mark <= reach && boundaries.has(mark)) ?? 0;
  if (read === cached) return { read };
  const hasGrown = shared === cached && difference?.type === 'text' && !boundaries.has(cached);
  return { read, miss: { cached, difference: shared < cached || hasGrown ? difference : undefined } };
}

/** Nothing if `after` only adds blocks to `before`. */
function firstDifference(before: Request, after: Request): Difference | undefined {
  for (const [index, old] of before.blocks.entries()) {
    const now = after.blocks[index];
    const atStart = { index, offset: 0, position: old.start - 1 };
    if (!now || !isSameKind(old, now)) return { type: 'block', ...atStart };
    if (old.text !== now.text) {
      const offset = commonStart(old.text, now.text);
      return { type: 'text', index, offset, position: old.start + offset };
    }
    if (fieldPairs(old).join() !== fieldPairs(now).join()) return { type: 'fields', ...atStart };
  }
  return undefined;
}

function isSameKind(old: Block, now: Block): boolean {
  return (['kind', 'role', 'messageIndex', 'toolName'] as const).every((key) => old[key] === now[key]);
}

/** The length of the start that two texts share, without half a surrogate pair. */
export function commonStart(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length > 0 && first.codePointAt(length - 1)! > 0xffff ? length - 1 : length;
}

/** How many passages of how many characters are looked for, to tell whether two texts agree again after a difference. */
const [PASSAGES, PASSAGE_LENGTH] = [20, 200];

/**
 * Whether only the end of the last user message differs, as it does for a new question. That is no miss, because no
 * cache could have served it. It is a miss if a passage after the difference is in both requests.
 */
function isNewEnding(before: Request, after: Request, { index, offset }: Difference): boolean {
  const { role, messageIndex } = before.blocks[index]!;
  if (role !== 'user' || [before, after].some(({ result }) => result.messages.length - 1 !== messageIndex))
    return false;
  const [old, now] = [before, after].map(({ blocks }) => blocks.slice(index)) as [Block[], Block[]];
  if (old.some(({ media, text }) => media && now.some((block) => block.text === text))) return false;
  const restOf = (blocks: Block[]): string => blocks.reduce((all, { text }) => all + text, '').slice(offset);
  const [oldRest, newRest] = [restOf(old), restOf(now)];
  const step = Math.max(PASSAGE_LENGTH, Math.ceil(oldRest.length / PASSAGES));
  for (let at = 0; at + PASSAGE_LENGTH <= oldRest.length; at += step)
    if (newRest.includes(oldRest.slice(at, at + PASSAGE_LENGTH))) return false;
  return true;
}

/** Returns a function that counts a request's tokens up to a position, by default with the render's own tokenizer. */
export function tokenCounter(
  request: Request,
  count: Tokenizer = fittedOf(request)?.options.tokenizer ?? estimateTokens,
): (position: number) => number {
  const { blocks, result } = request;
  const sizes = blocks.map(({ text }) => count(text));
  const ofText = sizes.reduce((sum, size) => sum + size, 0);
  const mediaCount = blocks.reduce((sum, { media = 0 }) => sum + media, 0);
  // The render counted its images and files, so they share what its total has beyond the text.
  const perMedia = mediaCount && Math.max(0, (result.tokens ?? 0) - ofText) / mediaCount;
  // A stored result has lost its tokenizer. The estimate errs on the high side, so the stored total corrects it.
  const scale = !fittedOf(request) && result.tokens && result.tokens < ofText ? result.tokens / ofText : 1;
  return (position) => {
    let tokens = 0;
    for (const [index, { start, end, text, media = 0 }] of blocks.entries()) {
      if (end <= position) tokens += sizes[index]! + media * perMedia;
      else if (start < position && !media) tokens += count(text.slice(0, position - start));
    }
    return Math.round(tokens * scale);
  };
}
