import { type Emitted, emit, literal } from '../../compile/code.js';
import type { Components } from '../../model/options/options.js';
import { dataType } from '../../model/schema/type-text.js';
import { isFile } from '../../node/files/stamp.js';
import type { CheckedFile } from './check-file.js';
import { fromContent } from './markup.js';
import { typedJavaScript, typedMarkup, type Writing } from './typed-code.js';

/** What the modules for the type checker have in common. */
export interface Surroundings {
  /** The shared components, and the file that exports them. */
  shared: Components;
  sharedPath: string | undefined;
  /** How a module imports a file: for a prompt, that is the module that stands for it. */
  specifierOf(path: string): string;
}

/** The declarations that every such module imports as `_pt`. They are its JSX runtime too, so React's types are not needed. */
export const RUNTIME_TYPES = `
export declare function content(...values: unknown[]): any;
export declare function itemOf<Item = any>(items: Iterable<Item> | null | undefined): unknown extends Item ? any : Item;
export declare function awaited<Value>(value: Value): Awaited<Value>;
export declare const Any: any;
export declare const on: boolean;
type Types<Schema> = Schema extends { '~standard': { types?: infer Found } } ? NonNullable<Found> : unknown;
export type Input<Schema> = Types<Schema> extends { input: infer Data } ? Data : { [key: string]: any };
export type Output<Schema> = Types<Schema> extends { output: infer Data } ? Data : { [key: string]: any };
export type Shared<Module> = Module & (Module extends { default: infer Members } ? Members : unknown);
export declare namespace JSX {
  type ElementType = any;
  type Element = any;
  interface ElementChildrenAttribute { children: {} }
  interface ElementAttributesProperty { props: {} }
  interface IntrinsicAttributes { key?: unknown }
  interface IntrinsicElements { [tag: string]: any }
}
`;

/**
 * A prompt as a module of JavaScript for the type checker, and the declarations of its data, which it imports as `types`.
 * With no `types`, the caller defines `_pt` and `_types` before the code.
 */
export function typedModule(
  file: CheckedFile,
  types: string | undefined,
  around: Surroundings,
): Emitted & { declarations: string } {
  const { document, compiled, declared, imports } = file;
  const { source } = document;
  const { shared, sharedPath, specifierOf } = around;
  const statements = document.statements.flatMap(({ program }) => program.body);
  const specifiers = new Map<number, string>();
  for (const node of statements) {
    const from = 'source' in node ? node.source : undefined;
    const path = from && imports.get(String(from.value));
    if (path && (/\.mdx?$/i.test(path) || !/^node:|[\\/]node_modules[\\/]/.test(path)))
      specifiers.set(from.start, isPackage(String(from.value), path) ? String(from.value) : specifierOf(path));
  }
  const typed = new Set<string>();
  for (const { specifier, names } of compiled.imports)
    if (hasTypes(imports.get(specifier))) for (const [, local] of names) typed.add(local);
  const scope: string[] = [];
  for (const { name } of compiled.data.uses) {
    const holder =
      shared[name] != null ? hasTypes(sharedPath) && 'shared' : compiled.builtIns.includes(name) && 'builtIns';
    if (!holder) continue;
    typed.add(name);
    scope.push(`const ${name} = _types.${holder}.${name};\n`);
  }
  const writing: Writing = { source, specifiers, isTyped: (name) => typed.has(name) };
  const exportsSchema = compiled.exports.some(([exported]) => exported === 'schema');
  const runtime = types === undefined ? '_pt' : "import('./runtime.js')";
  const typeOf = (side: 'input' | 'output'): string =>
    exportsSchema
      ? `${runtime}.${side === 'input' ? 'Input' : 'Output'}<typeof import(${literal(specifierOf(file.path))}).schema>`
      : dataType(compiled.fields, side);
  const replySchema = compiled.exports.some(([exported]) => exported === 'replySchema')
    ? `, typeof import(${literal(specifierOf(file.path))}).replySchema`
    : '';
  const declarations = [
    `export declare const data: ${typeOf('output')} & { children?: any };`,
    `export declare const prompt: import('promptree/core').PromptTemplate<${typeOf('input')}${replySchema}>;`,
    "export declare const builtIns: typeof import('promptree/core');",
    `export declare const shared: ${runtime}.Shared<${sharedPath ? `typeof import(${literal(specifierOf(sharedPath))})` : 'any'}>;`,
  ].join('\n');
  const given = (name: string, value: string): string => (declared.has(name) ? '' : `const ${name} = ${value};\n`);
  const emitted = emit([
    types === undefined
      ? ''
      : `// @ts-check\nimport * as _pt from './runtime.js';\nimport * as _types from ${literal(types)};\n`,
    scope,
    given('frontmatter', '_pt.Any'),
    statements.map((node) =>
      node.type === 'ExportDefaultDeclaration'
        ? ['_pt.content(', typedJavaScript(node.declaration, writing), ');\n']
        : [typedJavaScript(node, writing), ';\n'],
    ),
    `_pt.content(() => {\n${given('data', '_types.data')}${given('props', '_types.data')}return `,
    typedMarkup(fromContent(source, document.content), writing),
    ';\n});\nexport default _types.prompt;\n',
  ]);
  return { ...emitted, declarations };
}

/** Whether a file's types are declared. A workspace's built library is JavaScript outside node_modules, with declarations. */
function hasTypes(path = ''): boolean {
  const isOwnJavaScript = /(?<![\\/]node_modules[\\/].*)\.[cm]?jsx?$/.test(path);
  return !isOwnJavaScript || isFile(path.replace(/\.([cm]?)jsx?$/, '.d.$1ts'));
}

/** A workspace's package is linked from outside node_modules, and its types are found only by its name. */
function isPackage(specifier: string, path: string): boolean {
  return /^@?\w/.test(specifier) && /\.[cm]?js$/.test(path);
}
