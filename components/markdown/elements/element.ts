import { type BlockShape, block, joined } from 'promptree/primitives';
import { cloneElement, isValidElement, type ReactElement, type ReactNode } from 'react';

/** The props that MDX gives a markdown element, as far as they are read. */
export interface ElementProps {
  children?: ReactNode;
  className?: string | undefined;
  id?: string | undefined;
  /** From promptree's own compiler: the marks that the author chose, such as `*` for a list. */
  mdMarkup?: string | undefined;
  /** From promptree's own compiler: the author left no blank line on one side of this block. */
  mdTight?: boolean | undefined;
}

/** A block of markdown, set off by a blank line unless its author left none. */
export function markdownBlock({ mdTight }: ElementProps, shape: BlockShape, content: unknown): ReactElement {
  return block({ ...shape, spacing: mdTight ? 'line' : 'paragraph' }, content);
}

/** The elements directly among some children. */
export function elementsIn<Props = ElementProps>(children: unknown): ReactElement<Props>[] {
  return [children].flat().filter((child) => isValidElement<Props>(child));
}

/** Whether an element has this class. */
export function hasClass({ className }: ElementProps, name: string): boolean {
  return typeof className === 'string' && className.split(/\s+/).includes(name);
}

/** The content of a line of text. A tag in it stays where it is, even inside a word, as in `H<sub>2</sub>O`. */
export function inLine(children: unknown): unknown {
  if (!Array.isArray(children)) return inTag(children);
  // A symbol marks the children that promptree's own compiler has laid out.
  const isLeft = Object.getOwnPropertySymbols(children).length > 0 || !children.some(isValidElement);
  return isLeft ? children : joined('', children.map(inTag));
}

/** Does the same inside a tag that holds text. */
export function inTag(node: unknown): unknown {
  if (!isValidElement<ElementProps>(node) || typeof node.type !== 'string') return node;
  const { children } = node.props;
  const all: unknown[] = Array.isArray(children) ? children : [children];
  const hasText = all.some((child) => typeof child === 'string' && child.trim());
  const inner = hasText ? [inLine(children)] : all.map(inTag);
  const isSame = hasText ? inner[0] === children : inner.every((child, index) => child === all[index]);
  return isSame ? node : cloneElement(node, undefined, ...(inner as ReactNode[]));
}

/**
 * Stock MDX puts a line break between blocks, as a string, which would print on top of the blocks' own spacing.
 * This puts `separator` in the place of those, and passes what stood between two of them through `each`.
 */
export function betweenBlocks(
  children: unknown,
  separator: string,
  each: (run: unknown) => unknown = (run) => run,
): unknown {
  if (!Array.isArray(children) || !children.includes('\n')) return children;
  const runs: unknown[][] = [[]];
  for (const child of children) {
    if (child === '\n') runs.push([]);
    else runs.at(-1)!.push(inTag(child));
  }
  // Frozen, as React has children that were written side by side.
  return joined(
    separator,
    runs.map((run) => each(Object.freeze(run))),
  );
}
