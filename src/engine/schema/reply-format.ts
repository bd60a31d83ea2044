import type { JsonSchema } from '../../model/messages/messages.js';

/** The key of the schema as it was given. JSON and `structuredClone` leave a symbol out, and a spread keeps it. */
export const ORIGINAL_SCHEMA: unique symbol = Symbol.for('promptree.schema');

/** What `OutputFormat`, or else the prompt's `replySchema`, asks of the reply. It is for `parseReply`. */
export interface ReplyFormat<Schema = object | undefined> {
  /** As JSON Schema. */
  schema?: JsonSchema | undefined;
  /** The name of the tag that holds the answer. */
  tag?: string | undefined;
  [ORIGINAL_SCHEMA]?: Schema | undefined;
}
