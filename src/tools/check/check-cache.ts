// Cache marks that cannot work. Only the author's code is judged: data may be of any size, and is never a clock.
import { basename } from 'node:path';
import type { Function as FunctionNode, Program } from 'acorn';
import type { Document } from '../../compile/parse.js';
import type { Source } from '../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { fromContent, isJsx } from './markup.js';
import { PrefixWalk } from './prefix-walk.js';
import { callScope, type Scope, scopeInside, scopeOf, valueIn } from './scope.js';

/** The code of the warning about a short prefix, which does not hold for a file that another prompt imports. */
export const SHORT_PREFIX = 'short-cache-prefix';

/** The fewest tokens that any model caches at a mark. docs/caching.md lists the minimums. */
const MIN_CACHED_TOKENS = 512;

/** A model's tokenizer may count more than the estimate does, so a prefix near the minimum passes. */
const MARGIN = 1.3;

/** Checks the cache marks of an `.mdx` file. `hasWrapper` is set if a shared component wraps every prompt. */
export function checkCache(document: Document, isBuiltIn: (name: string) => boolean, hasWrapper = false): void {
  const { source, content } = document;
  if (!/\bcache\b/.test(source.text)) return;
  const statements = document.statements.flatMap(({ program }) => program.body);
  const scope: Scope = { names: new Map(), parent: scopeOf(statements), runsOnce: false };
  const walk = new PrefixWalk(source, isBuiltIn);
  walk.print({ code: { parts: fromContent(source, content), scope } });
  warnOfVolatiles(source, [walk]);
  const hasLayout = statements.some(({ type }) => type === 'ExportDefaultDeclaration');
  if (!hasLayout && !hasWrapper) warnOfShortPrefixes(source, walk);
}

/** Checks the cache marks of a script. Each outermost element, or list of elements, is read as the start of a prompt. */
export function checkScriptCache(source: Source, program: Program): void {
  if (!/\bcache\b/.test(source.text)) return;
  const module = scopeOf(program.body);
  const walks: PrefixWalk[] = [];
  const visit = (node: SyntaxNode, scope: Scope): void => {
    if (isJsx(node) || (node.type === 'ArrayExpression' && childNodes(node).some(isJsx))) {
      walks.push(new PrefixWalk(source, () => false));
      walks.at(-1)!.print(valueIn(scope, node));
      return;
    }
    const inner = 'params' in node ? callScope(node as FunctionNode, [], scope, false) : scopeInside(node, scope);
    for (const child of childNodes(node)) visit(child, inner);
  };
  visit(program, module);
  // A page of a React application may have a `cache` prop of its own.
  if (![...module.names.values()].some(({ name }) => /^promptree\b|\.mdx?$/.test(name ?? ''))) return;
  warnOfVolatiles(source, walks);
  // Only the default export is a whole prompt. Other elements may be placed after anything.
  const exported = program.body.find((node) => node.type === 'ExportDefaultDeclaration');
  const whole = new PrefixWalk(source, () => false);
  if (exported && whole.printCall(valueIn(module, exported.declaration as SyntaxNode), [{ name: 'props' }], false))
    warnOfShortPrefixes(source, whole);
}

function warnOfVolatiles(source: Source, walks: readonly PrefixWalk[]): void {
  const warned = new Set<object>();
  for (const { marks, leading } of walks)
    for (const { prop, volatiles } of marks)
      for (const { call, type } of [...leading, ...volatiles]) {
        if (warned.has(call)) continue;
        warned.add(call);
        const what = type === 'clock' ? 'The current time' : 'A random value';
        const { line } = source.position(prop.start);
        const isLeading = leading.some((one) => one.call === call);
        const place = isLeading ? 'is in a tool or the output schema, which providers read before' : 'comes before';
        const move = isLeading ? 'Move it into a message after' : 'Move it after';
        source.warn({
          code: 'unstable-cache-prefix',
          start: call.start,
          end: call.end,
          problem: `${what} ${place} the cache mark on line ${line}, so the provider's cache misses whenever it changes.`,
          fix: `${move} the last \`cache\` mark${type === 'clock' ? ', or print only the date' : ''}.`,
        });
      }
}

function warnOfShortPrefixes(source: Source, { marks, mayDeclare, hasRoles }: PrefixWalk): void {
  // A partial, or a file with no messages of its own, may be placed after a long prefix.
  if (mayDeclare || !hasRoles || basename(source.file.path).startsWith('_')) return;
  const isShort = ({ tokens }: { tokens: number }): boolean => tokens * MARGIN < MIN_CACHED_TOKENS;
  // A component that is used twice has one `cache` prop for both places.
  const useful = new Set(marks.filter((mark) => !isShort(mark)).map(({ prop }) => prop.start));
  for (const start of new Set(marks.filter(({ prop }) => prop.name).map(({ prop }) => prop.start))) {
    if (useful.has(start)) continue;
    source.warn({
      code: SHORT_PREFIX,
      start,
      end: start + 'cache'.length,
      problem: `The prompt up to this cache mark is under ${MIN_CACHED_TOKENS} tokens, which is too short for any provider to cache at a mark.`,
      fix: 'Move `cache` to the end of all the content that stays the same, or remove it.',
    });
  }
}
