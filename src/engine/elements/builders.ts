import type { ReactElement } from 'react';
import type { BlockShape, SectionShape } from '../../model/tree/node.js';
import { primitiveOf, type SectionControls } from '../react/primitive.js';
import { primitive } from './primitive-element.js';

/**
 * A section: a tag in the xml format, a heading in markdown.
 * Pass your component's props as `controls`, and it takes `id`, `when`, `priority` and the rest.
 */
export function section(controls: SectionControls, shape: SectionShape, content: unknown): ReactElement {
  return primitive({ kind: 'section', controls, shape, content });
}

/** A block of text, set off from its neighbours, whose printed content a function may wrap. */
export function block(shape: BlockShape, content: unknown): ReactElement {
  return primitive({ kind: 'block', shape, content });
}

/**
 * A markdown list of the `item`s inside it: numbered from `start`, or with bullets when that is undefined.
 * With `tight`, it follows the line before it with no blank line.
 */
export function list(
  start: number | undefined,
  content: unknown,
  { tight }: { tight?: boolean | undefined } = {},
): ReactElement {
  return primitive({ kind: 'list', start, tight, content });
}

/** A list item, or a task when `checked` is true or false. */
export function item(checked: boolean | undefined, content: unknown): ReactElement {
  return primitive({ kind: 'item', checked, content });
}

/** Items with a separator between those that print something. The separator can close no tag, unless it is `prose`. */
export function joined(separator: string | ReactElement, items: readonly unknown[]): ReactElement {
  if (typeof separator === 'string') return primitive({ kind: 'joined', separator, guarded: true, content: items });
  const { content } = primitiveOf(separator) as { content: string };
  return primitive({ kind: 'joined', separator: content, guarded: false, content: items });
}

/** Your component's own markup. Unlike a value it is never guarded, so it must not hold users' data. */
export function prose(text: string): ReactElement {
  return primitive({ kind: 'prose', content: text });
}

/** Content whose values print with no guards. */
export function raw(content: unknown): ReactElement {
  return primitive({ kind: 'raw', content });
}
