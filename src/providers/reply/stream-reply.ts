import type { StandardSchema } from '../../model/schema/standard-schema.js';
import { openChunks, type ReplyChunks, textOf } from './chunk-source.js';
import { expectationOf } from './expectation.js';
import { LiveReply } from './live-reply.js';
import {
  checkOptionNames,
  type ParseReplyOptions,
  type PartialReply,
  parseReply,
  type TypedResult,
} from './parse-reply.js';
import { checkLength } from './refusal.js';
import { nextValue, sharedWith } from './shared-value.js';
import type { Written } from './written.js';

/** How a streamed reply is read. */
export type StreamReplyOptions = Pick<ParseReplyOptions, 'tag'>;

/**
 * Yields the value so far of a reply whenever that value changes. The last value is the one that `parseReply` gives for the
 * whole text, or else the stream throws `invalid-reply`. A yielded value is never edited, and stopping early cancels `chunks`.
 * @example for await (const ticket of streamReply(result.textStream, schema)) setTicket(ticket);
 */
export function streamReply<Input, Output>(
  chunks: ReplyChunks,
  schema: StandardSchema<Input, Output>,
  options?: StreamReplyOptions,
): AsyncGenerator<PartialReply<Input> | Output, Output, void>;
export function streamReply<Input, Output>(
  chunks: ReplyChunks,
  result: TypedResult<Input, Output>,
  options?: StreamReplyOptions,
): AsyncGenerator<PartialReply<Input> | Output, Output, void>;
export function streamReply<Value = unknown>(
  chunks: ReplyChunks,
  schema: object,
  options?: StreamReplyOptions,
): AsyncGenerator<PartialReply<Value>, Value, void>;
export function streamReply(
  chunks: ReplyChunks,
  schema: object,
  options: StreamReplyOptions = {},
): AsyncGenerator<unknown, unknown, void> {
  checkOptionNames(options, ['tag']);
  const live = new LiveReply(expectationOf(schema, options.tag));
  const source = openChunks(chunks);
  let isOpen = true;
  const close = async (): Promise<void> => {
    if (!isOpen) return;
    isOpen = false;
    try {
      await source.close();
    } catch {
      // A source that has failed cannot be cancelled, and its first error is already on its way to the caller.
    }
  };

  async function* read(): AsyncGenerator<unknown, unknown, void> {
    let text = '';
    let written: Written | undefined;
    let value: unknown;
    try {
      for (let next = await source.next(); isOpen && !next.done; next = await source.next()) {
        const chunk = textOf(next.value);
        text += chunk;
        checkLength(text.length);
        const soFar = live.read(chunk);
        if (!soFar) continue;
        const old = value;
        value = nextValue(soFar, written, old);
        written = soFar;
        if (!Object.is(value, old)) yield value;
      }
      if (!isOpen) return undefined;
    } finally {
      await close();
    }
    // Only the whole text can settle which value is the answer, and a validator wants all of that value.
    const answer = sharedWith(parseReply(text, schema, options), value);
    if (!written || !Object.is(answer, value)) yield answer;
    return answer;
  }

  // A generator runs no `finally` if it is stopped before its first step, nor while it waits for a chunk.
  const values = read();
  const stop = values.return.bind(values);
  values.return = async (result) => (await Promise.all([stop(result), close()]))[0];
  return values;
}
