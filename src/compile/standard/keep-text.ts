// What stock MDX would move or drop on the way from markdown to HTML.
import type { Source } from '../source.js';
import { positionOf, withSourceBetween } from './as-written.js';
import { type MarkdownNode, nodesIn, spanOf } from './markdown-tree.js';

/** What remark-rehype gives a handler. */
interface State {
  footnoteById: Map<string, unknown>;
  all(node: MarkdownNode): object[];
  wrap(nodes: object[], isLoose: boolean): object[];
}

/** Handlers for remark-rehype. */
export const HANDLERS = {
  written: (_: State, { value, position }: MarkdownNode): object => ({
    type: 'text',
    value,
    position,
    data: { isWritten: true },
  }),
  /** A definition stays where it was written. At the file's end it would escape its `when`, its message and its guard. */
  footnoteDefinition(state: State, node: MarkdownNode): object {
    state.footnoteById.clear();
    const properties = { id: `user-content-fn-${encodeURI(node.identifier!.toWellFormed())}` };
    const children = state.wrap(state.all(node), true);
    return {
      type: 'element',
      tagName: 'li',
      properties,
      children,
      position: node.position,
      data: { isFootnote: true },
    };
  },
};

/** Makes text again of each directive that no plug-in took, such as the `:30` of `10:30`. It would be a bare `div`. */
export function keepDirectives(source: Source, tree: MarkdownNode): void {
  const isLeft = ({ type, data, position }: MarkdownNode): boolean =>
    type.endsWith('Directive') && !data?.hName && position !== undefined;
  for (const parent of nodesIn(tree).reverse())
    if (parent.children?.some(isLeft))
      parent.children = parent.children.flatMap((node) => (isLeft(node) ? directiveAsText(source, node) : node));
}

function directiveAsText(source: Source, node: MarkdownNode): MarkdownNode[] {
  const { type, children = [] } = node;
  const [start, end] = spanOf(node);
  if (type === 'textDirective') return withSourceBetween(source, [start, end], children, 0);
  const line = (span: [number, number], inside: MarkdownNode[] = []): MarkdownNode => ({
    type: 'paragraph',
    position: positionOf(source, span),
    children: withSourceBetween(source, span, inside, 0),
  });
  if (type === 'leafDirective') return [line([start, end], children)];
  const text = source.text.slice(start, end).trimEnd();
  const label = children[0]?.data?.directiveLabel ? children[0] : undefined;
  const content = children.slice(label ? 1 : 0);
  const closing = /\n[ \t>]*(:{3,})$/d.exec(text)?.indices?.[1];
  const isClosed = closing && start + closing[0] >= spanOf(content.at(-1) ?? { type })[1];
  return [
    line([start, start + text.search(/\n|$/)], label?.children),
    ...content,
    ...(isClosed ? [line([start + closing[0], start + closing[1]])] : []),
  ];
}

/** MDX evaluates nothing in an image's text, but takes its braces away. This puts them back. */
export function keepBracesInImages(source: Source, tree: MarkdownNode): void {
  for (const node of nodesIn(tree)) {
    if (!node.alt) continue;
    const label = /^!\[((?:\\.|\{[^{}]*\}|[^\\\]{])*)\]/s.exec(source.text.slice(...spanOf(node)))?.[1] ?? '';
    let done = 0;
    for (const [braced, inside] of label.matchAll(/(?<!\\)\{([^{}]+)\}/g)) {
      const at = node.alt.includes(braced, done) ? -1 : node.alt.indexOf(inside!, done);
      if (at < 0) continue;
      // The same letters may stand earlier in the text, so the place in the label comes first.
      const written = label.indexOf(braced, done);
      const place: number = node.alt.startsWith(inside!, written) ? written : at;
      node.alt = node.alt.slice(0, place) + braced + node.alt.slice(place + inside!.length);
      done = place + braced.length;
    }
  }
}
