// Written by `promptree generate`. Edits will be lost.
import type { PromptTemplate } from "promptree/core";

export type Data = {
  question: string;
  history: ReadonlyArray<any>;
  /** @default [] */
  notes?: ReadonlyArray<string> | undefined;
};

declare const prompt: PromptTemplate<Data>;
export default prompt;
