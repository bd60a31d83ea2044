// Written by `promptree generate`. Edits will be lost.
import type { PromptTemplate, StandardSchema } from "promptree/core";

export type Data = {
  name: string;
  query: string;
  count: number;
  found: ReadonlyArray<string>;
  log: string;
};

export type Reply = {
  queue: "repair" | "refund";
};

/** Partials, plain tags, a reply's schema and lists that shrink. */
declare const prompt: PromptTemplate<Data, StandardSchema<unknown, Reply>>;
export default prompt;
