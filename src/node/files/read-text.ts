import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { PromptError } from '../../model/errors/prompt-error.js';

/** Reads a text file that may hold at most `limit` bytes. */
export function readText(path: string, limit: number): string {
  let bytes: Uint8Array;
  let handle: number | undefined;
  try {
    handle = openSync(path, 'r');
    const stats = fstatSync(handle);
    if (stats.size > limit) throw tooLarge(path, limit);
    bytes = stats.isFile() ? readFileSync(handle) : readPipe(handle, path, limit);
  } catch (error) {
    throw error instanceof PromptError ? error : unreadable(path, error as NodeJS.ErrnoException);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
  return decodeText(bytes, path);
}

/** A pipe or a device has no size, and may have no end. */
function readPipe(handle: number, path: string, limit: number): Uint8Array {
  const chunks: Buffer[] = [];
  const buffer = Buffer.alloc(2 ** 16);
  for (let size = 0, read = readSync(handle, buffer); read > 0; read = readSync(handle, buffer)) {
    size += read;
    if (size > limit) throw tooLarge(path, limit);
    chunks.push(Buffer.from(buffer.subarray(0, read)));
  }
  return Buffer.concat(chunks);
}

/** The error for a file, or one line of it, that is over its size limit. */
export function tooLarge(path: string, limit: number, line?: number): PromptError {
  return new PromptError('limit', `The ${line ? 'line' : 'file'} is larger than ${limit / 2 ** 20} MiB.`, {
    fix: 'Split it, or load the data in your own code.',
    site: { file: { path }, line: line ?? 1, column: 1 },
  });
}

/** The error for a file that cannot be opened. */
export function unreadable(path: string, cause: NodeJS.ErrnoException): PromptError {
  if (cause.code !== 'ENOENT') {
    const reason = cause.code === 'EISDIR' ? 'it is a folder' : (cause.code ?? cause.message);
    return new PromptError('file', `Cannot read ${path}: ${reason}.`, {
      fix: 'Name a file that this process may read.',
      cause,
    });
  }
  const shipping = /\.mdx?$/.test(path)
    ? ' If it is missing only from a deployed build, import it instead (see docs/toolchains.md), or have it copied: in Next.js, with `outputFileTracingIncludes`.'
    : '';
  return new PromptError('file', `There is no file at ${path}.`, {
    fix: `Check the path; a relative one starts at the working folder.${shipping}`,
    cause,
  });
}

/** The encoding that a text's first bytes show. UTF-16 without a byte-order mark has a zero in every other byte. */
export function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0 && c !== 0 && !d)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b !== 0 && !c && d !== 0) ? 'utf-16be' : 'utf-8';
}

/** Decodes UTF-8 or UTF-16. Any other encoding is refused, as guessing a code page would change the text unseen. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  let bad: number;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    bad = text.indexOf('\0');
  } catch {
    text = new TextDecoder(encoding).decode(bytes);
    bad = text.indexOf('\ufffd');
  }
  if (bad < 0) return text;
  const lines = text.slice(0, bad).split('\n');
  throw notUnicode(path, lines.length, lines.at(-1)!.length + 1, text[bad] === '\0');
}

/** The error for bytes that are not the text that they should be. */
export function notUnicode(path: string, line: number, column: number, isBinary = false): PromptError {
  const cause = isBinary ? 'it may be binary, or UTF-32' : 'it may be in Windows-1252 or another legacy encoding';
  return new PromptError('encoding', `The file is not valid UTF-8 or UTF-16 text; ${cause}.`, {
    fix: 'Save it as UTF-8.',
    site: { file: { path }, line, column },
  });
}
