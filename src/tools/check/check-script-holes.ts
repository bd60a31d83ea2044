import type { Program } from 'acorn';
import type { Source } from '../../compile/source.js';
import { gatherNames, type SyntaxNode } from '../../compile/syntax-tree.js';
import { checkDollarBefore } from './check-dollar.js';
import { type Element, isJsx } from './markup.js';

const PATH_IN_BRACES = /(?<![\\{$])\{([\w$]+)(?:\??\.[\w$]+)+\}/g;

/** Finds a script's holes that are written for another place: `${a}` in JSX, and `{a.b}` in quotes or a `text` template. */
export function checkScriptHoles(
  source: Source,
  program: Program,
  nodes: readonly SyntaxNode[],
  elements: readonly Element[],
): void {
  const { declared } = gatherNames(program);
  const look = (text: string, from: number, where: string, fix: (written: string) => string): void => {
    for (const { 0: written, 1: root = '', index } of text.matchAll(PATH_IN_BRACES)) {
      if (!declared.has(root)) continue;
      const start = from + index;
      const problem = `\`${written}\` is not evaluated in ${where}, and prints as written.`;
      source.warn({ code: 'inert-hole', start, end: start + written.length, problem, fix: fix(written) });
    }
  };
  for (const node of nodes) {
    if (
      node.type === 'TaggedTemplateExpression' &&
      /^text(?:\.raw)?$/.test(source.text.slice(node.tag.start, node.tag.end))
    )
      for (const { start, value } of node.quasi.quasis)
        look(value.raw, start, 'a template', (written) => `Write $${written}.`);
    for (const child of isJsx(node) ? node.children : [])
      if (
        child.type === 'JSXExpressionContainer' &&
        child.expression.type !== 'JSXEmptyExpression' &&
        source.text[child.start - 1] === '$'
      )
        checkDollarBefore(source, { ...child, expression: child.expression }, false);
  }
  for (const { text, start } of elements.flatMap(({ props }) => props))
    if (text)
      look(text, source.text.indexOf(text, start), 'quotes', () => 'Put the whole value in braces, with no quotes.');
}
