// Written by `promptree generate`. Edits will be lost.
import type { PromptTemplate } from "promptree/core";

export type Data = { [key: string]: any };

declare const prompt: PromptTemplate<Data>;
export default prompt;
