// Written by `promptree generate`. Edits will be lost.
export default { indent: 2 };
