// What primitives are under React's own renderers, where a prompt is shown on a page. Tags and text stay elements, so
// that React can run the UI components among them. What depends on the content is left to the engine to decide.
import { createElement, Fragment, type ReactNode } from 'react';
import { detailsOf } from '../../model/errors/prompt-error.js';
import { validateData } from '../../model/schema/validate-data.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Layout, OpeningTag } from '../../model/tree/layout.js';
import type { Node } from '../../model/tree/node.js';
import { isChildList, valueText } from '../../model/values/value-text.js';
import { controlsOfPrompt } from '../evaluate/prompt-controls.js';
import { isThenable } from '../evaluate/run.js';
import { isOn, LAYOUT, type LaidOut, type Primitive } from '../react/primitive.js';
import type { Props } from '../react/react-internals.js';
import { fitted, run } from '../render/render.js';
import { primitive } from './primitive-element.js';

type Shown = ReactNode | Promise<ReactNode>;

/** A primitive as tags and text. */
export function asHtml(node: Primitive): ReactNode {
  switch (node.kind) {
    case 'section': {
      const { controls, shape } = node;
      if (shape.silent || !isOn(controls)) return null;
      if (controls.maxTokens != null) return throughEngine(node) as ReactNode;
      const content = shape.message && typeof node.content === 'function' ? node.content() : node.content;
      if (shape.name === undefined) return element(Fragment, null, content);
      // The attributes may be data, which must not become the element's markup.
      const { dangerouslySetInnerHTML } = controls as { dangerouslySetInnerHTML?: { __html: string } };
      const props = { title: shape.caption, ...shape.attributes, children: undefined, dangerouslySetInnerHTML };
      return dangerouslySetInnerHTML ? createElement(shape.name, props) : element(shape.name, props, content);
    }
    case 'elastic':
      if (node.controls.maxTokens != null) return throughEngine(node) as ReactNode;
      return asHtml({ ...node, kind: 'section', content: node.makeContent() });
    case 'flow':
      return flowAsHtml(node.layout, node.content);
    case 'prompt':
      return promptAsHtml(node) as ReactNode;
    case 'joined': {
      const { separator } = node;
      const items = node.content.filter((item) => item != null && item !== '' && typeof item !== 'boolean');
      return element(
        Fragment,
        null,
        items.map((item, index) => (index > 0 && separator !== '\n' ? [separator, item] : item)),
      );
    }
    case 'path':
      return node.content?.toString();
    case 'first':
      return firstAsHtml(node.content) as ReactNode;
    case 'truncated':
      return throughEngine(node) as ReactNode;
    default:
      return element(Fragment, null, node.content);
  }
}

function promptAsHtml(node: Extract<Primitive, { kind: 'prompt' }>): Shown {
  const { body, options = {} } = node;
  const { controls, props } = controlsOfPrompt(body, node.data as Props);
  if (Object.keys(controls).length > 0)
    return asHtml({ kind: 'section', controls, shape: {}, content: primitive({ ...node, data: props }) });
  const { without, replace, append, filter, formatters, maxTokens } = options;
  if ((without ?? replace ?? append ?? filter ?? formatters ?? maxTokens) != null) return throughEngine(node);
  const data = body.schema ? validateData(body.schema, node.data, body.name) : node.data;
  const show = (valid: unknown): ReactNode => body.bind([options.components])(valid) as ReactNode;
  return isThenable(data) ? Promise.resolve(data).then(show) : show(data);
}

/** The first candidate that prints something. The engine only tries it, and React renders it. */
function firstAsHtml(candidates: readonly unknown[]): Shown {
  for (const [index, candidate] of candidates.entries()) {
    try {
      const tree = run(candidate, QUIET, 'inside-react', (evaluated, options) => fitted(evaluated, options, 'text'));
      const rest = (): Shown => firstAsHtml(candidates.slice(index + 1));
      if (tree instanceof Promise) return tree.then((done) => (isEmpty(done) ? rest() : treeAsHtml(done)) as never);
      if (isEmpty(tree)) continue;
    } catch (error) {
      // It may be something that only React can render, such as a button with a handler. If not, React throws again.
      if (!detailsOf(error)) throw error;
    }
    return element(Fragment, null, candidate);
  }
  return null;
}

const QUIET = { strict: false, onWarning() {} };

function throughEngine(node: Primitive): Shown {
  return run(primitive(node), QUIET, 'inside-react', (evaluated, options) =>
    treeAsHtml(fitted(evaluated, options, 'text')),
  ) as Shown;
}

function treeAsHtml(node: Node): ReactNode {
  if (node === null || typeof node === 'string') return node;
  if (Array.isArray(node)) return element(Fragment, null, node.map(treeAsHtml));
  switch (node.kind) {
    case 'prose':
      return node.text;
    case 'lazy':
      return treeAsHtml(node.make());
    case 'omitted':
      return null;
    case 'attributes':
      return Object.fromEntries(node.attributes) as never;
    case 'tag': {
      // React takes a style as an object, which the engine has printed as JSON.
      const props = node.attributes?.map(([name, text]) => [name, name === 'style' ? JSON.parse(text) : text]);
      return element(node.name, Object.fromEntries(props ?? []), node.selfClosing ? [] : treeAsHtml(node.content));
    }
    case 'section':
      return asHtml({ kind: 'section', controls: {}, shape: node.shape, content: treeAsHtml(node.content) });
    case 'flow':
      return flowAsHtml(node.layout, node.content.map(treeAsHtml));
    case 'joined':
      return asHtml({
        kind: 'joined',
        separator: node.separator,
        content: node.content.filter((item) => !isEmpty(item)).map(treeAsHtml),
      });
    default:
      return treeAsHtml(node.content);
  }
}

/** Children go in as separate arguments, so that React asks for no keys. */
function element(type: string | typeof Fragment, props: object | null, content: unknown): ReactNode {
  const layout = Array.isArray(content) ? (content as LaidOut)[LAYOUT] : undefined;
  if (typeof layout === 'object') return createElement(type, props, flowAsHtml(layout, content as unknown[]));
  return createElement(type, props, ...(Array.isArray(content) ? content : [content]).map(childAsHtml));
}

/** React refuses the objects that a prompt prints, such as a date. */
function childAsHtml(child: unknown): ReactNode {
  if (Array.isArray(child)) return element(Fragment, null, child);
  const isValue = typeof child === 'object' && child !== null && !isChildList(child) && !isThenable(child);
  return isValue && typeof Reflect.get(child, '$$typeof') !== 'symbol' ? valueText(child) : (child as ReactNode);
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
      else if (part.code) children.push('open' in part ? part.open : part.text);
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
