import type { Identifier, Literal, ModuleDeclaration, Node, Statement } from 'acorn';
import type { Source } from './source.js';
import { namesIn } from './syntax-tree.js';
import type { StatementToken } from './tokens.js';

/** One `import`, or the importing half of an `export … from`. */
export interface Import {
  specifier: string;
  start: number;
  /** Each imported name with its local one. `*` is the whole namespace. */
  names: [imported: string, local: string][];
  /** Set for `export * from`. */
  reexportsAll: boolean;
  /** Its `with { … }` clause as written, or an empty string. */
  attributes: string;
}

/** A file's module statements, taken apart so that they can be written for either target. */
export interface Statements {
  imports: Import[];
  exports: [exported: string, local: string][];
  /** What remains to be run, without `export`. The default export, MDX's layout, is the expression for `_layout`. */
  declarations: { node: Node; isLayout: boolean }[];
  /** Every name that the statements bind, with where. */
  declared: Map<string, number>;
}

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : String(node.value));

/** Sorts module statements into imports, exports and declarations. */
export function readStatements(source: Source, tokens: readonly StatementToken[]): Statements {
  const found: Statements = { imports: [], exports: [], declarations: [], declared: new Map() };
  const declare = ({ name, start, end }: Identifier): void => {
    if (found.declared.has(name))
      source.report(source.error({ start, end }, 'syntax', `\`${name}\` is declared twice.`, 'Rename one of them.'));
    found.declared.set(name, start);
  };
  const addImport = (node: Node & { source: Literal }, names: Import['names'], reexportsAll = false): void => {
    const attributes = source.text.slice(node.source.end, node.end).replace(/;$/, '');
    found.imports.push({ specifier: String(node.source.value), start: node.start, names, reexportsAll, attributes });
  };
  const reexport = (imported: string, exported: string): [string, string] => {
    const local = `_export${found.exports.length}`;
    found.exports.push([exported, local]);
    return [imported, local];
  };
  const addDeclaration = (node: Statement): Identifier[] => {
    found.declarations.push({ node, isLayout: false });
    const names =
      node.type === 'VariableDeclaration'
        ? node.declarations.flatMap(({ id }) => namesIn(id))
        : 'id' in node
          ? [node.id]
          : [];
    names.forEach(declare);
    return names;
  };
  const read = (node: Statement | ModuleDeclaration): void => {
    if (node.type === 'ImportDeclaration') {
      for (const { local } of node.specifiers) declare(local);
      const imported = (specifier: (typeof node.specifiers)[number]): string =>
        'imported' in specifier
          ? nameOf(specifier.imported)
          : specifier.type === 'ImportDefaultSpecifier'
            ? 'default'
            : '*';
      addImport(
        node,
        node.specifiers.map((specifier) => [imported(specifier), specifier.local.name]),
      );
    } else if (node.type === 'ExportAllDeclaration') {
      addImport(node, node.exported ? [reexport('*', nameOf(node.exported))] : [], !node.exported);
    } else if (node.type === 'ExportDefaultDeclaration') {
      found.declarations.push({ node: node.declaration, isLayout: true });
      found.exports.push(['default', '_layout']);
    } else if (node.type !== 'ExportNamedDeclaration') addDeclaration(node);
    else if (node.declaration)
      for (const { name } of addDeclaration(node.declaration)) found.exports.push([name, name]);
    else if (node.source) {
      addImport(
        { ...node, source: node.source },
        node.specifiers.map(({ local, exported }) => reexport(nameOf(local), nameOf(exported))),
      );
    } else for (const { local, exported } of node.specifiers) found.exports.push([nameOf(exported), nameOf(local)]);
  };
  for (const { program } of tokens) program.body.forEach(read);
  return found;
}
