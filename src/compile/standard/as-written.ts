// Markdown drops the indentation of a paragraph's lines, and reads marks in code. Where that would change what a tag
// holds, the source takes the place of the markdown, and only its holes and JSX stay nodes.
import type { Source } from '../source.js';
import { isEvaluated, type MarkdownNode, nodesIn, spanOf } from './markdown-tree.js';
import { unescaped } from './restore-escapes.js';
import { namesComponent } from './tree.js';

const CODE = /^(Code|code|pre)$/;
const INLINE = /^(emphasis|strong|delete|inlineCode|inlineMath|(link|image)(Reference)?|footnoteReference)$/;
const BLOCK =
  /^(paragraph|heading|list|blockquote|code|math|table|thematicBreak|\w*[dD]efinition|(leaf|container)Directive)$/;

interface Around {
  isInTag: boolean;
  isInCode: boolean;
  /** How many characters at the start of each line belong to what is around it. */
  margin: number;
}

/** Keeps as written all that is in code, and each block in a lowercase tag whose indentation markdown would change. */
export function keepLayout(source: Source, node: MarkdownNode, outer?: Around): void {
  const { children, position } = node;
  if (!children?.length) return;
  const isJsx = isEvaluated(node);
  const isTag = isJsx && !namesComponent(node.name ?? '');
  const isInCode = Boolean(outer?.isInCode) || (isJsx && CODE.test(node.name ?? ''));
  const isInTag = Boolean(outer?.isInTag) || isTag;
  const startsLines = position && /^(paragraph|heading|mdxJsxFlowElement)$/.test(node.type);
  const margin = startsLines ? position.start.column - 1 : (outer?.margin ?? 0);
  const around = { isInTag, isInCode, margin };
  if (isJsx && (isInTag || isInCode) && !children.every(isEvaluated)) {
    // The generator takes the common indentation from a component's content, but only if all of it is as written.
    const isWhole = isInCode || !children.some(({ type }) => BLOCK.test(type) || /^mdx\w*Flow/.test(type));
    const columns = children.map((child) => (child.position?.start.column ?? Infinity) - 1);
    const left = isTag || isWhole ? margin : columns.reduce((a, b) => Math.min(a, b));
    const rewrite = (run: MarkdownNode[]): MarkdownNode[] => asWritten(source, run, left, isInCode);
    if (!isWhole) {
      const isMoved = (index: number): boolean => !isTag && columns[index] !== left;
      node.children = children.flatMap((child, index) =>
        /^(paragraph|list|heading|blockquote)$/.test(child.type) && (isMoved(index) || isUneven(source, child))
          ? rewrite([child])
          : child,
      );
    } else if (isInCode || position!.start.line < position!.end.line) node.children = rewrite(children);
  }
  for (const child of node.children!) keepLayout(source, child, around);
}

/** Whether a block has a line that does not start in the column where markdown would print it. */
function isUneven(source: Source, node: MarkdownNode): boolean {
  const { type, position, children = [] } = node;
  if (!position) return false;
  if (type === 'paragraph') return hasOtherLine(source, node, position.start.column);
  if (type === 'blockquote') return children.some((child) => isUneven(source, child));
  if (type !== 'list' && type !== 'listItem') return false;
  const marker = type === 'list' ? '' : /^\S+ ?/.exec(source.text.slice(...spanOf(node)))![0];
  const column = position.start.column + marker.length;
  // The text of a task starts after its box.
  const isTask = typeof (node as { checked?: unknown }).checked === 'boolean';
  return children.some((child, index) =>
    isTask && index === 0
      ? hasOtherLine(source, child, column)
      : child.position?.start.column !== column || isUneven(source, child),
  );
}

function hasOtherLine(source: Source, paragraph: MarkdownNode, column: number): boolean {
  const lines = source.text.slice(...spanOf(paragraph)).split('\n');
  return lines.slice(1).some((line) => /^[ \t>]*/.exec(line)![0].length !== column - 1);
}

function asWritten(source: Source, run: MarkdownNode[], margin: number, isCode: boolean): MarkdownNode[] {
  const [first, last] = [run[0]!.position, run.at(-1)!.position];
  if (!first || !last) return run;
  const before = source.text.slice(first.start.offset - first.start.column + 1, first.start.offset).slice(margin);
  const start = first.start.offset - (before.trim() ? 0 : before.length);
  const isKept = (node: MarkdownNode): boolean =>
    isEvaluated(node) || (!isCode && INLINE.test(node.type) && node.position?.start.line === node.position?.end.line);
  const parts = (node: MarkdownNode): MarkdownNode[] => {
    if (!node.position) return [];
    if (isKept(node)) return [node];
    // No escape is read in a fence or a span.
    if (node.type === 'code' || node.type === 'inlineCode') return [written(source, spanOf(node), margin, String)];
    return (node.children ?? []).flatMap(parts);
  };
  const nodes = withSourceBetween(source, [start, last.end.offset], run.flatMap(parts), margin);
  // A plug-in for prose, such as one for quotation marks, must not change code.
  return isCode ? nodes.map((node) => (node.data?.isWritten ? { ...node, type: 'written' } : node)) : nodes;
}

/** Some nodes, with the rest of a span of the source as text between them. */
export function withSourceBetween(
  source: Source,
  [start, end]: [number, number],
  nodes: readonly MarkdownNode[],
  margin: number,
): MarkdownNode[] {
  const all: MarkdownNode[] = [];
  let done = start;
  const fill = (to: number): unknown => to > done && all.push(written(source, [done, to], margin, unescaped));
  for (const node of nodes.filter(({ position }) => position)) {
    fill(spanOf(node)[0]);
    all.push(node);
    done = spanOf(node)[1];
  }
  fill(end);
  return all;
}

function written(source: Source, span: [number, number], margin: number, read: (text: string) => string): MarkdownNode {
  const value = read(source.text.slice(...span).replace(new RegExp(`\\n[ \\t>]{0,${margin}}`, 'g'), '\n'));
  return { type: 'text', value, data: { isWritten: true }, position: positionOf(source, span) };
}

/** A span of the source, as a node holds it. */
export function positionOf(source: Source, [start, end]: [number, number]): NonNullable<MarkdownNode['position']> {
  return { start: { ...source.position(start), offset: start }, end: { ...source.position(end), offset: end } };
}

/** Takes the text that is as written away from the handler of text, which would trim its lines. */
export function markWritten(tree: MarkdownNode): void {
  for (const node of nodesIn(tree)) if (node.data?.isWritten) node.type = 'written';
}
