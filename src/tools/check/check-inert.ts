import type { Expression } from 'acorn';
import { boundNames } from '../../compile/bound-names.js';
import type { Document } from '../../compile/parse.js';
import { isConstant } from '../../compile/syntax-tree.js';
import type { Content } from '../../compile/tokens.js';
import { type Finding, finding } from './finding.js';

const PATH = /(?<!\$)\{\s*([\w$]+)(?:\??\.[\w$]+|\[\d+\])+\s*\}/g;
/** In quotes, where no code is quoted as an example, any expression counts. */
const EXPRESSION = /(?<!\$)\{\s*([\w$]+)\??\.[^{}]*\}/g;
const IGNORE = /\{\s*\/\*\s*promptree-ignore\b/;

/** Finds holes in places where nothing is evaluated: a fence, a code span, a comment, a quoted prop or an `.md` file. It also finds the reverse: text that is taken for a hole. */
export function checkInert({ source, content }: Document): Finding[] {
  const findings: Finding[] = [];
  const evaluated = new Set<number>();
  const isProse = /\.md$/i.test(source.file.path);
  const look = (start: number, end: number, roots: readonly string[], where: string, fix: string): void => {
    const pattern = where.startsWith('a quoted') ? EXPRESSION : PATH;
    const matches = [...source.text.slice(start, end).matchAll(pattern)].filter(
      (match) => roots.includes(match[1]!) && !evaluated.has(start + match.index),
    );
    if (matches.length === 0) return;
    const lineStart = source.text.lastIndexOf('\n', start);
    if (IGNORE.test(source.text.slice(source.text.lastIndexOf('\n', lineStart - 1) + 1, start))) return;
    for (const match of matches) {
      const problem = `\`${match[0]}\` is not evaluated in ${where}, and prints as written.`;
      const ignore = isProse ? '' : ' If that is meant, put {/* promptree-ignore */} on the line before.';
      const found = finding(source.site(start + match.index), 'inert-hole', problem, fix + ignore);
      findings.push(isProse ? { ...found, severity: 'warning' } : found);
    }
  };
  const visit = (token: Content, roots: readonly string[]): void => {
    const { start, end } = token;
    if (token.type === 'text' && isProse) look(start, end, roots, 'an .md file', 'Rename the file to .mdx.');
    else if (token.type === 'text' && token.inert) {
      const text = source.text.slice(start, end);
      if (text.startsWith('<')) look(start, end, roots, 'a comment', 'Use <Comment>.');
      else if (text.includes('\n')) look(start, end, roots, 'a code fence', 'Use <Code language="…">.');
      else look(start, end, roots, 'a code span', 'Use <Code inline>.');
    } else if (token.type === 'tag') {
      for (const { text, holes = [], ...range } of token.attributes) {
        for (const hole of holes) evaluated.add(hole.start);
        if (text)
          look(range.start, range.end, roots, 'a quoted attribute', 'Put the whole value in braces, with no quotes.');
      }
    } else if (token.type === 'hole' && looksLikeText(token.expression)) {
      const problem = 'These braces use no data, yet are evaluated, and do not print as written.';
      findings.push({
        ...finding(source.site(start), 'constant-hole', problem, 'Write \\{ to print them.'),
        severity: 'warning',
      });
    } else if (token.type === 'element') {
      const { name, attributes } = token.tag;
      for (const prop of attributes)
        if (prop.text)
          look(prop.start, prop.end, roots, 'a quoted prop', 'Put the whole value in braces, with no quotes.');
      const inner = [...roots, ...(boundNames(name, attributes) ?? [])];
      for (const child of token.children) visit(child, inner);
    }
  };
  // In an example of React code, `{props.x}` is no mistake; in a prompt that reads `props` itself, it is.
  const readsProps = content.some((token) => token.type === 'hole' && source.text.startsWith('{props.', token.start));
  for (const token of content) visit(token, readsProps ? ['data', 'props'] : ['data']);
  return findings;
}

/** Pasted text such as `{[0, 1]}`, `{null}` or `{{"a": 1}}` is JavaScript too. A string in braces is meant. */
function looksLikeText(expression: Expression): boolean {
  const isString =
    expression.type === 'TemplateLiteral' || (expression.type === 'Literal' && typeof expression.value === 'string');
  return !isString && isConstant(expression);
}
