// Reads what an image or a file costs from its bytes. Only the components that can hold media refer to this file, so a
// bundle without them has none of it. A render does not know its provider, so an image counts the highest cost that
// Anthropic, OpenAI and Google publish. docs/budgets.md lists the rules and their sources.
import { fileBytesOf } from '../../model/messages/file-bytes.js';
import { type ImageSize, imageSizeOf } from '../../model/messages/image-size.js';
import { inspectMedia } from '../../model/messages/inspect-media.js';
import type { MediaReader } from '../../model/messages/messages.js';
import { pdfPagesOf } from './pdf-pages.js';

/** Media types whose bytes a model reads as text. */
const TEXT_TYPE = /^text\/|^application\/(.*\+|x-)?((nd)?json|xml|ya?ml|csv|javascript|typescript|sql|toml)\b/i;

/** Finds the text of a text file, the tokens of an image, or the pages of a PDF. */
export const readMedia: MediaReader = (media, wantsPages) => {
  const source = media.image ?? media.data ?? media.url;
  const text = TEXT_TYPE.test(media.mediaType ?? '') ? textOfMedia(source) : undefined;
  if (text !== undefined) return { text };
  const bytes = fileBytesOf(source);
  const size = bytes && imageSizeOf(bytes);
  if (size) return { imageTokens: imageTokens(size, media.providerOptions?.openai?.imageDetail) };
  return { pages: bytes && wantsPages ? pdfPagesOf(bytes) : undefined };
};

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
