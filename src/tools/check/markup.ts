import type { Expression } from 'acorn';
import { boundNames } from '../../compile/bound-names.js';
import { isComponentName } from '../../compile/read-tag.js';
import type { Source } from '../../compile/source.js';
import { childNodes, type JsxAttribute, type JsxElement, type SyntaxNode } from '../../compile/syntax-tree.js';
import type { Attribute, Content } from '../../compile/tokens.js';

/** A prop. With no name it is a spread; with neither text nor expression it is a bare name. */
export interface Prop {
  name: string | undefined;
  start: number;
  text?: string | undefined;
  expression?: Expression | undefined;
}

/** An element, whether it was written in prose or in JavaScript. */
export interface Element {
  name: string;
  start: number;
  isComponent: boolean;
  props: Prop[];
  children: Markup[];
}

/** What the checks read: elements, expressions, and strings for text that is not blank. */
export type Markup = Element | Expression | string;

/** Whether a piece of markup is an element. */
export function isElement(markup: Markup): markup is Element {
  return typeof markup === 'object' && 'isComponent' in markup;
}

/** An element's prop of that name. */
export function propOf({ props }: Element, name: string): Prop | undefined {
  return props.findLast((prop) => prop.name === name);
}

/** The names that an element binds in its children. */
export function boundBy(element: Element): string[] | undefined {
  return boundNames(element.name, element.props);
}

/** Several checks read the same content, after each key that is typed in an editor. */
const markupOf = new WeakMap<readonly Content[], readonly Markup[]>();

/** The markup in a stretch of prose. An author's own tags are text, and the expressions in their attributes. */
export function fromContent(source: Source, content: readonly Content[]): readonly Markup[] {
  return markupOf.get(content) ?? markupOf.set(content, toMarkup(source, content)).get(content)!;
}

function toMarkup(source: Source, content: readonly Content[]): Markup[] {
  const expressionsIn = ({ expression, holes = [] }: Attribute): Expression[] =>
    expression ? [expression] : holes.flatMap((hole) => (hole.expression.type === 'Identifier' ? [] : hole.expression));
  return content.flatMap((token): Markup | Markup[] => {
    if (token.type === 'hole') return token.expression;
    if (token.type === 'comment' || token.type === 'statement') return [];
    if (token.type === 'element') {
      const { name, start, attributes } = token.tag;
      const children = toMarkup(source, token.children);
      return { name, start, isComponent: name !== '' && isComponentName(name), props: attributes, children };
    }
    const text = source.text.slice(token.start, token.end);
    return token.type === 'tag' ? [text, ...token.attributes.flatMap(expressionsIn)] : text.trim() ? text : [];
  });
}

/** The element that JSX in an expression is. */
export function fromJsx(source: Source, node: JsxElement): Element {
  const textOf = ({ start, end }: { start: number; end: number }): string => source.text.slice(start, end);
  const toProp = (attribute: JsxAttribute): Prop => {
    const { start } = attribute;
    if (attribute.type === 'JSXSpreadAttribute') return { name: undefined, start, expression: attribute.argument };
    const { value } = attribute;
    const name = textOf(attribute.name);
    if (value?.type === 'Literal') return { name, start, text: textOf(value).slice(1, -1) };
    const inner = value?.type === 'JSXExpressionContainer' ? value.expression : value;
    return { name, start, expression: inner?.type === 'JSXEmptyExpression' ? undefined : (inner as Expression) };
  };
  const name = node.openingElement ? textOf(node.openingElement.name) : '';
  const children = node.children.flatMap((child): Markup | Markup[] => {
    if (child.type === 'JSXText') return textOf(child).trim() || [];
    if (child.type !== 'JSXExpressionContainer') return fromJsx(source, child);
    return child.expression.type === 'JSXEmptyExpression' ? [] : child.expression;
  });
  const props = node.openingElement?.attributes.map(toProp) ?? [];
  const isComponent = name !== '' && isComponentName(name) && !source.plainTags.has(name);
  return { name, start: node.start, isComponent, props, children };
}

/** Every element in some markup or JavaScript, at any depth. */
export function elementsIn(source: Source, roots: readonly (Markup | SyntaxNode)[]): Element[] {
  const elements: Element[] = [];
  const queue = [...roots];
  for (const one of queue) {
    if (typeof one === 'string') continue;
    const element = 'isComponent' in one ? one : isJsx(one) && fromJsx(source, one);
    if (element) elements.push(element);
    const inner = element
      ? [...element.props.flatMap(({ expression }) => expression ?? []), ...element.children]
      : childNodes(one as SyntaxNode);
    for (const child of inner) queue.push(child);
  }
  return elements;
}

/** Whether a node of JavaScript is JSX. */
export function isJsx(node: { type: string }): node is JsxElement {
  return node.type === 'JSXElement' || node.type === 'JSXFragment';
}
