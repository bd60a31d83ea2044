import type { AnyNode } from 'acorn';
import type { Document } from '../../../compile/parse.js';
import type { Span } from '../../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../../compile/syntax-tree.js';
import type { TagToken } from '../../../compile/tokens.js';
import { MAX_NESTING } from '../../../model/tree/limits.js';
import { type Element, fromJsx, isJsx } from '../../check/markup.js';
import { bodyScope, type Scope, scopeInside, scopeOfFunction } from './scope.js';

/** The thing at a place in a prompt that an editor can say something about. The span is that of its name or text. */
export type Target = Span & { name: string } & (
    | { kind: 'component' }
    | { kind: 'prop'; element: Element }
    /** Inside the quotes of the prop `name`. */
    | { kind: 'prop-text'; element: Element }
    /** The path that a statement imports. */
    | { kind: 'specifier' }
    /** A name in JavaScript. With a `holder`, it follows that and a dot. */
    | { kind: 'name'; holder: AnyNode | undefined; scope: Scope }
  );

/** What stands at an offset, or ends there. */
export function targetAt(document: Document, offset: number): Target | undefined {
  const { source, tokens } = document;
  let depth = 0;
  const holds = ({ start, end }: Span): boolean => start <= offset && offset <= end;

  const inTag = (element: Element, nameStart: number, scope: Scope): Target | undefined => {
    const { name, isComponent, props } = element;
    const span = { start: nameStart, end: nameStart + name.length };
    if (holds(span)) return isComponent ? { kind: 'component', name, ...span } : undefined;
    const prop = props.findLast(({ start }) => start <= offset);
    if (prop?.expression && holds(prop.expression)) return inCode(prop.expression, undefined, scope);
    if (prop?.name === undefined || !isComponent) return undefined;
    const key = { start: prop.start, end: prop.start + prop.name.length };
    if (holds(key)) return { kind: 'prop', name: prop.name, element, ...key };
    const start = key.end + (source.match(/\s*=\s*['"]/y, key.end)?.[0].length ?? 0);
    const text = { start, end: start + (prop.text?.length ?? -1) };
    return holds(text) ? { kind: 'prop-text', name: prop.name, element, ...text } : undefined;
  };

  const inCode = (node: SyntaxNode, parent: SyntaxNode | undefined, outer: Scope): Target | undefined => {
    const { start, end } = node;
    if (++depth > MAX_NESTING) return undefined;
    if (node.type === 'Identifier') {
      const isMember = parent?.type === 'MemberExpression' && parent.property === node && !parent.computed;
      return { kind: 'name', name: node.name, start, end, holder: isMember ? parent.object : undefined, scope: outer };
    }
    if (node.type === 'Literal' && parent && 'source' in parent && parent.source === node)
      return { kind: 'specifier', name: String(node.value), start: start + 1, end: end - 1 };
    if (isJsx(node)) {
      const element = fromJsx(source, node);
      const child = node.children.findLast(holds);
      if (child && child.start < offset && offset < child.end)
        return inCode(child as SyntaxNode, node, scopeInside(element, outer));
      const closing = node.children.length > 0 ? node.children.at(-1)!.end : Infinity;
      return inTag(element, offset > closing ? closing + 2 : start + 1, outer);
    }
    const scope = 'params' in node ? scopeOfFunction(node.params, parent as AnyNode, outer) : withLocals(node, outer);
    const child = childNodes(node).findLast(holds);
    return child && inCode(child, node, scope);
  };

  const token = tokens.findLast((one) => one.type !== 'text' && holds(one));
  if (token?.type === 'statement') return inCode(token.program, undefined, new Map());
  if (token?.type !== 'hole' && token?.type !== 'tag') return undefined;
  const scope = openTags(document, token.start).reduce(
    (outer, tag) => scopeInside(toElement(tag), outer),
    bodyScope(document),
  );
  const hole = token.type === 'hole' ? token : token.attributes.flatMap(({ holes = [] }) => holes).find(holds);
  if (hole) return holds(hole.expression) ? inCode(hole.expression, undefined, scope) : undefined;
  const tag = token as TagToken;
  return inTag(toElement(tag), tag.start + (tag.form === 'closing' ? 2 : 1), scope);
}

/** The tags that are open at an offset, outermost first. One with no partner may yet get one, so it counts. */
export function openTags({ tokens }: Document, offset: number): TagToken[] {
  const open: TagToken[] = [];
  for (const token of tokens) {
    if (token.end > offset) break;
    if (token.type !== 'tag') continue;
    if (token.form === 'opening') open.push(token);
    else if (token.partner && open.includes(token.partner)) open.length = open.lastIndexOf(token.partner);
  }
  return open;
}

function toElement({ name, start, isComponent, attributes }: TagToken): Element {
  return { name, start, isComponent: isComponent && name !== '', props: attributes, children: [] };
}

/** A block's own variables hide those around it. */
function withLocals(node: SyntaxNode, outer: Scope): Scope {
  if (node.type !== 'BlockStatement') return outer;
  const patterns = node.body.flatMap((one) => (one.type === 'VariableDeclaration' ? one.declarations : []));
  return scopeOfFunction(
    patterns.map(({ id }) => id),
    undefined,
    outer,
  );
}
