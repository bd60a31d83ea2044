import { type FileBytes, latin1Of } from './file-bytes.js';
import { typeOfBytes } from './media-type.js';

/** An image's size in pixels. */
export type ImageSize = [width: number, height: number];

/** The size that the header of a PNG, JPEG, GIF or WebP states. Nothing for any other file, or for a broken header. */
export function imageSizeOf(bytes: FileBytes): ImageSize | undefined {
  const size = statedSize(bytes);
  return size?.every((side) => side > 0) ? size : undefined;
}

function statedSize(bytes: FileBytes): ImageSize | undefined {
  const start = latin1Of(bytes, 0, 16);
  switch (typeOfBytes(start)) {
    case 'image/png': {
      // Apple's tools put a chunk of their own before the header.
      const header = start.endsWith('CgBI') ? 28 : 12;
      if (latin1Of(bytes, header, header + 4) !== 'IHDR') return undefined;
      return [bigEndian(bytes, header + 4, 4), bigEndian(bytes, header + 8, 4)];
    }
    case 'image/gif':
      return [littleEndian(bytes, 6, 2), littleEndian(bytes, 8, 2)];
    case 'image/webp':
      return webpSize(bytes, start.slice(12));
    case 'image/jpeg':
      return jpegSize(bytes);
    default:
      return undefined;
  }
}

/** The first chunk says whether a WebP is lossy, lossless or extended, and each kind stores its size in its own way. */
function webpSize(bytes: FileBytes, chunk: string): ImageSize | undefined {
  if (chunk === 'VP8 ') return [littleEndian(bytes, 26, 2) & 0x3fff, littleEndian(bytes, 28, 2) & 0x3fff];
  if (chunk === 'VP8X') return [littleEndian(bytes, 24, 3) + 1, littleEndian(bytes, 27, 3) + 1];
  const bits = littleEndian(bytes, 21, 4);
  return chunk === 'VP8L' ? [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1] : undefined;
}

/** Steps from segment to segment until the frame's header, so that a thumbnail inside the metadata is passed over. */
function jpegSize(bytes: FileBytes): ImageSize | undefined {
  for (let at = 2; at < bytes.length; ) {
    const marker = bytes.at(at + 1);
    // Decoders skip padding and stray bytes between segments.
    if (bytes.at(at) !== 0xff || marker === 0xff || marker < 0xc0) at++;
    else if (marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker))
      return [bigEndian(bytes, at + 7, 2), bigEndian(bytes, at + 5, 2)];
    else at += 2 + bigEndian(bytes, at + 2, 2);
  }
  return undefined;
}

function bigEndian(bytes: FileBytes, offset: number, length: number): number {
  return length === 0 ? 0 : bigEndian(bytes, offset, length - 1) * 256 + bytes.at(offset + length - 1);
}

function littleEndian(bytes: FileBytes, offset: number, length: number): number {
  return length === 0 ? 0 : bytes.at(offset) + littleEndian(bytes, offset + 1, length - 1) * 256;
}
