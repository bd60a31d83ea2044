// Written by `promptree generate`. Edits will be lost.
/// <reference path="./imports.d.ts" />
import type { PromptLookup } from "promptree/core";

export declare const prompts: PromptLookup & {
  readonly mail: {
    readonly chat: typeof import("./chat.prompt.js").default;
  };
  /** Prose, holes, tags and constant parts. */
  readonly layout: typeof import("./layout.prompt.js").default;
  readonly plainNotes: typeof import("./plain-notes.prompt.js").default;
};
