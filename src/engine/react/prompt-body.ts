import type { Components } from '../../model/options/options.js';
import type { StandardSchema } from '../../model/schema/standard-schema.js';
import type { Site } from '../../model/tree/site.js';
import type { SectionControls } from './primitive.js';

/** What a prompt is made of, whether it was compiled from a file or defined in code. */
export interface PromptBody {
  name: string;
  /** The front matter. */
  meta: Readonly<Record<string, unknown>>;
  schema: StandardSchema | undefined;
  replySchema?: object | undefined;
  /** Of its source and the user's files that it imports. A prompt that is defined in code has none. */
  hash?: string | undefined;
  /** Where to point an error that is about the prompt as a whole. */
  site: Site | undefined;
  /** The section ids that its source spells out. One that ends in `*` is a prefix. */
  ids: readonly string[];
  /** The components that it may render, whose own sections it may therefore have. `sets` is as for `bind`. */
  components(sets: readonly (Components | undefined)[]): readonly unknown[];
  /** Set when it runs code that the compiler has not seen, which may make any section. */
  runsOtherCode?: boolean | undefined;
  /** For each control such as `when`, whether the source reads that field of its data, where the compiler could tell. */
  reads?: Partial<Record<keyof SectionControls, boolean>> | undefined;
  /** Looks its components up, in the first set that has each, and returns the function from data to elements. */
  bind(sets: readonly (Components | undefined)[]): (data: unknown) => unknown;
}

/** Holds the body on a prompt. */
export const BODY: unique symbol = Symbol.for('promptree.body');

/** The body of a loaded or defined prompt; nothing for any other value. */
export function bodyOf(value: unknown): PromptBody | undefined {
  return typeof value === 'function' && BODY in value ? (value[BODY] as PromptBody) : undefined;
}
