// The white space between the children of an element. MDX drops it or makes it one line break, and the offsets say what it was.
import {
  isTreeElement,
  isWritten,
  markdownName,
  type TreeChild,
  type TreeElement,
  type TreeNode,
  textOf,
} from './tree.js';

const BLOCK = /^(p|h[1-6]|blockquote|hr|[uo]l|pre|table|section|div|figure)$/;
/** Elements that hold a run of text, in which a line break is the author's. */
const PHRASING = /^(p|h[1-6]|em|strong|del|a|code|pre|span|sup|t[hdr])$/;
/** Elements whose children each take a line. */
const ROWS = /^([uo]l|table|thead|tbody)$/;

/** A child, with the white space before it. */
export interface Spaced {
  child: TreeChild;
  gap: string;
}

/** An element's children, less the line breaks that MDX put between them. `text` is the prompt's source. */
export function spacedChildren(parent: TreeElement, text: string): Spaced[] {
  const name = markdownName(parent) ?? '';
  const isPhrasing = PHRASING.test(name);
  const isTight = ROWS.test(name) || (name === 'li' && !parent.children.some((child) => markdownName(child) === 'p'));
  const spaced: Spaced[] = [];
  let isBroken = false;
  for (const child of parent.children) {
    const previous = spaced.at(-1)?.child;
    const followsBreak = markdownName(previous) === 'br' && !isBroken;
    if (textOf(child) === '\n' && child.start === undefined && !isPhrasing && !followsBreak) {
      isBroken = true;
      continue;
    }
    const isInText = isPhrasing || (!isBroken && (isProse(previous) || isProse(child)));
    // Markdown's hard break comes with a line break, and one that a plug-in read from HTML does not.
    let gap = followsBreak && !textOf(child)?.startsWith('\n') ? '\n' : '';
    if (previous && !isInText && !gap) {
      const needsLine = isBroken || ROWS.test(name) || isBlock(previous) || isBlock(child);
      const written = /^t/.test(name) ? undefined : gapBetween(previous, child, text);
      if (written === undefined) gap = needsLine ? (isTight ? '\n' : '\n\n') : '';
      // The empty `>` that ended a quote does not print, and without it a paragraph would read as more of the quote.
      else gap = markdownName(previous) === 'blockquote' && markdownName(child) === 'p' ? '\n\n' : written;
    }
    spaced.push({ child, gap });
    isBroken = false;
  }
  return spaced;
}

function isProse(node: TreeChild | undefined): boolean {
  return textOf(node) !== undefined && !isWritten(node);
}

/** Whether a child is one of markdown's blocks. */
export function isBlock(node: TreeNode): boolean {
  return BLOCK.test(markdownName(node) ?? '') || node.data?.isFootnote === true;
}

/** A list or an item in a quote may count the blank line after it as its own. */
function endOf(node: TreeNode): number | undefined {
  const isList = isTreeElement(node) && /^([uo]l|li)$/.test(markdownName(node) ?? '');
  const last = isList ? node.children.findLast(({ end }) => end !== undefined) : undefined;
  return last ? endOf(last) : node.end;
}

function gapBetween(previous: TreeNode, { start }: TreeNode, text: string): string | undefined {
  const end = endOf(previous);
  if (end === undefined || start === undefined || start < end) return undefined;
  const between = text.slice(end, start);
  return lineBreaks(between) || (/^[ \t]+$/.test(between) ? between : between && ' ');
}

/** The line breaks that the author wrote after an element's opening tag, and before its closing one. */
export function edgesOf(element: TreeElement, text: string): [before: string, after: string] {
  const [first, last] = [element.children[0], element.children.at(-1)];
  if (!first || !last)
    return [
      '',
      lineBreaks(/(?:\n[ \t]*)*(?=<\/[^<]*$)/.exec(text.slice(element.start ?? 0, element.end ?? 0))?.[0] ?? ''),
    ];
  if (element.start === undefined || first.start === undefined || last.end === undefined)
    return element.children.some((child) => isTreeElement(child) && isBlock(child)) ? ['\n', '\n'] : ['', ''];
  const before = /(?:\n[ \t>]*)*$/.exec(text.slice(Math.max(element.start, first.start - 200), first.start))![0];
  const after = /^[ \t]*(?:\n[ \t>]*)*/.exec(text.slice(last.end, element.end))![0];
  // A `>` alone on its line ends a tag of several lines.
  return [lineBreaks(before.replace(/^\n[ \t]*>(?=\n)/, '')), lineBreaks(after)];
}

function lineBreaks(space: string): string {
  return '\n'.repeat(Math.min(2, space.split('\n').length - 1));
}
