import { createReadStream } from 'node:fs';
import { encodingOf, notUnicode, tooLarge, unreadable } from './read-text.js';

/** The most bytes in one line. */
const MAX_LINE_SIZE = 64 * 2 ** 20;

/** One line of a file, or why it cannot be read. */
export interface Line {
  number: number;
  read(): string;
}

/** Reads a file, or standard input for `-`, a line at a time. A line that cannot be decoded does not harm the others. */
export async function* readLines(path: string, name: string): AsyncGenerator<Line> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let pieces: Buffer[] = [];
  let size = 0;
  let number = 0;
  const add = (piece: Buffer): void => {
    size += piece.length;
    if (size <= MAX_LINE_SIZE) pieces.push(piece);
  };
  const take = (): Line => {
    const [bytes, line] = [size > MAX_LINE_SIZE ? undefined : Buffer.concat(pieces), ++number];
    [pieces, size] = [[], 0];
    const read = (): string => {
      if (!bytes) throw tooLarge(name, MAX_LINE_SIZE, line);
      try {
        return decoder.decode(bytes);
      } catch {
        throw notUnicode(name, line, 1);
      }
    };
    return { number: line, read };
  };
  try {
    for await (const chunk of asUtf8(path === '-' ? process.stdin : createReadStream(path))) {
      let start = 0;
      for (let end = chunk.indexOf(10); end >= 0; start = end + 1, end = chunk.indexOf(10, start)) {
        add(chunk.subarray(start, end));
        yield take();
      }
      add(chunk.subarray(start));
    }
  } catch (error) {
    const isEncoding = (error as NodeJS.ErrnoException).code === 'ERR_ENCODING_INVALID_ENCODED_DATA';
    throw isEncoding ? notUnicode(name, number + 1, 1) : unreadable(path, error as NodeJS.ErrnoException);
  }
  if (size > 0) yield take();
}

async function* asUtf8(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of stream) {
    decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
    yield decoder.encoding === 'utf-8' ? chunk : Buffer.from(decoder.decode(chunk, { stream: true }));
  }
  decoder?.decode();
}
