// Turns MDX's JSX into the tokens that the dialect's scanner makes, so that one generator serves both.
import { MAX_NESTING } from '../../model/tree/limits.js';
import type { Content, HoleToken, Token } from '../tokens.js';
import type { Draft } from './draft.js';
import { restoreEscapes } from './restore-escapes.js';
import { edgesOf, isBlock, spacedChildren } from './spacing.js';
import {
  isTreeElement,
  isWritten,
  markdownName,
  type TreeChild,
  type TreeElement,
  type TreeNode,
  textOf,
} from './tree.js';
import { writeClosingTag, writeOpeningTag } from './write-tag.js';
import { writtenMarks } from './written-marks.js';

/** Where children are being written. */
interface Place {
  draft: Draft;
  /** The content of the nearest component. The tags inside it stay flat. */
  content: Content[];
  /** The nearest element that has offsets. */
  within: TreeNode;
  /** The indentation of the enclosing tag, and the column that it has in the file. */
  tag?: { indent: string; column: number } | undefined;
  depth: number;
  /** Whether the nearest component is a paragraph, whose lines must not lose their common indentation. */
  isInParagraph?: boolean;
}

/** Writes what `_createMdxContent` returns. */
export function writeContent(draft: Draft, returned: TreeNode): Content[] {
  const place: Place = { draft, content: [], within: {} as TreeNode, depth: 0 };
  const only = isTreeElement(returned) ? returned : { type: 'JSXExpressionContainer' as const, expression: returned };
  const root: TreeElement = only.type === 'JSXFragment' ? only : { type: 'JSXFragment', children: [only] };
  writeChildren(place, root, ['', '']);
  return place.content;
}

function writeChildren(place: Place, parent: TreeElement, [before, after]: [string, string]): void {
  const { original } = place.draft;
  const children = spacedChildren(parent, original.text);
  const isFirstInItem = markdownName(parent) === 'li';
  children.forEach(({ child, gap: between }, index) => {
    const gap = index === 0 ? before : between;
    const { tag } = place;
    const column = child.start === undefined ? undefined : original.position(child.start).column;
    const previous = children[index - 1]?.child;
    const startsLine = gap.endsWith('\n') || (isWritten(previous) && /(^|\n)[ \t]*$/.test(textOf(previous)!));
    const width = tag && column && startsLine && !isWritten(child) ? Math.max(0, column - tag.column) : 0;
    const deeper = width ? original.text.slice(child.start! - width, child.start).replace(/[^\t]/g, ' ') : '';
    const indent = (tag?.indent ?? '') + deeper;
    writeLayout(place, gap.endsWith('\n') ? gap + indent : gap);
    const isTight = gap === '\n' || (children[index + 1]?.gap ?? after) === '\n' || (isFirstInItem && index === 0);
    if (isWritten(child)) writeAsWritten(place, child, indent, gap.endsWith('\n'));
    else writeChild(place, child, indent, isTight);
  });
  writeLayout(place, after && after + (place.tag?.indent ?? ''));
}

function writeChild(place: Place, child: TreeChild, indent: string, isTight: boolean): void {
  const { draft } = place;
  if (textOf(child) !== undefined) {
    proseOf(place, child)
      .split('\n')
      .forEach((value, index) => {
        if (index > 0) writeLayout(place, `\n${indent}`);
        writeLiteral(place, value, index === 0 ? child.start : undefined);
      });
  } else if (isTreeElement(child)) writeElement(place, child, indent, isTight);
  else if (child.type === 'JSXExpressionContainer' && child.expression.type !== 'JSXEmptyExpression') {
    const hole = { type: 'hole', start: draft.write('{', child.start) } as HoleToken;
    draft.writeExpression(child.expression, (expression) => {
      hole.expression = expression;
    });
    add(place, Object.assign(hole, { end: draft.end }));
  } else {
    const start = draft.write(draft.original.text.slice(child.start ?? 0, child.end ?? 0) || '{}', child.start);
    draft.write('', child.end);
    add(place, { type: 'comment', start, end: draft.end });
  }
}

/** The indentation of its lines is layout, so that a component's content can lose what is common to them. */
function writeAsWritten(place: Place, child: TreeChild, indent: string, startsLine: boolean): void {
  const lines = textOf(child)!.split('\n');
  lines.forEach((line, index) => {
    const own = (index > 0 || startsLine) && !place.isInParagraph ? /^[ \t]*/.exec(line)![0] : '';
    const isBlank = line === '' && index < lines.length - 1;
    writeLayout(place, (index === 0 ? '' : isBlank ? '\n' : `\n${indent}`) + own);
    writeLiteral(place, line.slice(own.length), index === 0 ? child.start : undefined);
  });
}

function writeLiteral(place: Place, value: string, from: number | undefined): void {
  if (value) add(place, { type: 'literal', start: place.draft.write('…', from), end: place.draft.end, value });
}

function writeElement(outer: Place, element: TreeElement, indent: string, isTight: boolean): void {
  const { draft } = outer;
  const { original } = draft;
  if (outer.depth >= MAX_NESTING) {
    const problem = `Tags and markdown nest more than ${MAX_NESTING} deep.`;
    throw original.error(element.start ?? 0, 'limit', problem, 'Flatten them, or pass the text as data.');
  }
  const place = { ...outer, within: element.start === undefined ? outer.within : element, depth: outer.depth + 1 };
  const name = markdownName(element);
  const [only, second] = element.children;
  // As in stock MDX, a component for an element that holds only text gets that as a string.
  const isText = name !== undefined && textOf(only) !== undefined && !second && only!.start !== undefined;
  const mdText = name === 'code' ? codeIn(element) : isText ? proseOf(place, only!) : undefined;
  const isEmpty = name ? !only || mdText !== undefined : !only && closesItself(element, original.text);
  const tag = writeOpeningTag(draft, element, isEmpty, {
    mdText: mdText || undefined,
    mdMarkup: writtenMarks(element, original.text),
    mdTight: (isTight && isBlock(element) && !/^(section|div|figure)$/.test(name!)) || undefined,
  });
  if (!tag.isComponent) {
    outer.content.push(tag);
    if (isEmpty) return;
    const column = element.start === undefined ? Infinity : original.position(element.start).column;
    writeChildren({ ...place, tag: { indent, column } }, element, edgesOf(element, original.text));
    outer.content.push(writeClosingTag(draft, tag, element));
    return;
  }
  const content: Content[] = [];
  if (!isEmpty) {
    // A component's content loses one line break at each end.
    const [before, after] = name ? ['', ''] : edgesOf(element, original.text);
    writeChildren({ ...place, content, tag: undefined, isInParagraph: name === 'p' }, element, [
      before.slice(0, 1),
      after.slice(0, 1),
    ]);
    writeClosingTag(draft, tag, element);
  }
  draft.write('', element.end);
  outer.content.push({ type: 'element', tag, start: tag.start, end: draft.end, children: content });
}

/** MDX's tree does not tell `<a />` from `<a></a>`. */
function closesItself({ openingElement, end }: TreeElement, text: string): boolean {
  return openingElement !== undefined && (end === undefined || /\/\s*>$/.test(text.slice(Math.max(0, end - 20), end)));
}

/** The text of code, without the elements that a highlighter put in it. Nothing if it holds a hole or the author's JSX. */
function codeIn(node: TreeChild): string | undefined {
  if (!isTreeElement(node)) return textOf(node);
  const texts = markdownName(node) === undefined ? [undefined] : node.children.map(codeIn);
  return texts.includes(undefined) ? undefined : texts.join('');
}

function proseOf({ draft, within }: Place, child: TreeChild): string {
  const text = textOf(child)!;
  const { start = 0, end = 0 } = child.start === undefined ? within : child;
  const isRaw = child.type === 'JSXExpressionContainer' && child.expression.data?.isRaw;
  if (isRaw || isWritten(child)) return text;
  const { text: source } = draft.original;
  const before = source.slice(start - draft.original.position(start).column + 1, start);
  return restoreEscapes(text, source.slice(start, end), /^[-\s>*+\d.)]*$/.test(before));
}

function writeLayout(place: Place, space: string): void {
  if (space) add(place, { type: 'text', start: place.draft.write(space), end: place.draft.end });
}

function add({ draft, content }: Place, token: Token): void {
  draft.tokens.push(token);
  content.push(token);
}
