import { createElement, Fragment, type ReactNode } from 'react';
import type { Layout, OpeningTag } from '../../model/tree/layout.js';
import { LAYOUT, type LaidOut, type Primitive } from '../react/primitive.js';

/** What a primitive is under react-dom, where prompts are shown on a page: its tags and its text. */
export function asHtml(node: Primitive): ReactNode {
  switch (node.kind) {
    case 'section': {
      const { controls, shape } = node;
      if (shape.silent || ('when' in controls && !controls.when)) return null;
      if (shape.name === undefined) return element(Fragment, null, node.content);
      const attributes = { title: shape.caption, ...shape.attributes };
      const { dangerouslySetInnerHTML } = controls as { dangerouslySetInnerHTML?: { __html: string } };
      if (dangerouslySetInnerHTML) return createElement(shape.name, { ...attributes, dangerouslySetInnerHTML });
      return element(shape.name, attributes, node.content);
    }
    case 'flow':
      return flowAsHtml(node.layout, node.content);
    case 'prompt':
      return node.body.bind([node.options?.components])(node.data) as ReactNode;
    case 'joined': {
      const items = node.content.filter((item) => item != null && item !== '' && typeof item !== 'boolean');
      return element(
        Fragment,
        null,
        items.map((item, index) => (index > 0 && node.separator !== '\n' ? [node.separator, item] : item)),
      );
    }
    case 'path':
      return node.content?.toString();
    default:
      return element(Fragment, null, node.content);
  }
}

/** Children go in as separate arguments, so that React asks for no keys. */
function element(type: string | typeof Fragment, props: object | null, content: unknown): ReactNode {
  const layout = Array.isArray(content) ? (content as LaidOut)[LAYOUT] : undefined;
  if (typeof layout === 'object') return createElement(type, props, flowAsHtml(layout, content as unknown[]));
  const inner = (child: unknown): ReactNode =>
    Array.isArray(child) ? element(Fragment, null, child) : (child as ReactNode);
  return createElement(type, props, ...(Array.isArray(content) ? content.map(inner) : [content as ReactNode]));
}

function flowAsHtml(layout: Layout, values: readonly unknown[]): ReactNode {
  const open: [tag: OpeningTag, outside: unknown[]][] = [];
  let children: unknown[] = [];
  const close = (): void => {
    const [tag, outside] = open.pop()!;
    const attributes: Record<string, unknown> = {};
    for (const piece of tag.head) {
      if (typeof piece !== 'string') Object.assign(attributes, values[piece.hole]);
      else for (const [, name, , value] of piece.matchAll(/([^\s=]+)=(["'])(.*?)\2/g)) attributes[name!] = value;
    }
    outside.push(element(tag.open, attributes, children));
    children = outside;
  };
  layout.lines.forEach((line, index) => {
    if (index > 0) children.push(`\n${line.gap ?? ''}${line.indent ?? ''}`);
    for (const part of line.parts) {
      if (typeof part !== 'object') children.push(typeof part === 'string' ? part : values[part]);
      else if ('close' in part) close();
      else {
        open.push([part, children]);
        children = [];
        if (!part.paired) close();
      }
    }
  });
  return element(Fragment, null, children);
}
