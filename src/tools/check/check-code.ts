import type { Node } from 'acorn';
import { plainPath } from '../../compile/plain-path.js';
import { gatherNames, type JsxElement, type SyntaxNode } from '../../compile/syntax-tree.js';
import { isText } from '../../compile/text-parts.js';
import { isMeantAsPath } from './check-inert.js';
import { isJsx } from './markup.js';
import { codeIn, HOLE, type ProseView, withDescendants } from './prose-view.js';

/** One hole, prop or module statement. */
interface Code {
  view: ProseView;
  /** The names that it declares for itself, such as a callback's parameters. */
  locals: ReadonlyMap<string, unknown>;
}

/** Finds JavaScript that runs without a fault, and yet does not print what it seems to. */
export function checkCode(view: ProseView): void {
  for (const root of codeIn(view.document.tokens)) {
    const code = { view, locals: gatherNames(root).declared };
    const nodes = withDescendants([root]);
    // The function of a tagged template decides what its text means, and `replace` looks for text as it is written.
    const verbatim = new Set<Node | undefined>(nodes.flatMap(verbatimIn));
    // `{'{data.name}'}` is how MDX prints braces.
    if (root.type === 'Literal' && /^[^$\\]*$/.test(root.raw!) && view.text[root.start] === HOLE) continue;
    for (const node of nodes) {
      checkOperator(view, node, node === root);
      if (isJsx(node)) checkJsxText(code, node);
      else if (verbatim.has(node)) continue;
      else if (node.type === 'TemplateLiteral') for (const part of node.quasis) checkString(code, part, true);
      else if (node.type === 'Literal' && typeof node.value === 'string') checkString(code, node, false);
    }
  }
}

function verbatimIn(node: SyntaxNode): (Node | undefined)[] {
  if (node.type === 'TaggedTemplateExpression') return [node.quasi];
  const isSearch = node.type === 'CallExpression' && node.callee.type === 'MemberExpression';
  const method = isSearch ? (node.callee as { property: { name?: string } }).property.name : undefined;
  return isSearch && /^(?:replace(?:All)?|split|includes)$/.test(method ?? '') ? [node.arguments[0]] : [];
}

function warnAt({ source }: ProseView, { start, end }: Node, code: string, problem: string, fix: string): void {
  source.warn({ code, start, end, problem, fix });
}

/** `&` for `&&`, `|` for `||`, and `=` for `===`. */
function checkOperator(view: ProseView, node: SyntaxNode, isWhole: boolean): void {
  if (node.type === 'BinaryExpression' && /^[&|]$/.test(node.operator) && (isText(node.right) || isJsx(node.right))) {
    const { operator } = node;
    const problem = `\`${operator}\` works on bits, so this gives a number.`;
    warnAt(view, node, 'wrong-operator', problem, `Write ${operator}${operator}.`);
  }
  const condition =
    node.type === 'ConditionalExpression' ? node.test : node.type === 'LogicalExpression' ? node.left : undefined;
  const one = isWhole && node.type === 'AssignmentExpression' ? node : condition;
  if (one?.type !== 'AssignmentExpression' || one.operator !== '=' || one.left.type !== 'MemberExpression') return;
  if (view.isInScope(plainPath(one.left)?.root.name ?? '', one.start))
    warnAt(view, one, 'wrong-operator', '`=` changes the data, and compares nothing.', 'Write ===.');
}

/** `{a.b}` and `${a}`, and what is left of the latter in `$a.b}` and `$a + 1}`. */
const HOLE_IN_STRING =
  /(?<![\\{])(\$?\{ *|\$)([A-Za-z_][\w$]{0,60})(\??\.[A-Za-z_$][\w$]{0,60}| *[-+*] *\d)?[^{}\n]{0,80}\}/g;
/** The classes of a regular expression, whose backslash a string drops. */
const LOST_BACKSLASH = /(?<!\\)(?:\\\\)*(\\[dDsSwW])/;

function checkString({ view, locals }: Code, { start, end }: Node, isTemplate: boolean): void {
  const { source } = view;
  const text = source.text.slice(start, end);
  const isProp = source.text[start - 1] === '=' && /\s[\w-]+=$/.test(view.lineBefore(start));
  for (const { 0: written, 1: opening, 2: name = '', 3: rest, index } of text.matchAll(HOLE_IN_STRING)) {
    // A plain `{name}` is most often a placeholder for the model, or for a later step.
    if (!(locals.has(name) || view.isInScope(name, start)) || (!rest && !opening!.startsWith('${'))) continue;
    const quoted = isProp ? 'Put the whole value in braces, with no quotes.' : `Write \`…\${value}…\`, in backticks.`;
    source.warn({
      code: 'inert-hole',
      start: start + index,
      end: start + index + written.length,
      problem: `\`${written}\` is not evaluated in ${isProp ? 'a quoted prop' : 'this string'}, and prints as written.`,
      fix: isTemplate ? `In backticks, a value is written \${value}.` : quoted,
    });
  }
  const lost = isProp ? null : LOST_BACKSLASH.exec(text);
  if (!lost) return;
  const at = start + lost.index + lost[0].length - 2;
  source.warn({
    code: 'lost-backslash',
    start: at,
    end: at + 2,
    problem: `In a string of JavaScript, \`${lost[1]}\` prints without its backslash.`,
    fix: `Write \\${lost[1]}.`,
    edits: [{ start: at, end: at, text: '\\' }],
  });
}

const PATH_IN_TEXT = /(?<![\w$./\\@-])([A-Za-z_$][\w$]*)\??\.([A-Za-z_$][\w$]*)(?:\??\.[A-Za-z_$][\w$]*)*/g;

/** The text of JSX has the slips of prose. */
function checkJsxText({ view, locals }: Code, { children }: JsxElement): void {
  const { source } = view;
  for (const child of children) {
    if (child.type !== 'JSXText') continue;
    const text = source.text.slice(child.start, child.end);
    for (const { 0: path, 1: root = '', 2: field = '', index } of text.matchAll(PATH_IN_TEXT)) {
      const [start, end] = [child.start + index, child.start + index + path.length];
      if (!isMeantAsPath(view, root, field, start, locals.has(root))) continue;
      const problem = `\`${path}\` is not in a hole, so it prints as written.`;
      const edits = [{ start, end, text: `{${path}}` }];
      source.warn({ code: 'missing-braces', start, end, problem, fix: `Write {${path}}.`, edits });
    }
  }
}
