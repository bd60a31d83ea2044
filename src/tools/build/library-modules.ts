import { dirname, join, resolve } from 'node:path';
import { literal } from '../../compile/code.js';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { type SourceMap, sourceMap } from '../../compile/source-map.js';
import { toModule } from '../../compile/to-module.js';
import { locate, PromptError } from '../../model/errors/prompt-error.js';
import type { Site } from '../../model/tree/site.js';
import { importPath, isInside, nestedPath, pathFrom } from '../../node/files/paths.js';
import { readText } from '../../node/files/read-text.js';
import { isFile } from '../../node/files/stamp.js';
import { jsonModule } from '../../node/load/json-module.js';
import { promptOf } from '../../node/load/prompt-of.js';
import { readPrompt } from '../../node/load/read-prompt.js';
import { resolveImport, resolveOwnFile } from '../../node/load/resolve-import.js';
import { isCommonJs } from '../../node/load/run-natively.js';
import { addHash } from '../../node/load/source-hash.js';
import type { Project } from '../../node/project/project.js';
import { promptDeclarations } from '../generate/declarations.js';
import { replaceSpecifiers } from '../generate/specifiers.js';

/** Where a library's files are. */
export interface Layout {
  /** The folder that the output folder mirrors. */
  base: string;
  out: string;
  /** The package's name. A prompt's errors begin with it, so that they do not point into the application. */
  packageName: string | undefined;
}

/** One source file of a library, with its imports pointing at the other modules' outputs. */
export interface LibraryModule {
  source: Source;
  /** The path of its JavaScript in the output folder. */
  name: string;
  /** The files that TypeScript compiles for this module, by their paths beside `name`. */
  forTypeScript: Map<string, string>;
  /** For a prompt or a JSON file: the JavaScript, which TypeScript does not write. */
  compiled?: { code: string; map?: SourceMap };
}

const SCRIPT = /\.(m?)[jt]sx?$/;
const DECLARATIONS = /\.d\.(m?)ts$/;
const PROMPT = /\.mdx?$/i;
const PATH_REFERENCE = /^\/\/\/\s*<reference\s+path=['"](.+?)['"].*/gm;

/** The path of a module's declarations, from the path of its JavaScript. */
export function declarationsOf(name: string): string {
  return name.replace(/\.(m?)js$/, '.d.$1ts');
}

/** Follows a library's imports from its entries, and gives each file that it reaches one place in the output. */
export class LibraryModules {
  readonly modules: LibraryModule[] = [];
  /** The packages that are imported, each with the place of its first import. */
  readonly packages = new Map<string, Site>();
  /** The files that `/// <reference path>` comments name. */
  readonly referenced = new Set<string>();
  /** The source of each output, by its path in lower case, since many file systems ignore case. */
  private readonly sources = new Map<string, string>();
  private readonly project: Project;
  private readonly layout: Layout;
  private readonly watch: (path: string) => void;

  constructor(project: Project, layout: Layout, watch: (path: string) => void) {
    this.project = project;
    this.layout = layout;
    this.watch = watch;
  }

  /** Adds a file and everything that it imports. Returns the path of the file's JavaScript in the output folder. */
  async add(path: string): Promise<string> {
    const name = this.nameOf(path);
    const other = this.sources.get(name.toLowerCase());
    if (other === path) return name;
    if (other !== undefined)
      throw new PromptError('duplicate-name', `Both ${other} and ${path} would be built as ${name}.`, {
        fix: 'Rename one of the two files.',
      });
    this.sources.set(name.toLowerCase(), path);
    this.watch(path);
    const module: LibraryModule = { source: readSource(path), name, forTypeScript: new Map() };
    this.modules.push(module);
    if (PROMPT.test(path)) await this.addPrompt(module);
    else if (path.endsWith('.json')) {
      module.compiled = { code: jsonModule(path) };
      module.forTypeScript.set(name.replace(/js$/, 'ts'), `// @ts-nocheck\n${jsonModule(path, JSON.stringify)}`);
    } else await this.addScript(module);
    return name;
  }

  private nameOf(path: string): string {
    const { base, out } = this.layout;
    if (isInside(out, path))
      throw new PromptError('import', `${path} is in the output folder, so it cannot be a source.`, {
        fix: 'Import the source file, or give --out a folder of its own.',
      });
    if (!SCRIPT.test(path) && !PROMPT.test(path) && !path.endsWith('.json'))
      throw new PromptError('import', `${path} is not a kind of file that can be built.`, {
        fix: 'Use an .mdx, .md, .json, .ts or .tsx file, or a .js file that is an ES module.',
      });
    // Node reads a specifier as a URL, in which these three characters have a meaning.
    const name = nestedPath(base, path).replace(/[#?%]/g, '_');
    // A prompt keeps its ending, so that safety.tsx can wrap safety.mdx.
    return SCRIPT.test(name) ? name.replace(DECLARATIONS.test(name) ? DECLARATIONS : SCRIPT, '.$1js') : `${name}.js`;
  }

  private async addScript(module: LibraryModule): Promise<void> {
    const { source, name, forTypeScript } = module;
    const { path } = source.file;
    if (path.endsWith('.js') && isCommonJs('.js', source.text) && /\b(require\(|exports\b)/.test(source.text))
      throw new PromptError('import', `${path} is CommonJS, and only ES modules can be built.`, {
        fix: 'Write it with `import` and `export`.',
      });
    const link = async (script: Source): Promise<string> => {
      const code = await replaceSpecifiers(script, ({ text, start }) => this.link(text, script.site(start), name));
      // The path would lead nowhere from the output folder, so TypeScript is given the file in another way.
      return code.replace(PATH_REFERENCE, (_, file) => {
        this.referenced.add(resolve(dirname(path), file));
        return '';
      });
    };
    const code = await link(source);
    if (DECLARATIONS.test(path)) {
      forTypeScript.set(declarationsOf(name), code);
      return;
    }
    forTypeScript.set(name.replace(SCRIPT, SCRIPT.exec(path)![0]), code);
    const beside = declarationsOf(path);
    if (beside === path || !isFile(beside)) return;
    // JavaScript that has its own declarations is shipped as it is, with those declarations.
    this.watch(beside);
    module.compiled = { code };
    module.forTypeScript = new Map([[declarationsOf(name), await link(readSource(beside))]]);
  }

  private async addPrompt(module: LibraryModule): Promise<void> {
    const { source, name, forTypeScript } = module;
    const { path } = source.file;
    const { config, graph, builtInNames } = this.project;
    const shownPath = [this.layout.packageName ?? [], pathFrom(config.root, path)].flat().join('/');
    const loading = graph.file(path).ready.finally(() => {
      for (const stamp of graph.stamps([path])) this.watch(stamp.path);
    });
    // Loading reports the file's faults, and gives a schema that is written in code.
    const prompt = promptOf(await loading, path);
    const parsed = await readPrompt(shownPath, source.text, { mdx: await graph.mdxOptions(this.watch), file: path });
    const compiled = parsed.compile(builtInNames, 'module');
    const shared = (await this.project.components()) ?? {};
    for (const use of [...compiled.data.uses, ...compiled.data.unpaired]) {
      if (!Object.hasOwn(shared, use.name)) continue;
      const problem = `\`${use.name}\` comes from the config's \`components\`, which the package's users will not have.`;
      const site = { ...compiled.data.sites[use.site]!, file: source.file };
      throw new PromptError('unknown-component', problem, { fix: `Import \`${use.name}\` in this file.`, site });
    }
    await addHash(compiled, path);
    const emitted = toModule(compiled);
    const code = await replaceSpecifiers(new Source(name, emitted.code), async ({ text, start }) => {
      const original = emitted.marks.findLast(([generated]) => generated <= start)?.[1] ?? 0;
      return this.link(text, source.site(original), name);
    });
    module.compiled = { code, map: sourceMap(emitted, parsed.source, path) };
    let declarations = promptDeclarations(prompt);
    if (compiled.exports.length > 0 || compiled.imports.some(({ reexportsAll }) => reexportsAll)) {
      // TypeScript infers the types of the file's other exports from the compiled code.
      const stem = name.replace(/js$/, 'exports');
      // Without the import, TypeScript 7 cannot name an element's type where promptree is a linked package.
      const head = '// @ts-nocheck\nimport type {} from "react";\n';
      forTypeScript.set(`${stem}.ts`, head + code.replace(/export default _prompt;\n$/, ''));
      // The exported types `Data` and `Reply` would hide an export of the same name.
      for (const [exported] of compiled.exports)
        declarations = declarations.replace(`\nexport type ${exported} =`, () => `\ntype ${exported} =`);
      declarations += `export * from ${literal(importPath(dirname(name), `${stem}.js`))};\n`;
    }
    forTypeScript.set(declarationsOf(name), declarations);
  }

  /** The specifier by which the output `importer` imports a file of the library. Nothing for a package, which stays external. */
  private async link(specifier: string, site: Site, importer: string): Promise<string | undefined> {
    try {
      const path = await this.ownFile(specifier, site);
      const { out } = this.layout;
      return path && importPath(dirname(join(out, importer)), join(out, await this.add(path)));
    } catch (error) {
      throw locate(error, site);
    }
  }

  private async ownFile(specifier: string, site: Site): Promise<string | undefined> {
    const from = site.file.path;
    const stem = specifier.replace(/\.js$/, '');
    let own: string | undefined;
    for (const candidate of [specifier, `${stem}.d.ts`, `${stem}/index.d.ts`])
      own ??= await resolveOwnFile(candidate, from);
    if (own && /(^|\/)node_modules\//.test(pathFrom(this.project.config.root, own))) {
      // The `imports` of package.json ship with the package, so Node will find the same dependency.
      if (specifier.startsWith('#')) return undefined;
      throw new PromptError('import', `'${specifier}' leads into node_modules.`, {
        fix: 'Import the package by its name.',
      });
    }
    if (own) return own;
    // This throws for a missing file. A missing package is left to TypeScript, as it may hold only types.
    if (/^[./#]/.test(specifier)) await resolveImport(specifier, from);
    const found = await resolveImport(specifier, from).catch(() => '');
    if (PROMPT.test(found))
      throw new PromptError('import', `'${specifier}' is a prompt file in another package, which Node cannot import.`, {
        fix: 'Build that package with `promptree build`, and import what it exports.',
      });
    const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
    if (name !== undefined && name === this.layout.packageName)
      throw new PromptError('import', `'${specifier}' is this package, so the import leads to its last build.`, {
        fix: 'Import the source file by its path.',
      });
    if (name && !found.startsWith('node:') && !this.packages.has(name)) this.packages.set(name, site);
    return undefined;
  }
}

function readSource(path: string): Source {
  return new Source(path, readText(path, MAX_SOURCE_SIZE));
}
