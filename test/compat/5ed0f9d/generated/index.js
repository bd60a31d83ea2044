// Written by `promptree generate`. Edits will be lost.
import { promptRegistry } from "promptree/core";
import p0 from "./chat.prompt.js";
import p1 from "./layout.prompt.js";
import p2 from "./plain-notes.prompt.js";

export const prompts = promptRegistry([p0, p1, p2]);
