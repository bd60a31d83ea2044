import { PromptError } from '../../model/errors/prompt-error.js';

/** The text of a reply, in the pieces in which it arrives. */
export type ReplyChunks = Iterable<string> | AsyncIterable<string> | ReadableStream<string>;

/** One way to read and to cancel every kind of `ReplyChunks`. */
export interface ChunkSource {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }>;
  /** Lets go of the source, and cancels it unless it has ended. */
  close(): unknown;
}

const DECODE_BYTES = 'Decode the bytes first, as in `response.body.pipeThrough(new TextDecoderStream())`.';

/** Starts to read some chunks. A `ReadableStream` is read through its reader, since not every browser can iterate one. */
export function openChunks(chunks: ReplyChunks): ChunkSource {
  const given = Object(chunks);
  if (typeof given.getReader === 'function') {
    const reader: ReadableStreamDefaultReader<unknown> = given.getReader();
    return { next: () => reader.read(), close: () => reader.cancel().finally(() => reader.releaseLock()) };
  }
  const iterate = given[Symbol.asyncIterator] ?? given[Symbol.iterator];
  if (typeof iterate !== 'function' || ArrayBuffer.isView(chunks)) {
    const problem = '`streamReply` takes an iterable, an async iterable or a ReadableStream of strings.';
    const fix =
      'body' in given || ArrayBuffer.isView(chunks)
        ? DECODE_BYTES
        : "Pass the reply's text stream, such as `result.textStream`. Await a promise first.";
    throw new PromptError('invalid-option', problem, { fix });
  }
  const iterator = iterate.call(given);
  let hasEnded = false;
  const next = async (): Promise<IteratorResult<unknown>> => {
    const result = await iterator.next();
    hasEnded = result.done;
    return result;
  };
  return { next, close: () => hasEnded || iterator.return?.() };
}

/** A chunk's text. Anything but a string is the caller's mistake, and is not blamed on the reply. */
export function textOf(chunk: unknown): string {
  if (typeof chunk === 'string') return chunk;
  const isBytes = ArrayBuffer.isView(chunk) || chunk instanceof ArrayBuffer;
  const kind = isBytes ? 'bytes' : chunk == null ? String(chunk) : `this ${typeof chunk}`;
  const fix = isBytes
    ? DECODE_BYTES
    : "Pass only the text of each event, such as `event.choices[0]?.delta.content ?? ''`.";
  throw new PromptError('invalid-option', `\`streamReply\` takes chunks that are strings, and not ${kind}.`, { fix });
}
