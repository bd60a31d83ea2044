import { decodeHTMLStrict } from 'entities/decode';
import { type Code, commaSeparated, literal } from './code.js';
import { checkedAttribute, watched } from './generate-checks.js';
import { type Children, generateElement, type Prop } from './generate-element.js';
import { generateChild, generateProp, type PropSyntax } from './generate-expression.js';
import type { Bindings, Generator } from './generator.js';
import { isComponentName } from './read-tag.js';
import { awaits, type JsxAttribute, type JsxElement } from './syntax-tree.js';

/** JSX inside braces or an export. It follows the rules of a `.tsx` file, apart from plain paths, `when` and `Each`. */
export function generateJsx(generator: Generator, node: JsxElement, bindings: Bindings): Code {
  const opening = node.openingElement;
  const name = opening ? generator.source.text.slice(opening.name.start, opening.name.end) : '';
  const tag = { name, start: node.start };
  const before = generator.unwatched.length;
  const props = opening?.attributes.map((attribute) => generateAttribute(generator, attribute, tag, bindings)) ?? [];
  const children = (inner: Bindings): Children | undefined => generateChildren(generator, node, inner);
  return watched(generator, before, [node], generateElement(generator, { ...tag, props, children }, bindings));
}

function generateAttribute(
  generator: Generator,
  attribute: JsxAttribute,
  tag: PropSyntax['tag'],
  bindings: Bindings,
): Prop {
  if (attribute.type === 'JSXSpreadAttribute')
    return {
      name: undefined,
      code: generateProp(generator, { name: undefined, expression: attribute.argument, tag }, bindings),
    };
  const { text: source } = generator.source;
  const name = source.slice(attribute.name.start, attribute.name.end);
  const { value } = attribute;
  if (value === null) return { name, code: 'true' };
  if (value.type === 'Literal') {
    const text = decodeHTMLStrict(source.slice(value.start + 1, value.end - 1));
    return { name, code: literal(text), text };
  }
  if (value.type !== 'JSXExpressionContainer') return { name, code: generateJsx(generator, value, bindings) };
  const { expression } = value;
  if (expression.type === 'JSXEmptyExpression') return { name, code: 'undefined' };
  const code = generateProp(generator, { name, expression, tag }, bindings);
  const isTag = !isComponentName(tag.name) && !bindings.has(tag.name.split('.')[0]!);
  return { name, expression, code: isTag ? checkedAttribute(generator, name, expression, code, tag.start) : code };
}

function generateChildren(generator: Generator, node: JsxElement, bindings: Bindings): Children | undefined {
  const children = node.children.flatMap((child): Code[] => {
    if (child.type === 'JSXText') {
      const text = collapse(generator.source.text.slice(child.start, child.end));
      return text ? [literal(decodeHTMLStrict(text))] : [];
    }
    if (child.type !== 'JSXExpressionContainer') return [generateJsx(generator, child, bindings)];
    return child.expression.type === 'JSXEmptyExpression' ? [] : [generateChild(generator, child.expression, bindings)];
  });
  if (children.length === 0) return undefined;
  const list = ['[', commaSeparated(children), ']'];
  // As in React, frozen children were written side by side, and are no list whose strings run together by mistake.
  const mayRunTogether = node.children.every(
    (child) => child.type === 'JSXExpressionContainer' || child.type === 'JSXText',
  );
  return {
    code: children.length === 1 ? children[0]! : mayRunTogether ? ['_pt.sideBySide(', list, ')'] : list,
    awaits: node.children.some(awaits),
  };
}

/** JSX's rule for text: lines are trimmed where they break, and joined by a space. */
function collapse(text: string): string {
  const lines = text.split('\n');
  const trimmed = lines.map((line, index) => {
    const start = index === 0 ? line : line.replace(/^[ \t]+/, '');
    return index === lines.length - 1 ? start : start.replace(/(?<![ \t])[ \t]+$/, '');
  });
  return trimmed.filter(Boolean).join(' ');
}
