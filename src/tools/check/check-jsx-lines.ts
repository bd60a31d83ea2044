import type { Node } from 'acorn';
import { plainPath } from '../../compile/plain-path.js';
import type { Source } from '../../compile/source.js';
import type { JsxElement, SyntaxNode } from '../../compile/syntax-tree.js';
import { isJsx } from './markup.js';
import { withDescendants } from './prose-view.js';

type Child = JsxElement['children'][number];

/** The code that some nodes were parsed from, and how an offset in it is found in the user's file. */
export interface ParsedCode {
  code: string;
  /** Where a text of JSX that starts at an offset in the code stands in the file. */
  originOf(text: string, offset: number): number;
}

/** A line that means something only at the start of a line: an item, a heading, a row, a quote or a fence. */
const BLOCK_LINE = /^(?:[-*+•] +\S|\d{1,3}[.)] +\S|#{1,6} +\S|\|.*\|$|&gt; |```|~~~|---+$)/;
const LABELLED_LINE = /^\p{Lu}[\p{L}\p{N} ]{0,24}:(?: |$)/u;
/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3000-\u303f\uff00-\uffef]/u;
const INLINE_COMPONENT = /^<(?:Bold|Italic|Strike|Link|Code\s+inline)\b/;

/** Finds line breaks that JSX drops to the prompt's harm: those of a list or a paragraph, and one that parts two words. */
export function checkJsxLines(source: Source, nodes: readonly SyntaxNode[], parsed: ParsedCode): void {
  for (const element of nodes) {
    if (!isJsx(element)) continue;
    const { children } = element;
    children.forEach((child, index) => {
      const text = parsed.code.slice(child.start, child.end);
      if (child.type !== 'JSXText' || !text.includes('\n')) return;
      const origin = parsed.originOf(text, child.start);
      const before = isWord(parsed.code, children[index - 1]);
      const after = isWord(parsed.code, children[index + 1]);
      if (checkBlocks(source, text, origin, before, after)) return;
      const [lead, trail] = [text.length - text.trimStart().length, text.trimEnd().length];
      if (trail === 0) {
        if (before && after && [index - 1, index + 1].every((at) => isField(children[at]!)))
          warnOfGlue(source, origin, origin + lead);
        return;
      }
      const [first, last] = [text[lead]!, text[trail - 1]!];
      if (before && text.slice(0, lead).includes('\n') && /[\p{L}\p{N}(]/u.test(first) && !UNSPACED.test(first))
        warnOfGlue(source, origin, origin + lead);
      if (after && text.includes('\n', trail) && /[\p{L}\p{N}.,:;!?)]/u.test(last) && !UNSPACED.test(last))
        warnOfGlue(source, origin + trail, origin + text.length);
    });
  }
}

/** Warns of the first line in a text that needs the break before it, and says whether there is one. */
function checkBlocks(
  source: Source,
  text: string,
  origin: number,
  followsWord: boolean,
  precedesWord: boolean,
): boolean {
  let previous = followsWord ? '{}' : undefined;
  let followsBlank = false;
  for (const { 0: whole, index } of text.matchAll(/^.*$/gm)) {
    const line = whole.trim();
    if (!line) {
      followsBlank ||= index > 0 && previous !== undefined;
      continue;
    }
    // A marker that a value follows, as in `- {item}`, is a whole line too.
    const shown = precedesWord && index + whole.length === text.length ? `${whole.trimStart()}x` : line;
    const isBlock =
      BLOCK_LINE.test(shown) ||
      (LABELLED_LINE.test(shown) && (previous === '{}' || LABELLED_LINE.test(previous ?? '')));
    if (index > 0 && previous !== undefined && (followsBlank || isBlock || /^#{1,6} /.test(previous))) {
      const start = origin + index + whole.indexOf(line);
      source.warn({
        code: 'jsx-joins-lines',
        start,
        end: start + line.length,
        problem: 'JSX joins this line to the one before it, so they print as one line.',
        fix: /\.mdx$/i.test(source.file.path)
          ? 'Move the text out of the braces and use `when` or <Each>, where lines print as written.'
          : 'Write the text in a text`…` template, which keeps its lines, or use <List> and <Paragraph>.',
      });
      return true;
    }
    previous = line;
  }
  return false;
}

function warnOfGlue(source: Source, start: number, end: number): void {
  source.warn({
    code: 'jsx-joins-lines',
    start,
    end,
    problem: 'JSX drops this line break and leaves no space, so the words on its two sides run together.',
    fix: "End the line with {' '}, or with {'\\n'} to keep the break.",
    edits: [{ start, end: start, text: "{' '}" }],
  });
}

/** Whether a child is likely to print as words in a line, with no space or line break of its own. */
function isWord(code: string, child: Child | undefined): boolean {
  if (!child || child.type === 'JSXText') return false;
  if (child.type !== 'JSXExpressionContainer') return INLINE_COMPONENT.test(code.slice(child.start, child.start + 40));
  const { expression } = child;
  if (expression.type === 'JSXEmptyExpression' || expression.end - expression.start > 1000) return false;
  const written = code.slice(expression.start, expression.end);
  if (/\bchildren$|^text\s*`|^[A-Z]\w*\(/.test(written)) return false;
  const hasOwnSpace = (node: Node): boolean =>
    /^["'`](?:\s|\\n|[,.;:!?])|(?:\s|\\n)["'`]$/.test(code.slice(node.start, node.end));
  const results = (node: SyntaxNode): SyntaxNode[] => {
    if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(results);
    return node.type === 'LogicalExpression' ? results(node.right) : [node];
  };
  return !withDescendants([expression]).some(isJsx) && !results(expression).some(hasOwnSpace);
}

/** A field of the data is text, where a plain name may well hold an element. */
function isField(child: Child): boolean {
  if (child.type !== 'JSXExpressionContainer' || child.expression.type === 'JSXEmptyExpression') return false;
  const path = plainPath(child.expression);
  return path !== undefined && path.members.length > 0 && path.root.name !== 'props';
}
