// Written by `promptree generate`. Edits will be lost.
import type { PromptTemplate } from "promptree/core";

export type Data = {
  name: string;
  /** @default "warm" */
  tone?: string | undefined;
  nick?: string | undefined;
  on: boolean;
  tags: ReadonlyArray<string>;
  user: {
    city?: string | undefined;
  };
};

/** Prose, holes, tags and constant parts. */
declare const prompt: PromptTemplate<Data>;
export default prompt;
