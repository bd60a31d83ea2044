// Written by `promptree generate`. Edits will be lost.
const value = JSON.parse("{\"words\":50}");
export default value;
const _0 = value["words"];
export { _0 as "words" };
