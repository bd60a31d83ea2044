// Written by `promptree generate`. Edits will be lost.
/// <reference path="./imports.d.ts" />
import type { PromptLookup } from "promptree/core";

export declare const prompts: PromptLookup & {
  readonly chat: typeof import("./chat.prompt.js").default;
  readonly plainNotes: typeof import("./plain-notes.prompt.js").default;
  /** Partials, plain tags, a reply's schema and lists that shrink. */
  readonly triage: typeof import("./triage.prompt.js").default;
};
