import { isUrl } from '../../model/messages/inspect-media.js';
import { specificType, typeOfBytes, typeOfName } from '../../model/messages/media-type.js';
import type { FilePart, ImagePart, MediaSource } from '../../model/messages/messages.js';
import { type Refuse, stringOption } from './api-rules.js';

/** Where an image or a file is, and what it is. The type is in lower case and has no parameters. */
export type Media =
  | { kind: 'url'; url: string; mediaType: string | undefined }
  | { kind: 'data'; base64: string; mediaType: string }
  | { kind: 'id'; id: string; mediaType: string | undefined };

const IMAGE_TYPES = ['image/jpeg', 'image/png', 'image/gif', 'image/webp'] as const;

/** The most arguments that are safe to spread into one call. */
const CHUNK = 0x8000;

/** Resolves a part's source. A file that was uploaded is known only to its `provider`. */
export function mediaOf(part: ImagePart | FilePart, provider: string | undefined, refuse: Refuse): Media {
  const source = part.type === 'image' ? part.image : part.data;
  const stated = specificType(part.mediaType);
  const named = part.type === 'file' ? typeOfName(part.filename ?? '') : undefined;
  for (const owner of ['openai', 'anthropic']) {
    const id = stringOption(part, owner, 'fileId');
    if (id === undefined) continue;
    if (owner === provider) return { kind: 'id', id, mediaType: stated };
    throw refuse(`the file ${id} was uploaded through ${owner}'s own API`, 'Give its URL or its bytes instead.');
  }
  const url = urlOf(source);
  if (url !== undefined && !/^data:/i.test(url)) {
    const isGeminis = !stated || url.startsWith('https://generativelanguage.googleapis.com/');
    if (provider !== 'google' && isGeminis && part.providerOptions?.google?.fileData) {
      throw refuse(`only Gemini reads ${url}`, 'Pass the bytes.');
    }
    if (!(provider === 'google' ? /^(https?|gs):/i : /^https?:/i).test(url)) {
      throw refuse(`it cannot fetch a ${url.slice(0, url.indexOf(':') + 1)} URL`, 'Pass the bytes, or an https: URL.');
    }
    return { kind: 'url', url, mediaType: stated ?? named ?? typeOfName(url.replace(/[?#].*/s, '')) };
  }
  const base64 = url === undefined ? toBase64(source as Exclude<MediaSource, URL>) : base64OfDataUrl(url);
  if (base64 === '' || base64.length % 4 !== 0 || /[^A-Za-z\d+/]/.test(base64.replace(/==?$/, ''))) {
    throw refuse('the data of an image or a file is not base64', 'Give an absolute URL, bytes or base64 text.');
  }
  const given = stated ?? specificType(url && /^data:([^,]*)/i.exec(url)?.[1]);
  const found = typeOfBytes(atob(base64.slice(0, 16)));
  // Providers check an image's type against its bytes, and file names often lie about it.
  const mediaType = (found?.startsWith('image/') ? found : undefined) ?? given ?? found ?? named;
  if (mediaType) return { kind: 'data', base64, mediaType };
  throw refuse('the type of an image or a file cannot be told from its bytes', 'Give it a `mediaType`.');
}

/** Whether a part is an image, which the AI SDK's UI messages store as a file. */
export function isImage(part: ImagePart | FilePart, media: Media): boolean {
  return part.type === 'image' || (media.mediaType ?? part.mediaType).startsWith('image/');
}

/** An image's type, if it is one of the four that OpenAI and Anthropic read. */
export function imageType(mediaType: string, refuse: Refuse): (typeof IMAGE_TYPES)[number] {
  const known = IMAGE_TYPES.find((type) => type === mediaType);
  if (known) return known;
  throw refuse(`it does not read images of type ${mediaType}`, 'Convert the image to PNG, JPEG, GIF or WebP.');
}

/** The text that base64 holds, as UTF-8. */
export function decodeText(base64: string, refuse: Refuse): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(
      Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
    );
  } catch {
    throw refuse('a text file is not UTF-8', 'Convert it to UTF-8.');
  }
}

function urlOf(source: MediaSource): string | undefined {
  return isUrl(source) ? String(source) : undefined;
}

function base64OfDataUrl(url: string): string {
  const start = url.indexOf(',') + 1;
  const data = url.slice(start);
  const unescaped = (text: string): string =>
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  if (/;base64,$/i.test(url.slice(0, start))) return toBase64(unescaped(data));
  return btoa(unescaped(toBinary(new TextEncoder().encode(data))));
}

/** Base64 text may be wrapped, unpadded or URL-safe, and providers take only the plain form. */
function toBase64(source: string | Uint8Array | ArrayBuffer): string {
  if (typeof source !== 'string') return btoa(toBinary(ArrayBuffer.isView(source) ? source : new Uint8Array(source)));
  const text = source.replace(/\s/g, '').replaceAll('-', '+').replaceAll('_', '/');
  return text.length % 4 > 1 ? text.padEnd(Math.ceil(text.length / 4) * 4, '=') : text;
}

function toBinary(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK) binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return binary;
}
