import { inspectMedia } from './inspect-media.js';
import type { MediaSource } from './messages.js';

const SIGNATURES: [start: RegExp, mediaType: string][] = [
  [/^\x89PNG/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^.{4}ftyphei[cx]/s, 'image/heic'],
  [/^RIFF.{4}WAVE/s, 'audio/wav'],
  [/^%PDF-/, 'application/pdf'],
];

const EXTENSIONS = new Map([
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['gif', 'image/gif'],
  ['webp', 'image/webp'],
  ['heic', 'image/heic'],
  ['svg', 'image/svg+xml'],
  ['pdf', 'application/pdf'],
  ['txt', 'text/plain'],
  ['md', 'text/markdown'],
  ['csv', 'text/csv'],
  ['html', 'text/html'],
  ['htm', 'text/html'],
  ['tsv', 'text/tab-separated-values'],
  ['docx', 'application/vnd.openxmlformats-officedocument.wordprocessingml.document'],
  ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  ['pptx', 'application/vnd.openxmlformats-officedocument.presentationml.presentation'],
  ['json', 'application/json'],
  ['wav', 'audio/wav'],
  ['mp3', 'audio/mpeg'],
  ['mp4', 'video/mp4'],
]);

/** Office files are ZIP archives, told apart by an entry in the list at their end. */
const OFFICE_ENTRIES = { 'word/document.xml': '.docx', 'xl/workbook.xml': '.xlsx', 'ppt/presentation.xml': '.pptx' };

/**
 * Works out what a file is. Its first bytes come before its `names`, and those before the `type` that it claims: Windows
 * says of a CSV file that it is Excel's. Nothing if none of them tells.
 */
export function mediaTypeOf(
  source: MediaSource,
  { names = [], type }: { names?: readonly (string | undefined)[]; type?: string | undefined } = {},
): string | undefined {
  const info = inspectMedia(source);
  const claimed = names.map((name) => typeOfName(name ?? '')).find(Boolean) ?? specificType(type);
  // What follows the host, or `example.md` would be a file.
  if (info?.form === 'url') return claimed ?? typeOfName(String(source).replace(/^[^/]*\/\/[^/]*|[?#].*/gs, ''));
  if (info?.form !== 'bytes') return info?.mediaType ?? claimed;
  const bytes = ArrayBuffer.isView(source) ? source : new Uint8Array(source as ArrayBuffer);
  return typeOfBytes(String.fromCharCode(...bytes.subarray(0, 12))) ?? claimed ?? typeOfContent(bytes);
}

function typeOfContent(bytes: Uint8Array): string | undefined {
  if (String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04') {
    const end = new TextDecoder().decode(bytes.subarray(-0x10000));
    return typeOfName(Object.entries(OFFICE_ENTRIES).find(([entry]) => end.includes(entry))?.[1] ?? '');
  }
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return /[^\P{Cc}\t-\r]/u.test(text) ? undefined : 'text/plain';
  } catch {
    return undefined;
  }
}

/** A media type without its parameters, or nothing for one that says too little, such as `image/*`. */
export function specificType(mediaType: string | undefined): string | undefined {
  const type = mediaType?.replace(/;.*/s, '').trim().toLowerCase();
  return !type || type.endsWith('/*') || type === 'application/octet-stream' ? undefined : type;
}

/** The media type that a file's first bytes show, given as one character for each byte. */
export function typeOfBytes(start: string): string | undefined {
  return SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
}

/** The media type that the extension of a name or a path suggests. */
export function typeOfName(name: string): string | undefined {
  return EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '');
}

/** A name for a file that has none, for an API that insists on one. */
export function nameForType(mediaType: string): string {
  const extension = [...EXTENSIONS].find(([, type]) => type === mediaType)?.[0];
  return extension ? `attachment.${extension}` : 'attachment';
}
