import type { Expression, Node } from 'acorn';
import type { Code } from './code.js';
import { checkedPath, checksFor, type Rewrite, type Use, withinHole } from './generate-checks.js';
import { generateJsx } from './generate-jsx.js';
import type { Bindings, Generator } from './generator.js';
import { isChildren, type PlainPath, plainPath } from './plain-path.js';
import { childNodes, gatherNames, type SyntaxNode } from './syntax-tree.js';
import { isConditionalText } from './text-parts.js';
import { type Surrounds, unknownName } from './unknown-name.js';

const FIELD = /\s*\??\.\s*([\w$]+)/y;

/** Checks that JavaScript uses no unknown name, and returns the names in reach inside it. */
export function enterJavaScript(
  generator: Generator,
  node: Node,
  outer: Bindings,
  surrounds: Surrounds = {},
): Bindings {
  const { declared, references } = gatherNames(node);
  const bindings = declared.size === 0 ? outer : new Map([...outer, ...declared]);
  // Alone in braces, `{name}` or `{JSON}` is a placeholder even if a global happens to have that name.
  const isAlone = node.type === 'Identifier' || node.type === 'ObjectExpression';
  for (const reference of references) {
    const { name } = reference;
    generator.referenced.add(name);
    if (name === 'data' || name === 'props')
      generator.fieldsRead.add(generator.source.match(FIELD, reference.end)?.[1] ?? '*');
    const isGlobal =
      name in globalThis && !(isAlone && references.length <= 2 && isPlaceholder(node as Expression, name));
    if (!bindings.has(name) && !isGlobal && name !== 'arguments' && !generator.mayBeUnknown(reference, node))
      generator.source.report(unknownName(generator.source, reference, [...bindings.keys()], node, surrounds));
  }
  return bindings;
}

function isPlaceholder(node: Expression, name: string): boolean {
  if (node.type === 'Identifier') return !/^(undefined|NaN|Infinity)$/.test(name);
  return (
    node.type === 'ObjectExpression' &&
    node.properties.every((property) => 'shorthand' in property && property.shorthand)
  );
}

/** JavaScript as written, with its JSX turned into calls and checks where it makes text. A module statement has no `use`. */
export function generateJavaScript(generator: Generator, root: Node, bindings: Bindings, use?: Use): Code {
  return rewritten(generator, root, bindings, checksFor(generator, root, use));
}

function rewritten(generator: Generator, root: Node, bindings: Bindings, rewrites: Map<Node, Rewrite>): Code {
  const code: Code[] = [];
  const inFunction = generator.target === 'function';
  let at = root.start;
  const replace = (start: number, end: number, replacement: Code): void => {
    code.push(generator.slice(at, start), start, replacement);
    at = end;
  };
  const visit = (node: SyntaxNode): void => {
    const rewrite = rewrites.get(node);
    if (rewrite) {
      rewrites.delete(node);
      const generate = (inner: Node): Code => rewritten(generator, inner, bindings, rewrites);
      replace(
        node.start,
        node.end,
        rewrite(() => generate(node), generate),
      );
    } else if (node.type === 'JSXElement' || node.type === 'JSXFragment')
      replace(node.start, node.end, generateJsx(generator, node, bindings));
    else if (inFunction && node.type === 'MetaProperty' && node.meta.name === 'import')
      replace(node.start, node.end, '_meta');
    else {
      if (inFunction && node.type === 'ImportExpression') replace(node.start, node.start + 'import'.length, '_import');
      for (const child of childNodes(node)) if (child.start >= at) visit(child);
    }
  };
  visit(root as SyntaxNode);
  return [code, generator.slice(at, root.end)];
}

/** An attribute whose value is in braces. With no name it is a spread. */
export interface PropSyntax {
  name: string | undefined;
  expression: Expression;
  /** Its tag's name, and where that starts. */
  tag: { name: string; start: number };
}

/** A prop's value. */
export function generateProp(generator: Generator, { name, expression, tag }: PropSyntax, bindings: Bindings): Code {
  if (name === 'key' || name === 'when')
    return checkedPath(generator, expression, generateValue(generator, expression, bindings, 'control'), tag.start);
  const isOurs =
    !bindings.has(tag.name.split('.')[0]!) && (generator.builtIns.has(tag.name) || /^[a-z]/.test(tag.name));
  return withinHole(generator, expression, () => {
    const value = generateValue(generator, expression, bindings, 'prop');
    // `title={count && 'Items'}` means no title, and not the title "0".
    if (isOurs && tag.name !== 'Let' && isConditionalText(expression)) return ['(', value, ' || null)'];
    return checkedPath(generator, expression, value, tag.start);
  });
}

/** An expression's value. A plain path may be missing at any step. */
function generateValue(generator: Generator, expression: Expression, bindings: Bindings, use: Use): Code {
  const path = plainPath(expression);
  if (path) return readPath(generator, path);
  if (expression.type !== 'LogicalExpression' || expression.operator !== '??')
    return ['(', generateJavaScript(generator, expression, bindings, use), ')'];
  const [left, right] = [expression.left, expression.right].map((side) =>
    generateValue(generator, side, bindings, use),
  );
  return ['(', left!, ' ?? ', right!, ')'];
}

/** A value to print. A plain path prints even a boolean, and fails when it is missing unless it says that it may be. */
export function generateChild(generator: Generator, expression: Expression, bindings: Bindings): Code {
  const value = withinHole(generator, expression, () => generateValue(generator, expression, bindings, 'child'));
  let first = expression;
  while (first.type === 'LogicalExpression' && first.operator === '??') first = first.left;
  const path = plainPath(first);
  if (!path || isChildren(path) || (path.members.length === 0 && !bindings.get(path.root.name))) return value;
  const isFrontMatter = path.root.name === 'frontmatter' && bindings.get('frontmatter') === false;
  const isWhole = path.keys.length === path.members.length + 1;
  const typed = isFrontMatter && isWhole && generator.source.typedNumber(path.keys.slice(1));
  if (typed) return JSON.stringify(typed);
  const site = generator.site(first.start, {
    keys: path.keys,
    text: generator.source.text.slice(first.start, first.end),
  });
  if (path.optional || first !== expression) return ['_pt.optional(', site, ', ', value, ')'];
  return ['_pt.path(', site, ', ', value, ', ', path.root.name, ')'];
}

function readPath(generator: Generator, { root, members }: PlainPath): Code {
  const steps = members.map(({ computed, property }): Code => {
    const inner = computed ? plainPath(property) : undefined;
    const key = inner ? readPath(generator, inner) : generator.slice(property.start, property.end);
    return computed ? ['?.[', key, ']'] : ['?.', key];
  });
  return [generator.slice(root.start, root.end), steps];
}
