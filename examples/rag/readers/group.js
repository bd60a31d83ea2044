/** About 400 tokens of English: small enough that a budget can choose, and large enough to make sense alone. */
export const PASSAGE_LENGTH = 1600;

/** Puts neighbouring lines, paragraphs or rows into groups of a passage's length. None is split, however long. */
export function group(items, lengthOf = (item) => item.length) {
  const groups = [];
  let room = 0;
  for (const item of items) {
    if (groups.length === 0 || lengthOf(item) > room) {
      groups.push([]);
      room = PASSAGE_LENGTH;
    }
    groups.at(-1).push(item);
    room -= lengthOf(item);
  }
  return groups;
}
