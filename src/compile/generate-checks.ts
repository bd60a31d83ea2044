// The checks that generated code makes of an author's JavaScript. engine/prompt/slip-notes.ts is their other half.
import type { CallExpression, Expression, Function as FunctionNode, MemberExpression, Node } from 'acorn';
import type { PartDetails } from '../engine/prompt/slip-notes.js';
import { controlOnTag } from '../engine/react/prop-slips.js';
import type { Slip } from '../model/errors/slip.js';
import type { Code } from './code.js';
import type { Generator } from './generator.js';
import { isChildren, plainPath } from './plain-path.js';
import { endsInValue, findPrintedValues, type PrintedValues } from './printed-values.js';
import { findQuietPaths } from './quiet-paths.js';
import { awaits, childNodes, gatherNames } from './syntax-tree.js';
import { findTextParts, mayShortCircuit } from './text-parts.js';

/** What becomes of an expression's value: it prints, a prop takes it, or it only decides something, as `when` does. */
export type Use = 'child' | 'prop' | 'control';

/** Changes the code for a node. `generate` gives the code for another node inside it. */
export type Rewrite = (code: () => Code, generate: (node: Node) => Code) => Code;

/** How to write the nodes of a stretch of JavaScript that need a check. A module statement has no `use`. */
export function checksFor(generator: Generator, root: Node, use: Use | undefined): Map<Node, Rewrite> {
  const printed = use && use !== 'control' ? findPrintedValues(root as Expression, use === 'child') : undefined;
  const rewrites = use === 'control' ? new Map<Node, Rewrite>() : textChecks(generator, root, printed);
  for (const node of new Set([...(printed?.paths ?? []), ...(use ? findQuietPaths(root, use === 'control') : [])])) {
    const outer = rewrites.get(node);
    rewrites.set(node, (code, generate) => {
      const checked = (): Code => checkedPath(generator, node, code(), node.start);
      return outer ? outer(checked, generate) : checked();
    });
  }
  return rewrites;
}

function textChecks(generator: Generator, root: Node, printed: PrintedValues | undefined): Map<Node, Rewrite> {
  const rewrites = new Map<Node, Rewrite>();
  const { parts, joins } = findTextParts(root);
  for (const [node, role] of parts) {
    rewrites.set(node, (code) => {
      const path = plainPath(node as Expression);
      const details = { text: excerpt(generator, node), ...(role && { role }), ...(path && { keys: path.keys }) };
      const rest = path?.members.length ? `, ${path.root.name}` : '';
      return [generator.note('part', node.start, details), ', (', code(), `)${rest})`];
    });
  }
  for (const callee of joins) rewrites.set(callee, joinCheck(generator, callee, printed?.joins.get(callee)));
  if (!printed) return rewrites;
  for (const [node, printing] of printed.conditions)
    rewrites.set(node, (code) => (printing === 'child' ? [' _pt.and((', code(), '))'] : ['((', code(), ") || '')"]));
  for (const [callback, method] of printed.lostResults) {
    const { body } = callback;
    const slip = lostResult(callback, method);
    const hasBraces = body.type === 'BlockStatement';
    rewrites.set(body, (code) => {
      const ran = knownSlip(generator, slip, callback);
      return hasBraces ? ['{', ran, '; ', code(), '}'] : ['(', ran, ', ', code(), ')'];
    });
  }
  return rewrites;
}

/** `call` is given if the joined text is sure to print. */
function joinCheck(generator: Generator, callee: MemberExpression, call: CallExpression | undefined): Rewrite {
  const { object, optional } = callee;
  const [separator] = call?.arguments ?? [];
  const isBlank = separator?.type === 'Literal' && !String(separator.value).trim();
  const details: PartDetails = call ? { role: isBlank ? 'spaced' : 'marked' } : {};
  // The check ends an optional chain, so a new one starts after it. `valueOf` still throws where the old one would have.
  const isChained = mayShortCircuit(object);
  return (_, generate) => [
    generator.note('list', callee.property.start, { text: excerpt(generator, object), ...details }),
    [', (', generate(object), isChained && !optional ? '.valueOf()))' : '))'],
    isChained || optional ? '?.join' : '.join',
  ];
}

function lostResult(callback: FunctionNode, method: string): Slip {
  const problem =
    method === 'forEach' ? '`forEach` returns nothing to print.' : 'This callback returns nothing to print.';
  const fix = method === 'forEach' ? 'Use `map`.' : 'Add `return`, or write its body in (…) in place of {…}.';
  return endsInValue(callback)
    ? { isCertain: true, code: 'missing-value', problem, fix }
    : { code: 'no-return', problem, fix };
}

/** Tells `check` of a slip, and gives the call that tells a render. */
function knownSlip(generator: Generator, slip: Slip, { start, end }: { start: number; end: number }): Code {
  generator.source.warn({ start, end, ...slip, severity: slip.isCertain ? 'error' : undefined });
  return [generator.note('ran', start, { slip }), ')'];
}

/** The code for a lowercase tag's attribute, with a warning if it is plainly a section's `when` or `priority`. */
export function checkedAttribute(
  generator: Generator,
  name: string | undefined,
  expression: Expression,
  code: Code,
  start: number,
): Code {
  const literal = expression.type === 'Literal' ? typeof expression.value : undefined;
  const isCondition = literal === 'boolean' || ('operator' in expression && /^[!=<>]|&&/.test(expression.operator));
  if (name === 'when' ? !isCondition : name !== 'priority' || literal !== 'number') return code;
  return ['(', knownSlip(generator, controlOnTag(name!), { start, end: expression.end }), ', ', code, ')'];
}

/** The code for an expression, with a warning at `start` if it is a plain path that turns out to be misspelt. */
export function checkedPath(generator: Generator, expression: Expression, code: Code, start: number): Code {
  const path = plainPath(expression);
  if (!path || path.optional || path.keys.length < 2 || isChildren(path)) return code;
  const site = generator.site(start, { keys: path.keys, text: excerpt(generator, expression) });
  generator.checks.add('promptPath');
  return [` _promptPath(_pt, ${site}, `, code, `, ${path.root.name})`];
}

/** The code for a hole or a prop. Notes that its JavaScript makes are kept only if they show in its value. */
export function withinHole(generator: Generator, expression: Expression, generate: () => Code): Code {
  const before = generator.unwatched.length;
  const code = generate();
  const { textMakers } = generator;
  const readsModule =
    textMakers.size > 0 && gatherNames(expression).references.some(({ name }) => textMakers.has(name));
  if (generator.unwatched.length === before && !readsModule) return code;
  const waits = awaits(expression);
  generator.unwatched.push(waits || hasFunction(expression) ? 'later' : 'now');
  // While it waits, other holes may make notes.
  if (waits) return code;
  return ['_notes.hole(_notes.notes.length, ', code, readsModule ? ', true)' : ')'];
}

/**
 * The code for an element, with notes of its own if anything in it makes some. `before` is the length of `generator.unwatched`
 * before that code was written, and `nodes` are the element's JSX, or its props.
 */
export function watched(generator: Generator, before: number, nodes: readonly Node[], code: Code): Code {
  if (generator.unwatched.length === before || nodes.some(yields)) return code;
  const end = generator.unwatched.splice(before).includes('later') ? ', true)' : ')';
  generator.checks.add('promptSlips');
  return nodes.some(awaits)
    ? ['(await _notes.watch(async (_notes) => ', code, end, ')']
    : [' _notes.watch((_notes) => ', code, end];
}

/** Whether a module statement makes text outside its JSX. */
export function makesText(node: Node): boolean {
  const { parts, joins } = findTextParts(node);
  return parts.size + joins.size > 0;
}

function hasFunction(node: Node): boolean {
  return 'params' in node || childNodes(node).some(hasFunction);
}

function yields(node: Node): boolean {
  return node.type === 'YieldExpression' || (!('params' in node) && childNodes(node).some(yields));
}

/** A node's source, short enough for a message. */
function excerpt({ source }: Generator, { start, end }: Node): string {
  const text = source.text.slice(start, Math.min(end, start + 200)).replace(/\s+/g, ' ');
  return text.length > 60 ? `${text.slice(0, 59).toWellFormed()}…` : text;
}
