import type { AnyNode, FunctionDeclaration, Statement } from 'acorn';
import type { Source } from '../source.js';
import { ELEMENT_PREFIX, isTreeElement, namesComponent, type TreeNode, visitTree, writtenName } from './tree.js';

/** MDX's module, less the code that looks up components and applies the layout, which a prompt does in its own way. */
export interface Parts {
  statements: TreeNode[];
  /** What `_createMdxContent` returns. */
  content: TreeNode;
  hasLayout: boolean;
}

/** Takes MDX's module apart. */
export function takeApart(source: Source, all: readonly TreeNode[]): Parts {
  const statements: TreeNode[] = [];
  let content: TreeNode | undefined;
  for (const node of all as readonly AnyNode[]) {
    const declaration = node.type === 'ExportDefaultDeclaration' ? node.declaration : node;
    const name = declaration.type === 'FunctionDeclaration' ? declaration.id?.name : undefined;
    if (name === '_createMdxContent') content = contentOf(source, declaration as FunctionDeclaration);
    else if (name === 'MDXContent' || name === '_missingMdxReference') continue;
    else if (node.type !== 'ExportDefaultDeclaration') statements.push(node);
    else if (declaration.type !== 'Identifier' || declaration.name !== 'MDXContent')
      throw unsupported(source, 'replaces the default export, which is the prompt');
  }
  if (!content) throw unsupported(source, 'removes `_createMdxContent`');
  visitTree([content, statements], dropHandlers);
  const names = new Set<string>();
  visitTree(statements, (node) => node.type === 'Identifier' && names.add((node as { name?: string }).name!));
  // Plug-ins give it a `displayName` and the like.
  if (names.has('MDXContent')) statements.unshift(emptyFunction('MDXContent'));
  return { statements, content, hasLayout: names.has('MDXLayout') };
}

function contentOf(source: Source, { body }: FunctionDeclaration): TreeNode {
  const last = body.body.at(-1);
  if (last?.type !== 'ReturnStatement' || !last.argument || !body.body.slice(0, -1).every(findsComponents))
    throw unsupported(source, 'adds statements to `_createMdxContent`');
  // An element whose name has a dash is reached through a variable.
  const dashed = new Map<string, string>();
  for (const { id, init } of body.body.flatMap((one) => (one.type === 'VariableDeclaration' ? one.declarations : [])))
    if (id.type === 'Identifier' && init?.type === 'MemberExpression' && init.property.type === 'Literal')
      dashed.set(id.name, ELEMENT_PREFIX + init.property.value);
  visitTree(dashed.size > 0 ? last : [], (node) => {
    if (!isTreeElement(node) || !node.openingElement) return;
    const name = dashed.get(writtenName(node.openingElement.name));
    for (const tag of [node.openingElement, node.closingElement])
      if (name && tag) tag.name = { type: 'JSXIdentifier', name };
  });
  return last.argument;
}

/** Whether a statement is one of MDX's own, which find the components and check that they are there. */
function findsComponents(statement: Statement): boolean {
  let isOwn = false;
  visitTree(statement, (node) => {
    isOwn ||= /^(_components|components|_missingMdxReference)$/.test((node as { name?: string }).name ?? '');
  });
  return isOwn;
}

/** A page's `<button onClick={() => …}>` prints without its handler, as it does in HTML. */
function dropHandlers(node: TreeNode): void {
  const tag = isTreeElement(node) ? node.openingElement : undefined;
  if (!tag || namesComponent(writtenName(tag.name))) return;
  tag.attributes = tag.attributes.filter((attribute) => {
    if (attribute.type !== 'JSXAttribute' || attribute.value?.type !== 'JSXExpressionContainer') return true;
    return !(/^on[A-Z]/.test(writtenName(attribute.name)) && 'params' in attribute.value.expression);
  });
}

function emptyFunction(name: string): TreeNode {
  const parts = { id: { type: 'Identifier', name }, params: [], body: { type: 'BlockStatement', body: [] } };
  return { type: 'FunctionDeclaration', ...parts };
}

function unsupported(source: Source, what: string): Error {
  const fix = 'Leave it out. Or compile the file with MDX itself, and render it with `markdownComponents`.';
  return source.error(0, 'unsupported', `A recma plug-in ${what}.`, fix);
}
