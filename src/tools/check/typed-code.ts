import type { Expression, Node } from 'acorn';
import { type Code, commaSeparated, literal } from '../../compile/code.js';
import { plainPath } from '../../compile/plain-path.js';
import type { Source } from '../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { boundBy, type Element, fromJsx, isElement, isJsx, type Markup, type Prop, propOf } from './markup.js';

/** What the code for one file is written with. */
export interface Writing {
  source: Source;
  /** Whether a component's props have declared types. Those that TypeScript would infer from JavaScript mislead. */
  isTyped(name: string): boolean;
  /** Replacements for string literals, by their offset: the specifiers of imports. */
  specifiers: ReadonlyMap<number, string>;
  /** Set inside a `when` or an expression, where a condition may have narrowed a type. */
  isNarrowed?: boolean;
}

/**
 * Markup as JavaScript and JSX that is never run, only type-checked. It has the dialect's meaning: `when` narrows,
 * `Each` and `Let` bind their names, and a plain path may pass through a missing field.
 */
export function typedMarkup(markup: readonly Markup[], writing: Writing): Code {
  const codes = markup.flatMap((one): Code[] => {
    if (typeof one === 'string') return [];
    return [isElement(one) ? typedElement(one, writing) : typedValue(one, writing)];
  });
  if (markup.length === 1 && codes.length === 1) return codes;
  // For each path, TypeScript walks back through every condition in its function. A function ends that, and narrowing too.
  const parts = writing.isNarrowed ? codes : codes.map((code): Code => ['() => ', code]);
  return ['_pt.content(', commaSeparated(parts), ')'];
}

/** JavaScript as written, apart from its JSX and the specifiers of its imports. */
export function typedJavaScript(root: Node, writing: Writing): Code {
  const { source, specifiers } = writing;
  const code: Code[] = [];
  let at = root.start;
  const replacementOf = (node: SyntaxNode): Code | undefined => {
    if (isJsx(node)) return ['(', typedElement(fromJsx(source, node), { ...writing, isNarrowed: true }), ')'];
    // An async function would lose what `when` has narrowed.
    if (node.type === 'AwaitExpression') return ['_pt.awaited(', typedJavaScript(node.argument, writing), ')'];
    return node.type === 'Literal' && specifiers.has(node.start) ? literal(specifiers.get(node.start)!) : undefined;
  };
  const visit = (node: SyntaxNode): void => {
    const replacement = replacementOf(node);
    if (replacement) {
      code.push(at, source.text.slice(at, node.start), node.start, replacement);
      at = node.end;
    } else for (const child of childNodes(node)) if (child.start >= at) visit(child);
  };
  visit(root as SyntaxNode);
  return [code, at, source.text.slice(at, root.end)];
}

function typedValue(expression: Expression, writing: Writing): Code {
  if (expression.type === 'LogicalExpression' && expression.operator === '??')
    return ['(', typedValue(expression.left, writing), ' ?? ', typedValue(expression.right, writing), ')'];
  const path = plainPath(expression);
  if (!path) return [expression.start, '(', typedJavaScript(expression, writing), ')'];
  const steps = path.members.map(({ computed, property }): Code => {
    const key = typedJavaScript(property, writing);
    return computed ? ['?.[', key, ']'] : ['?.', key];
  });
  return [typedJavaScript(path.root, writing), steps];
}

function typedElement(element: Element, writing: Writing): Code {
  const { name, start, isComponent, props, children } = element;
  const value = (prop: Prop | undefined): Code => (prop?.expression ? typedValue(prop.expression, writing) : 'true');
  const attributes = props.map((prop): Code => {
    if (prop.name === undefined) return [' ', prop.start, '{...', value(prop), '}'];
    const key = /^[A-Za-z_$][\w$-]*$/.test(prop.name) ? prop.name : `data-${prop.start}`;
    return [' ', prop.start, `${key}={`, prop.text === undefined ? value(prop) : literal(prop.text), '}'];
  });
  const isLine = children.length === 1 && typeof children[0] === 'string';
  const when = isComponent ? propOf(element, 'when') : undefined;
  let content: Code = isLine ? '""' : typedMarkup(children, when ? { ...writing, isNarrowed: true } : writing);
  const bound = boundBy(element) ?? [];
  const [item, index] = bound;
  if (name === 'Let') {
    // The values are read outside the block, where a name that is bound again still has its old meaning.
    const values = bound.map((key, at): Code => {
      const prop = propOf(element, key)!;
      return [`const _value${at} = `, prop.text === undefined ? value(prop) : literal(prop.text), '; '];
    });
    const bindings = bound.map((key, at) => `const ${key} = _value${at}; `);
    content = ['_pt.content((() => { ', values, '{ ', bindings, 'return ', content, '; } })())'];
  } else if (item) {
    // A function that is called at once keeps what `when` has narrowed; one that is passed would not.
    const bindings = `const ${item} = _item; ${index ? `const ${index} = 0; ` : ''}`;
    const list = propOf(element, 'items');
    const items = ['const _item = _pt.itemOf(', list?.expression ? value(list) : '_pt.Any', '); '];
    content = ['_pt.content((() => { ', items, `{ ${bindings}return `, content, '; } })())'];
  }
  const tag = isComponent && writing.isTyped(name.split('.')[0]!) ? name : '_pt.Any';
  const opening: Code = [start, `<${tag}`, attributes];
  const code = children.length || item ? [opening, '>', start, '{', content, `}</${tag}>`] : [opening, ' />'];
  return when?.expression ? ['(_pt.on && ', value(when), ' ? ', code, ' : null)'] : code;
}
