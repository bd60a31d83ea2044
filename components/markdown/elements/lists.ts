import { type BlockShape, block, defineComponent, item, list, prose } from 'promptree/primitives';
import { createElement, type ReactElement } from 'react';
import { ParagraphElement } from './blocks.js';
import { betweenBlocks, type ElementProps, elementsIn, inLine, markdownBlock } from './element.js';
import { footnote } from './footnotes.js';

/** Keeps the blank lines that a block asks for from reaching its neighbours. */
const CLOSE: BlockShape = { spacing: 'inline', contains: true, wrap: (content) => content };
const UNCHANGED: BlockShape = { wrap: (content) => content };
const BLANK: BlockShape = { spacing: 'inline', keepEmpty: true };

interface ListProps extends ElementProps {
  start?: number | string | undefined;
}

/** Makes `ul` or `ol`. */
export function listElement(name: 'ul' | 'ol'): (props: ListProps) => ReactElement {
  return defineComponent({ name }, (props: ListProps) => {
    const { children, start = 1, mdMarkup } = props;
    // Only an item's marker stands at the start of a line.
    const wrap = (content: string): string => {
      const text = content.replace(/(?<=^|\n)(-|\d+\.) (?=\n|$)/g, '$1');
      return mdMarkup ? text.replace(/(?<=(?:^|\n)\d*)[-.](?= |\n|$)/g, mdMarkup) : text;
    };
    const items = betweenBlocks(children, elementsIn(children).some(({ props }) => isLoose(props)) ? '\n\n' : '\n');
    // Another component for the items may start a line with a value, which must not be taken for a marker.
    const shape = elementsIn(children).every(({ type }) => type === ItemElement) ? { contains: true, wrap } : UNCHANGED;
    return markdownBlock(props, shape, list(name === 'ol' ? Number(start) : undefined, items));
  });
}

/** `li` */
export const ItemElement = /* @__PURE__ */ defineComponent({ name: 'li' }, (props: ElementProps): ReactElement => {
  const { id, children } = props;
  if (id?.startsWith('user-content-fn-')) return footnote(id, props);
  // One that was written empty still counts. One whose holes print nothing goes.
  if (!('children' in props)) return item(undefined, block(BLANK, null));
  if (![children].flat().includes('\n')) return item(undefined, inLine(children));
  return item(
    undefined,
    betweenBlocks(children, isLoose(props) ? '\n\n' : '\n', (run) => block(CLOSE, inLine(run))),
  );
});

/** `input`: the box of a task. */
export const InputElement = /* @__PURE__ */ defineComponent(
  { name: 'input' },
  (props: { type?: string | undefined; checked?: boolean | undefined }): ReactElement =>
    props.type === 'checkbox' ? prose(props.checked ? '[x]' : '[ ]') : createElement('input', props),
);

/** MDX puts an item's text in paragraphs only if blank lines part the list. */
function isLoose({ children }: ElementProps): boolean {
  return elementsIn(children).some(({ type }) => type === ParagraphElement);
}
