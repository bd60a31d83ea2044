// Written by `promptree generate`. Edits will be lost.
import source from "./compiled/prompts/mail/chat.mdx.js";

export default source;
