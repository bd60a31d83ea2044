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
  ['json', 'application/json'],
  ['wav', 'audio/wav'],
  ['mp3', 'audio/mpeg'],
  ['mp4', 'video/mp4'],
]);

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
