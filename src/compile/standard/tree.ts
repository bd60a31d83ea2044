// The part of ESTree that MDX's output is read by. Its nodes have offsets in the prompt, unless a plug-in made them.

/** Any node. */
export interface TreeNode {
  type: string;
  start?: number;
  end?: number;
  /** What was on the node of the HTML's tree that it came from. */
  data?: {
    isText?: boolean;
    isRaw?: boolean;
    isWritten?: boolean;
    isFootnote?: boolean;
    meta?: string;
    _mdxExplicitJsx?: boolean;
  };
}

/** A tag's name, or an attribute's. */
export type TreeName = TreeNode &
  (
    | { type: 'JSXIdentifier'; name: string }
    | { type: 'JSXMemberExpression'; object: TreeName; property: TreeName }
    | { type: 'JSXNamespacedName'; namespace: TreeName; name: TreeName }
  );

/** A pair of braces. */
export interface TreeHole extends TreeNode {
  type: 'JSXExpressionContainer';
  expression: TreeNode & { value?: unknown };
}

/** An attribute or a spread. */
export type TreeAttribute = TreeNode &
  (
    | { type: 'JSXSpreadAttribute'; argument: TreeNode }
    | {
        type: 'JSXAttribute';
        name: TreeName;
        value?: TreeHole | TreeElement | (TreeNode & { type: 'Literal'; value: unknown }) | null;
      }
  );

/** An element or a fragment. */
export interface TreeElement extends TreeNode {
  type: 'JSXElement' | 'JSXFragment';
  openingElement?: { name: TreeName; attributes: TreeAttribute[]; selfClosing: boolean };
  closingElement?: { name: TreeName } | null;
  children: TreeChild[];
}

/** What an element can hold. */
export type TreeChild = TreeElement | TreeHole | (TreeNode & { type: 'JSXText'; value: string });

/** How MDX starts the name of an element that came from markdown, as in `_components.h1`. */
export const ELEMENT_PREFIX = '_components.';

/** A name as it is written. */
export function writtenName(name: TreeName): string {
  if (name.type === 'JSXIdentifier') return name.name;
  if (name.type === 'JSXNamespacedName') return `${writtenName(name.namespace)}:${writtenName(name.name)}`;
  return `${writtenName(name.object)}.${writtenName(name.property)}`;
}

/** Whether a node is an element or a fragment. */
export function isTreeElement(node: TreeNode | undefined): node is TreeElement {
  return node?.type === 'JSXElement' || node?.type === 'JSXFragment';
}

/** The HTML name of an element that came from markdown or from a plug-in. One that the author wrote as JSX has none. */
export function markdownName(node: TreeNode | undefined): string | undefined {
  const name = isTreeElement(node) && node.openingElement ? writtenName(node.openingElement.name) : '';
  return name.startsWith(ELEMENT_PREFIX) ? name.slice(ELEMENT_PREFIX.length) : undefined;
}

/** The text of a child that is markdown's text. A string in the author's braces is not. */
export function textOf(node: TreeChild | undefined): string | undefined {
  if (node?.type === 'JSXText') return node.value;
  const literal = node?.type === 'JSXExpressionContainer' ? node.expression : undefined;
  const value = literal?.data?.isText ? literal.value : undefined;
  return typeof value === 'string' ? value : undefined;
}

/** Whether a child is text that was taken from the source, with its own indentation and line breaks. */
export function isWritten(node: TreeChild | undefined): boolean {
  return node?.type === 'JSXExpressionContainer' && node.expression.data?.isWritten === true;
}

/** Whether JSX takes a name for a component's, and not for a tag's. */
export function namesComponent(name: string): boolean {
  return name === '' || name.includes('.') || !/^[a-z]|[-:]/.test(name);
}

/** Calls `visit` on a node and on every node inside it. */
export function visitTree(root: object, visit: (node: TreeNode) => void): void {
  const waiting: unknown[] = [root];
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (Array.isArray(node)) for (const item of node) waiting.push(item);
    else if (typeof (node as TreeNode | null)?.type === 'string') {
      visit(node as TreeNode);
      for (const value of Object.values(node as object)) if (typeof value === 'object') waiting.push(value);
    }
  }
}
