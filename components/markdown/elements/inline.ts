import { type BlockShape, block, defineComponent, prose } from 'promptree/primitives';
import type { ReactElement, ReactNode } from 'react';
import { oneLine } from '../../lines.js';
import { marked } from '../emphasis.js';
import { type ElementProps, inLine } from './element.js';
import { footnoteLabel } from './footnotes.js';
import { linkText } from './link-text.js';

/** Makes `em`, `strong` or `del`. */
export function emphasisElement(name: string, mark: string): (props: ElementProps) => ReactElement {
  return defineComponent({ name }, ({ mdMarkup = mark, children }: ElementProps) => marked(mdMarkup, inLine(children)));
}

/** `br`. MDX puts the line break itself after it. */
export const BreakElement = /* @__PURE__ */ defineComponent(
  { name: 'br' },
  ({ mdMarkup = '  ' }: ElementProps): ReactElement => prose(mdMarkup),
);

/** `span`, in which highlighters put each word of code. */
export const SpanElement = /* @__PURE__ */ defineComponent(
  { name: 'span' },
  ({ children }: ElementProps): ReactNode => children,
);

interface LinkProps extends ElementProps {
  href?: string | undefined;
  title?: string | undefined;
  'aria-hidden'?: unknown;
}

/** `a` */
export const LinkElement = /* @__PURE__ */ defineComponent({ name: 'a' }, (props: LinkProps): ReactNode => {
  const { href = '', title, mdMarkup, children } = props;
  // Plug-ins add these for a reader to click on: the way back from a footnote, and the anchor of a heading.
  if ('data-footnote-backref' in props || String(props['aria-hidden']) === 'true') return null;
  if ('data-footnote-ref' in props) return prose(`[^${footnoteLabel(href)}]`);
  const wrap = (text: string): string => {
    const isAddress = href.replace(/^(mailto:|http:\/\/(?=www\.))/, '') === text && /^(https?:\/\/|mailto:)/.test(href);
    if (isAddress && mdMarkup !== '[') return mdMarkup === '<' ? `<${text}>` : text;
    // Text that is all the author's keeps its line breaks.
    return `[${children instanceof String ? text : linkText(oneLine(text))}](${destination(href, title)})`;
  };
  return block({ spacing: 'inline', contains: true, keepEmpty: true, wrap }, inLine(children));
});

interface ImageProps {
  /** A bundler turns an imported image into an object. */
  src?: string | { src: string } | undefined;
  alt?: string | undefined;
  title?: string | undefined;
}

/** `img` */
export const ImageElement = /* @__PURE__ */ defineComponent(
  { name: 'img' },
  ({ src = '', alt = '', title }: ImageProps): ReactElement => {
    const text = oneLine(alt).replace(/[\\[\]`*]|(?<![\p{L}\p{N}])_|&(?=#?\w+;)/gu, '\\$&');
    const wrap: BlockShape['wrap'] = () => `![${text}](${destination(typeof src === 'string' ? src : src.src, title)})`;
    return block({ spacing: 'inline', keepEmpty: true, wrap }, null);
  },
);

/** What stands in a link's parentheses. Nothing in the address or the title can end them. */
function destination(href: string, title: string | undefined): string {
  const isBalanced = !/[()]/.test(href.replace(/\([^()]*\)/g, ''));
  const address = href
    .toWellFormed()
    .replace(/[\s\p{Cc}<>\\]/gu, encodeURIComponent)
    .replace(isBalanced ? /&(?=#?\w+;)/g : /[()]|&(?=#?\w+;)/g, '\\$&');
  return title ? `${address || '<>'} "${oneLine(title).replace(/["\\]|&(?=#?\w+;)/g, '\\$&')}"` : address;
}
