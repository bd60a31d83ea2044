// Written by `promptree generate`. Edits will be lost.
declare module "*/chat.mdx" {
  const prompt: typeof import("./chat.prompt.js").default;
  export default prompt;
}

declare module "*/layout.mdx" {
  /** Prose, holes, tags and constant parts. */
  const prompt: typeof import("./layout.prompt.js").default;
  export default prompt;
}
