// Written by `promptree generate`. Edits will be lost.
import source from "./compiled/prompts/notes.md.js";

export default source;
