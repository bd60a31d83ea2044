// Node 20's own TextDecoder reads windows-1252 as Latin-1, which loses the euro sign and curly quotes.
import { getBOMEncoding, normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding.js';
import { UnreadableFile } from './unreadable-file.js';

/**
 * The text of a file, with `\n` for its line breaks. It is read as its byte-order mark says, or else as UTF-8, or else
 * in the `encoding` that was stated. A code page is never guessed, as a wrong guess would change the text unseen.
 */
export function decode(bytes, encoding) {
  if (encoding !== undefined && !normalizeEncoding(encoding))
    throw new UnreadableFile(`There is no encoding named "${encoding}". Give one such as windows-1252.`);
  const marked = getBOMEncoding(bytes);
  const candidates = marked ? [marked] : ['utf-8', encoding ?? []].flat();
  for (const candidate of candidates) {
    const text = attempt(bytes, candidate);
    // UTF-16 with no mark, and much that is no text at all, is valid UTF-8 that is full of these.
    if (text !== undefined && !text.includes('\0')) return text.replace(/\r\n?/g, '\n');
  }
  const line = new TextDecoder(candidates[0])
    .decode(bytes)
    .split(/\r\n?|\n/)
    .findIndex((text) => text.includes('\ufffd') || text.includes('\0'));
  throw new UnreadableFile(
    `Line ${line + 1} is not ${candidates.join(' or ')} text. Save it as UTF-8, or give its \`encoding\`, such as windows-1252.`,
  );
}

function attempt(bytes, encoding) {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
