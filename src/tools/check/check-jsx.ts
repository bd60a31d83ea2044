// The slips of JSX and of `text` templates, which are the same in an .mdx file and in a script.
import type { Node, TemplateLiteral } from 'acorn';
import { isFunction, resultsOf } from '../../compile/printed-values.js';
import type { Source, Span } from '../../compile/source.js';
import type { JsxElement, SyntaxNode } from '../../compile/syntax-tree.js';
import { type Element, isElement, isJsx } from './markup.js';

/** Finds results that are not returned, comments that print, and backslashes that do not do what they seem to. */
export function checkJsx(source: Source, nodes: readonly SyntaxNode[], elements: readonly Element[]): void {
  // The compiler has warned of some, and one finding is enough for a function.
  const lost: Span[] = source.warnings.filter(({ code }) => /^(?:no-return|missing-value)$/.test(code));
  const warnOfLoss = (node: Node, problem: string): void => {
    const { start, end } = node;
    if (lost.some((other) => other.start < end && start < other.end)) return;
    lost.push(node);
    source.warn({
      code: 'no-return',
      start,
      end,
      problem,
      fix: 'Add `return`, or write the body in (…) in place of {…}.',
    });
  };
  for (const node of nodes) {
    if (isJsx(node)) checkComments(source, node);
    else if (node.type === 'ExpressionStatement' && endsInJsx(node.expression))
      warnOfLoss(node, 'This element is not returned, so it does not print.');
    else if (node.type === 'TaggedTemplateExpression' && source.text.slice(node.tag.start, node.tag.end) === 'text')
      checkTemplate(source, node.quasi);
  }
  for (const element of elements) {
    checkQuotedEscapes(source, element);
    for (const child of /^(?:Each|Let)$/.test(element.name) ? element.children : [])
      if (
        typeof child !== 'string' &&
        !isElement(child) &&
        isFunction(child) &&
        !child.generator &&
        resultsOf(child).length === 0
      )
        warnOfLoss(child, `This function returns nothing, so <${element.name}> prints nothing.`);
  }
}

function endsInJsx(node: SyntaxNode): boolean {
  if (node.type === 'ConditionalExpression') return endsInJsx(node.consequent) || endsInJsx(node.alternate);
  return node.type === 'LogicalExpression' ? endsInJsx(node.right) : isJsx(node);
}

function checkComments(source: Source, { children }: JsxElement): void {
  for (const child of children) {
    if (child.type !== 'JSXText') continue;
    const comment = /(?:\/\/ |\/\* (?=.*\*\/))(?<=^[ \t]*.. ).*/m.exec(source.text.slice(child.start, child.end));
    if (!comment || /<Code\b[^<]*$/.test(source.text.slice(Math.max(0, child.start - 200), child.start))) continue;
    const start = child.start + comment.index;
    // After a hole, as in `{a} // {b}`, it is more likely a separator.
    if (comment.index < 2 && source.text[child.start - 1] === '}' && source.text[child.start] !== '\n') continue;
    const problem = 'Between tags this is text, so it prints.';
    const fix = 'Write a comment that does not print as {/* … */}.';
    source.warn({ code: 'broken-comment', start, end: start + comment[0].length, problem, fix });
  }
}

/** Commands of LaTeX and steps of a Windows path that start as `\n`, `\r` or `\t` does. */
const NOT_AN_ESCAPE =
  /(?<!\\)\\(?:t(?:imes|heta|au|anh?|ext[a-z]{0,6}|frac|ilde|op?|riangle|herefore)|n(?:abla|eq?|eg|u|ot(?:in)?|ewline)|r(?:ho|ight(?:arrow)?|angle|floor|ceil))(?![A-Za-z])|\\(?<=\b[CD]:(?:\\[\w.-]{1,40}){0,8}\\)(?<!\\\\)[nrt][a-z]+(?=[\\.]\w)|\\(?<=\s[CD]:\\)[rt][a-z]+/;

function checkTemplate(source: Source, { quasis }: TemplateLiteral): void {
  for (const { start: from, value } of quasis) {
    // With a backslash that JavaScript refuses, `text` keeps them all.
    const found = value.cooked == null ? null : NOT_AN_ESCAPE.exec(value.raw);
    if (!found) continue;
    const [written] = found;
    const start = from + found.index;
    source.warn({
      code: 'lost-backslash',
      start,
      end: start + written.length,
      problem: `\`${written}\` prints as ${written[1] === 't' ? 'a tab' : 'a line break'} and "${written.slice(2)}".`,
      fix: `Use text.raw, which keeps every backslash, or write \\${written}.`,
    });
  }
}

/** The props that hold punctuation, where `\n` is hardly meant as text. */
const PUNCTUATION_PROP = /^(?:separator|marker|open|close)$/;

function checkQuotedEscapes(source: Source, { isComponent, props }: Element): void {
  for (const { name = '', text = '', start } of isComponent ? props : []) {
    const found = PUNCTUATION_PROP.test(name) && /(?<!\\)\\[nt](?![a-z])/.exec(text);
    if (!found) continue;
    const end = source.text.indexOf(text, start + name.length) + text.length + 1;
    const mended = `${name}={'${text.replace(/\\[nrt]|[\\'\n]/g, (mark) => (mark.length > 1 ? mark : `\\${mark.replace('\n', 'n')}`))}'}`;
    source.warn({
      code: 'quoted-escape',
      start,
      end,
      problem: `In quotes, \`${found[0]}\` prints as a backslash and a letter.`,
      fix: `Write ${mended}.`,
      edits: /&#?\w+;/.test(text) ? undefined : [{ start, end, text: mended }],
    });
  }
}
