import { type Node, type Program, parse as parseJavaScript } from 'acorn';
import { Source } from '../../../compile/source.js';
import { readStatements, type Statements } from '../../../compile/statements.js';
import type { SyntaxNode } from '../../../compile/syntax-tree.js';
import { resolveImport } from '../../../node/load/resolve-import.js';
import { transformScript } from '../../../node/load/transform-script.js';
import type { Files } from './files.js';

/** Where an exported value is declared: the file, and its name there. A file's default export may be named `default`. */
export interface Origin {
  path: string;
  name: string;
}

/** What a script exports, as far as reading it can tell. */
export interface ScriptExports {
  named: Map<string, Origin>;
  /** The members of a default export that is an object. */
  members: Map<string, Origin>;
  /** Whether running it could give more names. */
  isOpen: boolean;
}

/** Reads a script's exports without running it, and follows those that it passes on from other files. */
export async function exportsOf(path: string, files: Files, within: readonly string[] = []): Promise<ScriptExports> {
  const found: ScriptExports = { named: new Map(), members: new Map(), isOpen: false };
  const statements = within.includes(path) ? undefined : statementsOf(path, files);
  if (!statements) return { ...found, isOpen: true };
  const imported = new Map<string, Origin>();
  const passedOn = new Set([...statements.exports.map(([, local]) => local), ...defaultMembers(statements).values()]);
  for (const { specifier, names, reexportsAll } of statements.imports) {
    if (!reexportsAll && !names.some(([, local]) => passedOn.has(local))) continue;
    const other = await resolveImport(specifier, path).catch(() => undefined);
    const inner = other === undefined ? undefined : await exportsOf(other, files, [...within, path]);
    for (const [name, local] of other === undefined ? [] : names)
      imported.set(local, inner!.named.get(name) ?? { path: other!, name });
    if (!reexportsAll) continue;
    found.isOpen ||= inner?.isOpen ?? true;
    for (const [name, origin] of inner?.named ?? []) if (name !== 'default') found.named.set(name, origin);
  }
  const originOf = (local: string): Origin => imported.get(local) ?? { path, name: local };
  const byDefault = statements.declarations.find(({ isLayout }) => isLayout)?.node as SyntaxNode | undefined;
  for (const [name, local] of statements.exports)
    found.named.set(name, originOf(name === 'default' && byDefault ? nameOf(byDefault) : local));
  for (const [name, local] of defaultMembers(statements)) {
    if (name === undefined) found.isOpen = true;
    else found.members.set(name, originOf(local));
  }
  return found;
}

/** Nothing for a file that is no ES module, or cannot be read. */
function statementsOf(path: string, files: Files): Statements | undefined {
  const text = /\.m?[jt]sx?$/.test(path) ? files.text(path) : undefined;
  if (text === undefined) return undefined;
  try {
    const { code } = transformScript(new Source(path, text), {});
    const program: Program = parseJavaScript(code, { ecmaVersion: 'latest', sourceType: 'module' });
    const statements = readStatements(new Source(path, code), [{ type: 'statement', start: 0, end: 0, program }]);
    const isModule = program.body.some(({ type }) => type.startsWith('Export'));
    return isModule ? statements : undefined;
  } catch {
    // The script's own tools report it.
    return undefined;
  }
}

function nameOf(node: SyntaxNode): string {
  return node.type === 'Identifier' ? node.name : ('id' in node && (node.id as { name?: string })?.name) || 'default';
}

/** The keys of a default export that may be an object, each with the name of its value. A key that is not known is `undefined`. */
function defaultMembers({ declarations, exports }: Statements): Map<string | undefined, string> {
  const local = exports.find(([name]) => name === 'default')?.[1];
  if (local === undefined) return new Map();
  const valueNamed = (name: string): Node | null | undefined =>
    declarations
      .map(({ node }) => node as SyntaxNode)
      .flatMap((node): [Node | null | undefined, Node | null | undefined][] =>
        node.type === 'VariableDeclaration'
          ? node.declarations.map(({ id, init }) => [id, init])
          : [['id' in node ? node.id : undefined, node]],
      )
      .find(([id]) => id && nameOf(id as SyntaxNode) === name)?.[1];
  const given = (declarations.find(({ isLayout }) => isLayout)?.node ?? valueNamed(local)) as SyntaxNode | undefined;
  const value = (given?.type === 'Identifier' ? valueNamed(given.name) : given) as SyntaxNode | undefined;
  if (value?.type !== 'ObjectExpression')
    return new Map(/Function|Class/.test(value?.type ?? '') ? [] : [[undefined, '']]);
  return new Map(
    value.properties.map((one): [string | undefined, string] => {
      if (one.type !== 'Property' || one.computed) return [undefined, ''];
      const key = one.key.type === 'Literal' ? String(one.key.value) : nameOf(one.key);
      return [key, one.value.type === 'Identifier' ? one.value.name : key];
    }),
  );
}
