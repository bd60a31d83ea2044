import { PASSAGE_LENGTH } from './group.js';

const TABLE_PART = /^(table|caption|thead|tbody|tfoot|tr|th|td)$/;
const BLOCK = /^(p|div|pre|blockquote|[uod]l|li|d[td])$/;

/** A rehype plug-in. A markdown cell is one line, so a table that only lays out a page becomes the blocks that it holds. */
export const tidyTables = () => (tree) => {
  for (const table of inside(tree).filter(({ tagName }) => tagName === 'table')) {
    if (laysOut(table)) unwrap(table);
    else for (const node of inside(table)) toLines(node);
  }
};

const inside = (node) => (node.children ?? []).flatMap((child) => [child, ...inside(child)]);
const lengthOf = (node) =>
  inside(node).reduce((sum, { type, value }) => sum + (type === 'text' ? value.trim().length : 0), 0);

function laysOut(table) {
  const nodes = inside(table);
  const cells = nodes.filter(({ tagName }) => tagName === 'td' || tagName === 'th');
  return (
    table.properties.role === 'presentation' ||
    cells.length < 2 ||
    nodes.some(({ tagName = '' }) => /^(table|h[1-6])$/.test(tagName)) ||
    cells.some((cell) => lengthOf(cell) > PASSAGE_LENGTH)
  );
}

function unwrap(part) {
  part.tagName = 'div';
  for (const child of part.children)
    if (TABLE_PART.test(child.tagName ?? '') && child.tagName !== 'table') unwrap(child);
}

/** Puts `<br>` between the paragraphs and items in a cell. */
function toLines(node) {
  if (!node.children) return;
  const lineBreak = () => ({ type: 'element', tagName: 'cell-break', properties: {}, children: [] });
  const isBlock = (child) => BLOCK.test(child?.tagName ?? '');
  const isShown = (child) => child.type === 'element' || (child.type === 'text' && child.value.trim());
  const wasBlock = new Set(node.children.filter(isBlock));
  let previous;
  node.children = node.children.flatMap((child) => {
    if (child.tagName === 'br') return lineBreak();
    if (!isShown(child)) return child;
    const isApart = previous && (wasBlock.has(previous) || wasBlock.has(child));
    previous = child;
    if (wasBlock.has(child)) child.tagName = 'span';
    return isApart ? [lineBreak(), child] : child;
  });
}
