import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { SourceMap } from '../../compile/source-map.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isInside, pathFrom } from '../../node/files/paths.js';
import { isFile } from '../../node/files/stamp.js';
import { type PackageJson, readPackageJson } from '../../node/project/package-json.js';
import type { Project } from '../../node/project/project.js';
import type { Output } from '../generate/write-output.js';
import { compileScripts } from './compile-scripts.js';
import { declarationsOf, type LibraryModule, LibraryModules } from './library-modules.js';

/** The packages that a library must share with the application that uses it. */
const PEERS = ['promptree', 'react'];

/**
 * Works out a library's JavaScript, source maps and declarations from its entries, and writes nothing to `out`.
 * `watch` is told of each file and folder that the result depends on.
 */
export async function build(
  project: Project,
  given: readonly string[],
  out: string,
  watch: (path: string) => void = () => {},
): Promise<Output> {
  const { root } = project.config;
  for (const name of ['package.json', 'tsconfig.json']) watch(join(root, name));
  const manifest = readPackageJson(root);
  const entries = entriesOf(given, root, watch);
  const base = baseOf(entries, root);
  const library = new LibraryModules(project, { base, out, packageName: manifest.name }, watch);
  try {
    for (const entry of entries) await library.add(entry);
  } catch (error) {
    // A file that is missing may yet appear in one of these folders.
    for (const folder of foldersIn(base, out)) watch(folder);
    for (const { source } of library.modules) watch(dirname(source.file.path));
    throw error;
  }
  const { modules } = library;
  const ambient = [...new Set([...ambientFiles([root, ...foldersIn(base, out)], modules), ...library.referenced])];
  ambient.forEach(watch);
  const written = compileScripts(modules, ambient, root);
  const files = new Map(modules.flatMap((module) => outputsOf(module, written, out)));
  return { files, warnings: warningsOf(manifest, library, files) };
}

function entriesOf(given: readonly string[], root: string, watch: (path: string) => void): string[] {
  const usual = ['src/index.ts', 'src/index.tsx'].map((name) => join(root, name));
  const entries = given.length ? given.map((path) => resolve(path)) : [usual.find(isFile) ?? usual[0]!];
  for (const path of given.length ? entries : usual) watch(path);
  return entries.map((path) => {
    if (isFile(path)) return realpathSync(path);
    throw new PromptError('file', `There is no file at ${path}.`, {
      fix: 'Name the files that the package exports, or start a package with `promptree init --library`.',
    });
  });
}

/** The folder that the output mirrors. It depends only on the entries, so a new import never moves an entry's output. */
function baseOf(entries: readonly string[], root: string): string {
  const holdsAll = (folder: string): boolean => entries.every((entry) => isInside(folder, entry));
  let folder = holdsAll(join(root, 'src')) ? join(root, 'src') : dirname(entries[0]!);
  while (!holdsAll(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

function foldersIn(folder: string, out: string): string[] {
  const inner = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
    .map(({ name }) => join(folder, name));
  return [folder, ...inner.flatMap((path) => (path === out ? [] : foldersIn(path, out)))];
}

/** The declaration files that nothing imports, such as env.d.ts. The library's scripts may need their global types. */
function ambientFiles(folders: readonly string[], modules: readonly LibraryModule[]): string[] {
  const imported = new Set(modules.map(({ source }) => declarationsOf(source.file.path)));
  const paths = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  return paths.filter((path) => path.endsWith('.d.ts') && !imported.has(path) && existsSync(path));
}

function outputsOf(module: LibraryModule, written: ReadonlyMap<string, string>, out: string): [string, string][] {
  const { source, name, forTypeScript, compiled } = module;
  const outputs = [...forTypeScript].map(([input, code]): [string, string] => {
    if (/\.d\.m?ts$/.test(input)) return [input, code];
    const declarations = input.replace(/\.(m?)[jt]sx?$/, '.d.$1ts');
    return [declarations, written.get(declarations)!];
  });
  // A declaration file has no code, but `export * from './types.js'` still imports it when the library runs.
  const code = compiled?.code ?? written.get(name)?.replace(/\/\/# sourceMappingURL=.*\s*$/, '') ?? 'export {};\n';
  const map: SourceMap | undefined = compiled ? compiled.map : JSON.parse(written.get(`${name}.map`) ?? 'null');
  if (!map) return [...outputs, [name, code]];
  const { version, names, mappings } = map;
  const sources = [pathFrom(dirname(join(out, name)), source.file.path)];
  return [
    ...outputs,
    // Written whole, the comment would be taken for this file's own by tools that search for it.
    [name, `${code}//# ${'sourceMappingURL'}=${encodeURIComponent(basename(name))}.map\n`],
    [`${name}.map`, JSON.stringify({ version, sources, sourcesContent: [source.text], names, mappings })],
  ];
}

function warningsOf(manifest: PackageJson, { packages }: LibraryModules, files: ReadonlyMap<string, string>): string[] {
  const { name: own, dependencies, peerDependencies, optionalDependencies } = manifest;
  const warnings = PEERS.flatMap((name) => {
    if (dependencies?.[name] !== undefined)
      return `package.json lists ${name} in \`dependencies\`, so an application may get two copies of it. Move it to \`peerDependencies\` and \`devDependencies\`.`;
    return peerDependencies?.[name] === undefined
      ? `package.json does not list ${name} in \`peerDependencies\`. Add it there.`
      : [];
  });
  const listed = new Set([
    own,
    ...PEERS,
    ...Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies }),
  ]);
  const shipped = [...files].flatMap(([name, code]) => (name.endsWith('.map') ? [] : code));
  for (const [name, { file, line, column }] of packages) {
    // An import of types that no declaration needs is not in the output.
    const isShipped = shipped.some((code) =>
      ["'", '"'].some((quote) => code.includes(quote + name + quote) || code.includes(`${quote}${name}/`)),
    );
    if (isShipped && !listed.has(name) && !listed.has(`@types/${name}`))
      warnings.push(
        `${file.path}:${line}:${column}: ${name} will not be installed with this package. Add it to \`dependencies\` in package.json.`,
      );
  }
  return warnings;
}
