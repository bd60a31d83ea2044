import { defineComponent, describeValue, joined, type SectionControls } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import { invalidProp, itemsOf } from '../items-of.js';
import type { Content } from '../props.js';

/** The props of `Each`. */
export interface EachProps<Item> extends SectionControls {
  items: Iterable<Item> | null | undefined;
  /** In an `.mdx` file, the name that the children know the item by: `"doc"`, or `"doc, index"`. */
  as?: string | undefined;
  /** What goes between items. By default each starts a new line. */
  separator?: string | undefined;
  /** What prints when there are no items. */
  empty?: Content;
  children: (item: Item, index: number) => unknown;
}

/** Repeats its children for each item. In TSX, its child is a function of the item and its index. */
export const Each = /* @__PURE__ */ defineComponent(
  { name: 'Each', props: { items: 'any', as: 'text', separator: 'text', empty: 'any' } },
  <Item>(props: EachProps<Item>): ReactElement => {
    return controlled(props, () => {
      const { children, separator = '\n' } = props;
      if (typeof children !== 'function') {
        const fix = 'In an .mdx file, name the item with as="item". In TSX, write {(item) => …}.';
        throw invalidProp('children', 'is not a function of the item', fix);
      }
      if (typeof separator !== 'string' && !((separator as unknown) instanceof String))
        throw invalidProp('separator', `is ${describeValue(separator)}`, 'Pass a string, as in separator=", ".');
      const items = itemsOf(props.items, 'items');
      return joined(separator, items.length ? items.map((item, index) => children(item, index)) : [props.empty]);
    });
  },
);
