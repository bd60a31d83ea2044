import { defineComponent, isPlainObject, item, list } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import { invalidProp, itemsOf } from '../items-of.js';
import type { Content, SectionProps } from '../props.js';

/** An item's content, a task, or an array that nests under the item before it. */
export type ListEntry = Content | { text: Content; checked: boolean } | readonly ListEntry[];

/** The props of `List`. */
export interface ListProps extends SectionProps {
  /** Each becomes an `Item`, before the children. */
  items?: Iterable<ListEntry> | null | undefined;
  ordered?: boolean | undefined;
  /** The first number of an ordered list. Default 1. */
  start?: number | undefined;
  /** Follows the line before it, such as `Rules:`, with no blank line. */
  tight?: boolean | undefined;
}

/** A list with bullets or numbers. Every line of an item stays inside it. */
export const List = /* @__PURE__ */ defineComponent(
  { name: 'List', props: { items: 'any', ordered: 'any', start: 'any', tight: 'any' } },
  (props: ListProps): ReactElement => {
    return controlled(props, () => {
      const { ordered, start = 1, tight } = props;
      if (!/^\d{1,8}$/.test(String(start))) throw invalidProp('start', `is ${start}`, 'Use a whole number, 0 or more.');
      const items = toItems(itemsOf(props.items, 'items'), ordered ? 1 : undefined);
      return list(ordered ? Number(start) : undefined, [items, props.children], { tight });
    });
  },
);

/** An item of a `List`, or a task when `checked` is true or false. A list inside it nests. */
export const Item = /* @__PURE__ */ defineComponent(
  { name: 'Item', props: { checked: 'any' } },
  (props: SectionProps & { checked?: boolean | undefined }): ReactElement =>
    controlled(props, () => item(props.checked == null ? undefined : Boolean(props.checked), props.children)),
);

function toItems(entries: readonly ListEntry[], start: number | undefined): ReactElement[] {
  const items: ReactElement[] = [];
  const isItem = (entry: unknown): entry is ReactElement => (entry as ReactElement | null)?.type === Item;
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    if (isItem(entry)) items.push(entry);
    else if (Array.isArray(entry)) items.push(item(undefined, list(start, toItems(entry, start))));
    else {
      const isTask = isPlainObject(entry) && typeof entry.checked === 'boolean' && 'text' in entry;
      const content: unknown[] = [isTask ? entry.text : entry];
      while (Array.isArray(entries[index + 1])) content.push(list(start, toItems(entries[++index] as [], start)));
      items.push(item(isTask ? (entry.checked as boolean) : undefined, content));
    }
  }
  return items;
}
