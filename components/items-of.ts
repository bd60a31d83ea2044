import { describeValue, PromptError } from 'promptree/primitives';

const MAX_ITEMS = 1_000_000;

/** The items of a list prop. A missing list is empty; a string or a lone object is a mistake worth a clear error. */
export function itemsOf<Item>(list: Iterable<Item> | null | undefined, prop: string): readonly Item[] {
  if (Array.isArray(list)) return list;
  if (list == null) return [];
  if (typeof list !== 'object' || !(Symbol.iterator in list))
    throw invalidProp(prop, `is ${describeValue(list)}, not a list`, 'Pass an array.');
  const items: Item[] = [];
  for (const item of list) {
    if (items.push(item) <= MAX_ITEMS) continue;
    throw new PromptError('limit', `\`${prop}\` yields more than ${MAX_ITEMS} items.`, {
      fix: 'Take only the first ones.',
    });
  }
  return items;
}

/** The error for a prop that a component cannot use. The renderer adds the place. */
export function invalidProp(prop: string, problem: string, fix: string): PromptError {
  return new PromptError('invalid-prop', `\`${prop}\` ${problem}.`, { fix });
}
