import type { Identifier, Node } from 'acorn';
import { childNodes, type SyntaxNode } from './syntax-tree.js';

/** How a name stands in its JavaScript, which decides what may be written in its place. */
export interface NamePosition {
  /** What it is the whole of: alone, as the start of a path or in double braces. A prop that takes text is a hole. */
  fills: 'hole' | 'prop' | 'template' | undefined;
  /** Whether it is both key and value, as in `{ name }`. */
  isShorthand: boolean;
}

/** A prop, by its name and its tag's. */
export interface PropName {
  name: string | undefined;
  tag: { name: string };
}

/** Finds how a name stands in `root`, which is the value of `prop` if that is given. */
export function positionOf(name: Identifier, root: Node, prop: PropName | undefined): NamePosition {
  const around: SyntaxNode[] = [];
  let node = root as SyntaxNode | undefined;
  while (node && node.type !== 'Identifier') {
    around.push(node);
    node = childNodes(node).find(({ start, end }) => start <= name.start && name.end <= end);
  }
  const [object, property] = [around.at(-2), around.at(-1)];
  const isShorthand = property?.type === 'Property' && property.shorthand;
  if (isShorthand && object?.type === 'ObjectExpression' && object.properties.length === 1) around.length -= 2;
  else while (around.at(-1)?.type === 'MemberExpression' && around.at(-1)!.start === name.start) around.pop();
  const [parent, attribute, tag] = around.toReversed() as { type: string; name?: { name?: string } }[];
  if (!parent) return { fills: kindOf(prop), isShorthand };
  if (parent.type !== 'JSXExpressionContainer')
    return { fills: parent.type === 'TemplateLiteral' ? 'template' : undefined, isShorthand };
  const inJsx =
    attribute?.type === 'JSXAttribute'
      ? { name: attribute.name?.name, tag: { name: tag?.name?.name ?? '' } }
      : undefined;
  return { fills: kindOf(inJsx), isShorthand };
}

/** In `<doc id={{id}}>` the double braces are a placeholder's, and in `attributes={{id}}` they make an object. */
function kindOf(prop: PropName | undefined): 'hole' | 'prop' {
  return !prop || /^[a-z][^.]*$/.test(prop.tag.name) || /^(?:id|title|name|when)$/.test(prop.name ?? '')
    ? 'hole'
    : 'prop';
}
