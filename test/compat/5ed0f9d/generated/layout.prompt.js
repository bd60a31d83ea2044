// Written by `promptree generate`. Edits will be lost.
import source from "./compiled/prompts/layout.mdx.js";

export default source;
