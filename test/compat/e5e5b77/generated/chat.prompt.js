// Written by `promptree generate`. Edits will be lost.
import source from "./compiled/prompts/chat.mdx.js";
import options from "./options.js";

export default source.with(options);
