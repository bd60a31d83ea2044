/** With fewer tokens than this, a part of a text tells the model nothing. */
export const LEAST_SHARE = 10;

/**
 * Divides tokens equally among items. An item that needs less than an equal part leaves the rest to the longer items.
 * `give` is called for each item, the shortest first, and returns the tokens that the item used.
 *
 * For example, 200 tokens for items of 500, 500 and 10 tokens: the last uses 10, and the other two get 95 each.
 */
export function shareEqually<Item>(
  items: readonly Item[],
  tokens: number,
  sizeOf: (item: Item) => number,
  give: (item: Item, share: number) => number,
): void {
  let left = tokens;
  items
    .toSorted((a, b) => (sizeOf(a) === sizeOf(b) ? 0 : sizeOf(a) - sizeOf(b)))
    .forEach((item, index) => {
      left -= give(item, Math.max(0, Math.floor(left / (items.length - index))));
    });
}
