// A render does not know its provider, so each cost is the highest that Anthropic, OpenAI and Google publish.
// docs/budgets.md lists the rules and their sources.
import { fileBytesOf } from '../../model/messages/file-bytes.js';
import { type ImageSize, imageSizeOf } from '../../model/messages/image-size.js';
import { inspectMedia } from '../../model/messages/inspect-media.js';
import type { ProviderOptions } from '../../model/messages/messages.js';
import type { TokenCosts, Tokenizer } from '../../model/options/options.js';
import { pdfPagesOf } from './pdf-pages.js';

/** What holds where `tokenCosts` says nothing. `image` and `file` are for media whose size cannot be read. */
export const DEFAULT_COSTS = { message: 4, image: 1600, file: 3000, page: 4600, tools: 675 } as const;

/** Media types whose bytes a model reads as text. */
const TEXT_TYPE = /^text\/|^application\/(.*\+|x-)?((nd)?json|xml|ya?ml|csv|javascript|typescript|sql|toml)\b/i;

/** An image or a file, in a message or in a tool's output. */
export interface MediaHolder {
  type: string;
  image?: unknown;
  data?: unknown;
  url?: string;
  mediaType?: string;
  providerOptions?: ProviderOptions;
}

/** The tokens of an image or a file. `onGuess` is called if its size is unknown, so that it counts a default cost. */
export function countMedia(
  media: MediaHolder,
  count: Tokenizer,
  costs: TokenCosts,
  onGuess?: (cost: 'image' | 'file') => void,
): number {
  const source = media.image ?? media.data ?? media.url;
  const text = TEXT_TYPE.test(media.mediaType ?? '') ? textOfMedia(source) : undefined;
  if (text !== undefined) return count(text);
  const bytes = fileBytesOf(source);
  const size = bytes && imageSizeOf(bytes);
  if (size) return costs.image ?? imageTokens(size, media.providerOptions?.openai?.imageDetail);
  const kind = media.type.startsWith('image') || media.mediaType?.startsWith('image') ? 'image' : 'file';
  const pages = bytes && (costs.page != null || costs.file == null) && pdfPagesOf(bytes);
  if (pages) return pages * (costs.page ?? DEFAULT_COSTS.page);
  if (costs[kind] == null) onGuess?.(kind);
  return costs[kind] ?? DEFAULT_COSTS[kind];
}

function imageTokens([width, height]: ImageSize, detail: unknown): number {
  const squares = (side: number): number => Math.ceil(width / side) * Math.ceil(height / side);
  // With these details OpenAI first fits the image into 2,048 pixels. With any other it takes up to 30,000 patches.
  const maxPatches = detail === 'low' || detail === 'high' ? 4096 : 30_000;
  const claude = Math.min(squares(28), 4784);
  const openAIPatches = Math.ceil((Math.min(squares(32), maxPatches) * 6) / 5);
  const openAITiles = 85 + 170 * Math.min(squares(512), 8);
  const gemini = 1120;
  return Math.max(claude, openAIPatches, openAITiles, gemini);
}

/** The text in bytes, base64 or a data URL. Nothing for a link or a provider's id for a file, whose text is not here. */
function textOfMedia(data: unknown): string | undefined {
  try {
    if (inspectMedia(data)?.form === 'bytes') return new TextDecoder().decode(data as Uint8Array);
    const [, header, body] = /^(data:[^,]*,)?(.*)$/is.exec(String(data))!;
    if (header && !/;base64,$/i.test(header)) return body!.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
    const binary = atob(body!);
    return /[\x80-\xff]/.test(binary) ? textOfMedia(Uint8Array.from(binary, (byte) => byte.charCodeAt(0))) : binary;
  } catch {
    return undefined;
  }
}
