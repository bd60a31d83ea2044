// The build copies what this file uses of fflate into it. fflate's main entry would import Node's own modules.
import { Unzlib } from 'fflate/browser';

/** Deflate expands at most 1,032 times, so a chunk of this size gives at most about 4 MB. */
const CHUNK = 4096;

/** What a zlib stream holds, in pieces. Stops once they are over `maxBytes`, or at the first fault in the stream. */
export function inflate(stream: Uint8Array, maxBytes: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const reader = new Unzlib((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let at = 0; at < stream.length && size <= maxBytes; at += CHUNK) reader.push(stream.subarray(at, at + CHUNK));
  } catch {
    // What came before the fault may hold all that the caller needs.
  }
  return pieces;
}
