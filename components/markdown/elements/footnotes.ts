// GFM's footnotes reach components as the HTML that GitHub shows: a link in a `sup`, and a list in a `section`.
import { block, defineComponent } from 'promptree/primitives';
import { createElement, type ReactElement, type ReactNode } from 'react';
import { prefixLines } from '../../lines.js';
import { betweenBlocks, type ElementProps, elementsIn, markdownBlock } from './element.js';

/** The label in a footnote's id, or in a link to it. */
export function footnoteLabel(id: string): string {
  const label = id.replace(/^#?(?:user-content-)?fn-/, '').replace(/[\s<>[\]]/g, '-');
  try {
    return decodeURI(label).replace(/[\s<>[\]]/g, '-');
  } catch {
    // A lone `%` is the author's own.
    return label;
  }
}

/** A footnote's definition. */
export function footnote(id: string, props: ElementProps): ReactElement {
  const wrap = (content: string): string =>
    `[^${footnoteLabel(id)}]: ${prefixLines(content.trimEnd(), '    ').trimStart()}`;
  return markdownBlock(props, { contains: true, keepEmpty: true, wrap }, betweenBlocks(props.children, '\n'));
}

/** `sup` */
export const SupElement = /* @__PURE__ */ defineComponent({ name: 'sup' }, (props: ElementProps): ReactNode => {
  const isMark = elementsIn(props.children).some((child) => 'data-footnote-ref' in child.props);
  return isMark ? props.children : createElement('sup', props);
});

/** `section` */
export const SectionElement = /* @__PURE__ */ defineComponent(
  { name: 'section' },
  ({ children, ...props }: ElementProps): ReactElement => {
    const content = betweenBlocks(children, '\n') as ReactNode;
    return 'data-footnotes' in props ? block({}, content) : createElement('section', props, content);
  },
);
