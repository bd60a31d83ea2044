import { inspectMedia } from './inspect-media.js';

/** A file's bytes, decoded one at a time, so that reading its header costs the same however large the file is. */
export interface FileBytes {
  /** At least the number of bytes. Base64's padding and line breaks make it a little more. */
  length: number;
  /** The byte at an offset, or 0 past the end. */
  at(offset: number): number;
}

const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** How much of a text is searched for the end of a data URL's header, for line breaks and for percent escapes. */
const HEAD = 1000;

/** The bytes of an image or a file that is given as bytes, base64 or a data URL. Nothing for any other URL. */
export function fileBytesOf(source: unknown): FileBytes | undefined {
  const form = inspectMedia(source)?.form;
  if (form === 'bytes') {
    const bytes = ArrayBuffer.isView(source) ? (source as Uint8Array) : new Uint8Array(source as ArrayBuffer);
    return { length: bytes.length, at: (offset) => bytes[offset] ?? 0 };
  }
  if (form === 'text') return base64Bytes(source as string);
  if (form !== 'data-url') return undefined;
  const url = String(source);
  const start = url.indexOf(',') + 1;
  const isBase64 = /;base64,$/i.test(url.slice(0, start));
  let body = url.slice(start);
  if (!isBase64 || body.slice(0, HEAD).includes('%'))
    body = body.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return isBase64 ? base64Bytes(body) : { length: body.length, at: (offset) => body.charCodeAt(offset) & 0xff };
}

/** Some bytes as text, with one character for each. */
export function latin1Of(bytes: FileBytes, start = 0, end = bytes.length): string {
  let text = '';
  for (let from = start; from < end; from += 0x2000) {
    const codes = new Uint8Array(Math.min(0x2000, end - from));
    for (let index = 0; index < codes.length; index++) codes[index] = bytes.at(from + index);
    // Spreading the codes would be several times slower.
    text += Reflect.apply(String.fromCharCode, undefined, codes);
  }
  return text;
}

let digitValues: Uint8Array | undefined;

/** Base64 may be URL-safe, unpadded, or wrapped into lines of one width. */
function base64Bytes(given: string): FileBytes {
  digitValues ??= Uint8Array.from({ length: 128 }, (_, code) =>
    Math.max(0, BASE64_DIGITS.indexOf(String.fromCharCode(code).replace('-', '+').replace('_', '/'))),
  );
  const values = digitValues;
  const text = given.trim();
  const lineBreak = /\s+/.exec(text.slice(0, HEAD));
  const digitAt = (index: number): number =>
    values[text.charCodeAt(lineBreak ? index + Math.floor(index / lineBreak.index) * lineBreak[0].length : index)] ?? 0;
  return {
    length: Math.floor((text.length * 3) / 4),
    at(offset) {
      // Four digits of six bits hold three bytes, so each byte lies across two digits.
      const place = offset % 3;
      const index = ((offset - place) / 3) * 4 + place;
      return ((digitAt(index) << (2 + 2 * place)) | (digitAt(index + 1) >> (4 - 2 * place))) & 0xff;
    },
  };
}
