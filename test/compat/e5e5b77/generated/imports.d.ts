// Written by `promptree generate`. Edits will be lost.
declare module "*/chat.mdx" {
  const prompt: typeof import("./chat.prompt.js").default;
  export default prompt;
}

declare module "*/triage.mdx" {
  /** Partials, plain tags, a reply's schema and lists that shrink. */
  const prompt: typeof import("./triage.prompt.js").default;
  export default prompt;
}
