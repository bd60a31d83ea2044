import { type BlockShape, block, codeSpan, defineComponent, fence } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { type ElementProps, elementsIn, hasClass, markdownBlock } from './element.js';

const SPAN: BlockShape = { spacing: 'inline', code: true, contains: true, wrap: (content) => codeSpan(content) };
const DOUBLE_SPAN: BlockShape = { ...SPAN, wrap: (content) => codeSpan(content).replace(/^`(?!`).*/s, '`$&`') };
const INLINE_MATH: BlockShape = { spacing: 'inline', code: true, wrap: (content) => `$${content}$` };

/** `code`: a span, or a fence if its text ends in a line break, as that of a `pre` does whose component only passes it on. */
export const CodeElement = /* @__PURE__ */ defineComponent({ name: 'code' }, (props: ElementProps): ReactElement => {
  const { children } = props;
  const isText = typeof children === 'string' || children instanceof String;
  if (isText && children.endsWith('\n')) return codeBlock(props, props, children);
  return block(hasClass(props, 'math-inline') ? INLINE_MATH : props.mdMarkup === '``' ? DOUBLE_SPAN : SPAN, children);
});

/** `pre` */
export const PreElement = /* @__PURE__ */ defineComponent({ name: 'pre' }, (props: ElementProps): ReactElement => {
  const [code, other] = elementsIn(props.children);
  const isOurs = code?.type === CodeElement && !other;
  return codeBlock(props, code?.props ?? {}, isOurs ? code.props.children : props.children);
});

function codeBlock(outer: ElementProps, code: ElementProps, content: unknown): ReactElement {
  const classes = `${code.className} ${outer.className}`;
  // Some highlighters move the language from the class to this attribute.
  const language = /\blanguage-(\S+)/.exec(classes)?.[1] ?? (code as Record<string, unknown>)['data-language'];
  const info = [language, code.mdMarkup].filter(Boolean).join(' ');
  const wrap = (printed: string): string => {
    const text = printed.replace(/\n$/, '');
    return hasClass(code, 'math-display') && !text.includes('$$') ? `$$\n${text}\n$$` : fence(text, info);
  };
  return markdownBlock(outer, { code: true, keepEmpty: true, wrap }, content);
}
