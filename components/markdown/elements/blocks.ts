import { type BlockShape, defineComponent } from 'promptree/primitives';
import { isValidElement, type ReactElement, type ReactNode } from 'react';
import { oneLine, prefixLines } from '../../lines.js';
import { betweenBlocks, type ElementProps, inLine, inTag, markdownBlock } from './element.js';

const QUOTE: BlockShape = { contains: true, keepEmpty: true, wrap: (content) => prefixLines(content, '> ') };

/** `p` */
export const ParagraphElement = /* @__PURE__ */ defineComponent(
  { name: 'p' },
  (props: ElementProps): ReactElement => markdownBlock(props, {}, inLine(props.children)),
);

/** Makes one of `h1` to `h6`. */
export function headingElement(level: number): (props: ElementProps) => ReactNode {
  const wrap = (content: string): string => '#'.repeat(level) + (content && ` ${oneLine(content)}`);
  const shape: BlockShape = { contains: true, keepEmpty: true, wrap };
  // The heading over the footnotes is added for screen readers, and nobody wrote it.
  return defineComponent({ name: `h${level}` }, (props: ElementProps) =>
    props.id === 'footnote-label' ? null : markdownBlock(props, shape, inLine(props.children)),
  );
}

/** `blockquote` */
export const QuoteElement = /* @__PURE__ */ defineComponent(
  { name: 'blockquote' },
  (props: ElementProps): ReactElement => markdownBlock(props, QUOTE, betweenBlocks(props.children, '\n')),
);

/** `hr` */
export const RuleElement = /* @__PURE__ */ defineComponent(
  { name: 'hr' },
  (props: ElementProps): ReactElement =>
    markdownBlock(props, { keepEmpty: true, wrap: () => props.mdMarkup ?? '---' }, null),
);

/** `wrapper`. MDX gives it the content as an element that has the wrapper's own props, and whose blocks only a call shows. */
export const WrapperElement = /* @__PURE__ */ defineComponent(
  { name: 'wrapper' },
  (props: { children?: ReactNode }): ReactNode => {
    const { children } = props;
    if (!isValidElement<object>(children) || typeof children.type !== 'function') return children;
    const { type, props: given } = children;
    if (type.prototype?.isReactComponent || !Object.keys(given).every((name) => name in props)) return children;
    const content = (type as (props: object) => unknown)(given);
    return (content instanceof Promise ? content.then(spaced) : spaced(content)) as ReactNode;
  },
);

function spaced(content: unknown): unknown {
  const isFragment = isValidElement<ElementProps>(content) && typeof content.type === 'symbol';
  return isFragment ? betweenBlocks(content.props.children, '\n') : inTag(content);
}
