import { type BlockShape, block, codeSpan, defineComponent, fence } from 'promptree/primitives';
import { isValidElement, type ReactElement } from 'react';
import { type ElementProps, elementsIn, hasClass, markdownBlock } from './element.js';

/** Where the compiler leaves the words after a fence's language, if `code` is overridden. */
const MARKUP = /* @__PURE__ */ Symbol.for('promptree.markup');
const SPAN: BlockShape = { spacing: 'inline', code: true, contains: true, wrap: (content) => codeSpan(content) };
const DOUBLE_SPAN: BlockShape = { ...SPAN, wrap: (content) => codeSpan(content).replace(/^`(?!`).*/s, '`$&`') };
const INLINE_MATH: BlockShape = { spacing: 'inline', code: true, wrap: (content) => `$${content}$` };

/** `code`: a span, or a fence if its text ends in a line break, as that of a `pre` does whose component only passes it on. */
export const CodeElement = /* @__PURE__ */ defineComponent({ name: 'code' }, (props: ElementProps): ReactElement => {
  const { children } = props;
  const isHighlighted = /\blanguage-(?!math\b)/.test(`${props.className}`) && elementsIn(children).length > 0;
  if (textIn(children).endsWith('\n') || isHighlighted || hasClass(props, 'math-display'))
    return codeBlock(props, props, children);
  return block(hasClass(props, 'math-inline') ? INLINE_MATH : props.mdMarkup === '``' ? DOUBLE_SPAN : SPAN, children);
});

/** `pre` */
export const PreElement = /* @__PURE__ */ defineComponent({ name: 'pre' }, (props: ElementProps): ReactElement => {
  const [code, other] = elementsIn(props.children);
  const isOurs = code?.type === CodeElement && !other;
  if (isOurs) return codeBlock(props, code.props, code.props.children);
  return codeBlock(props, code?.props ?? {}, props.children, code && textIn(props.children));
});

function textIn(node: unknown): string {
  if (typeof node === 'string' || node instanceof String) return String(node);
  if (Array.isArray(node)) return node.map(textIn).join('');
  return isValidElement<ElementProps>(node) ? textIn(node.props.children) : '';
}

/** Whether a component has fenced some code already. Its fence is a line that the code itself cannot hold. */
function isFenced(printed: string, code: string): boolean {
  const marks = printed.match(/^(?:`{3,}|\$\$)$/gm) ?? [];
  return code !== '' && marks.some((mark) => !code.includes(mark));
}

/** `given` is the code's text, if it prints through a component that is not ours. */
function codeBlock(outer: ElementProps, code: ElementProps, content: unknown, given = ''): ReactElement {
  const classes = `${code.className} ${outer.className}`;
  // Some highlighters move the language from the class to this attribute.
  const language = /\blanguage-(\S+)/.exec(classes)?.[1] ?? (code as Record<string, unknown>)['data-language'];
  const words = String(code.mdMarkup ?? (code as Record<symbol, unknown>)[MARKUP] ?? '');
  // `fence` escapes every `<` in a language, which may be data. The words are the author's, as in title="List<T>".
  const asWritten = words
    .replace(/[\s`]+/g, ' ')
    .replace(/<(?=\s*\/)/g, '&lt;')
    .trim();
  const withWords = (opening: string): string => [opening, asWritten].filter(Boolean).join(language ? ' ' : '');
  const wrap = (printed: string): string => {
    const text = printed.replace(/\n$/, '');
    if (isFenced(text, given)) return text;
    return hasClass(code, 'math-display') && !text.includes('$$')
      ? `$$\n${text}\n$$`
      : fence(text, String(language ?? '')).replace(/^.*/, withWords);
  };
  return markdownBlock(outer, { code: true, keepEmpty: true, wrap }, content);
}
