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

/** The other ways in which a file of one of those types may start. */
const RARE_STARTS = new Map([
  ['application/pdf', /%PDF-/],
  ['image/heic', /^.{4}ftyp/s],
  ['audio/wav', /^.{8}WAVE/s],
]);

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
 * says of a CSV file that it is Excel's. A name or a type that the bytes rule out is passed over. Nothing if none tells.
 */
export function mediaTypeOf(
  source: MediaSource,
  { names = [], type }: { names?: readonly (string | undefined)[]; type?: string | undefined } = {},
): string | undefined {
  const info = inspectMedia(source);
  const claims = [...names.map((name) => typeOfName(name ?? '')), specificType(type)];
  const claimed = claims.find(Boolean);
  // What follows the host, or `example.md` would be a file.
  if (info?.form === 'url') return claimed ?? typeOfName(String(source).replace(/^[^/]*\/\/[^/]*|[?#].*/gs, ''));
  if (info?.form !== 'bytes') return info?.mediaType ?? claimed;
  const bytes = ArrayBuffer.isView(source) ? source : new Uint8Array(source as ArrayBuffer);
  const start = String.fromCharCode(...bytes.subarray(0, 1024));
  return typeOfBytes(start) ?? claims.find((claim) => claim && couldBe(claim, start)) ?? typeOfContent(bytes);
}

/** Whether a file that starts with none of the signatures could still be of a type that has one. */
function couldBe(type: string, start: string): boolean {
  return RARE_STARTS.get(type)?.test(start) ?? !SIGNATURES.some(([, known]) => known === type);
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
