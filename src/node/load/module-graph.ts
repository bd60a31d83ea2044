import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { MdxOptions } from '../../model/mdx/mdx-options.js';
import type { Components } from '../../model/options/options.js';
import { Stamp } from '../files/stamp.js';
import { loadMdxOptions, type MdxChoice } from './load-mdx-options.js';
import { RecentCache } from './recent-cache.js';
import { resolveImport } from './resolve-import.js';
import { runFile } from './run-file.js';
import { runPrompt } from './run-prompt.js';

/** A module's exports. */
export type Exports = Record<string, unknown>;

/** What the entry point gives the loader. */
export interface Host {
  builtIns: Components;
  markdownComponents: Components;
  /**
   * Modules that a prompt shares with the running program, whatever is installed beside it.
   * Hooks and context only work if there is one React.
   */
  shared: Readonly<Record<string, () => Promise<object>>>;
  /** Load users' `.js` files here rather than through Node, so that the program shares no state with them. */
  ownJavaScript?: boolean;
}

/** A file that is loaded, or is being loaded. */
export interface Module {
  path: string;
  /** Absent for source that was given as text. */
  stamp: Stamp | undefined;
  /** Filled in as the module runs, so that a cycle of imports sees what is there so far. */
  exports: Exports;
  ready: Promise<Exports>;
  imports: Set<Module>;
  /** For a script that Node ran, the files that Node loaded with it. They are not among `imports`. */
  nativeStamps?: Stamp[];
  waitingFor: Module | undefined;
  /** Whether an earlier version of the file was loaded. */
  isReload: boolean;
  /** The options for standard MDX, if that is chosen. Asking makes the module depend on the files that they come from. */
  mdxOptions(): Promise<MdxOptions | undefined>;
}

/** What a module uses to import others. */
export type Importer = (specifier: string) => Promise<Exports>;

const MAX_FILES = 2000;
const MAX_SOURCES = 200;
const MAX_SOURCE_CHARACTERS = 16 * 2 ** 20;

/** Loads prompts and what they import. Each is compiled once, and again only when it or one of its imports changes. */
export class ModuleGraph {
  readonly host: Host;
  private readonly files = new RecentCache<Module>(MAX_FILES, Infinity);
  private readonly sources = new RecentCache<Module>(MAX_SOURCES, MAX_SOURCE_CHARACTERS);

  private mdx: MdxChoice | undefined;
  /** Stands for the choice, and exports its options once they are loaded. */
  private mdxModule: Module | undefined;

  constructor(host: Host, mdx?: MdxChoice) {
    this.host = host;
    this.mdx = mdx;
  }

  /** Chooses standard MDX with the options of a module, or with no path the dialect. What another choice compiled is dropped. */
  chooseMdx(path: string | undefined): void {
    if (path === this.mdx?.given) return;
    this.mdx = path === undefined ? undefined : { given: path, root: dirname(path) };
    this.mdxModule = undefined;
    this.files.forget(reachesPrompt);
    this.sources.forget(reachesPrompt);
  }

  /** The options for standard MDX, if that is chosen. `watch` is told of each of the user's files that they come from. */
  async mdxOptions(watch?: (path: string) => void): Promise<MdxOptions | undefined> {
    const module = this.currentMdxModule();
    try {
      return await module?.ready;
    } finally {
      if (module && watch) for (const { path } of stampsOf([module])) watch(path);
    }
  }

  /** The module for a file, by its absolute path. */
  file(path: string): Module {
    const cached = this.files.get(path);
    if (cached && isCurrent(cached)) return cached;
    const module = this.start(path, new Stamp(path), cached !== undefined, (self, load) =>
      runFile(self, load, this.host),
    );
    this.files.set(path, module, 0);
    return module;
  }

  /** The module for a prompt's text, whose imports start at `path`. */
  source(path: string, text: string): Module {
    const key = `${path}\0${text}`;
    const cached = this.sources.get(key);
    if (cached && isCurrent(cached)) return cached;
    const module = this.start(path, undefined, false, (self, load) => runPrompt(self, text, load, this.host));
    this.sources.set(key, module, key.length);
    return module;
  }

  /** The stamp of each file that has been loaded for these paths, made before it was read. */
  stamps(paths: readonly string[]): Stamp[] {
    return stampsOf(paths.flatMap((path) => this.files.get(path) ?? []));
  }

  private currentMdxModule(): Module | undefined {
    const { mdx } = this;
    if (!mdx || (this.mdxModule && isCurrent(this.mdxModule))) return this.mdxModule;
    this.mdxModule = this.start(join(mdx.root, 'package.json'), undefined, false, async (self, load) => {
      self.exports = { ...(await loadMdxOptions(mdx, load)) };
    });
    return this.mdxModule;
  }

  private start(
    path: string,
    stamp: Stamp | undefined,
    isReload: boolean,
    run: (module: Module, load: Importer) => Promise<void>,
  ): Module {
    const module = { path, stamp, exports: {}, imports: new Set(), waitingFor: undefined, isReload } as Module;
    module.mdxOptions = async () => {
      const options = this.currentMdxModule();
      return options && waitFor(options, module, 'the options for MDX');
    };
    // The module must be in its cache before it runs, or a cycle would start it again.
    module.ready = Promise.resolve()
      .then(() => run(module, (specifier) => this.import(specifier, module)))
      .then(() => module.exports);
    module.ready.catch(() => failed.add(module));
    return module;
  }

  private async import(specifier: string, importer: Module): Promise<Exports> {
    if (Object.hasOwn(this.host.shared, specifier)) return (await this.host.shared[specifier]!()) as Exports;
    const path = await resolveImport(specifier, importer.path);
    if (path.startsWith('node:')) return importNatively(path);
    if (/[\\/]node_modules[\\/].*\.[cm]?js$/.test(path)) return importNatively(pathToFileURL(path).href);
    return waitFor(this.file(path), importer, `'${specifier}'`);
  }
}

/** Makes one module depend on another, which errors call `name`, and gives its exports. */
async function waitFor(module: Module, importer: Module, name: string): Promise<Exports> {
  importer.imports.add(module);
  for (let link: Module | undefined = module; link; link = link.waitingFor) {
    if (link !== importer) continue;
    if (!/\.mdx?$/.test(importer.path)) return module.exports;
    throw new PromptError('import', `Importing ${name} leads back to this file.`, {
      fix: 'Move what both need into a third file.',
    });
  }
  importer.waitingFor = module;
  try {
    return await module.ready;
  } finally {
    importer.waitingFor = undefined;
  }
}

function stampsOf(modules: readonly Module[]): Stamp[] {
  const all = modules.flatMap((module) => [...withImports(module)]);
  return all.flatMap(({ stamp, nativeStamps }) => nativeStamps ?? stamp ?? []);
}

function reachesPrompt(module: Module): boolean {
  return [...withImports(module)].some(({ path }) => !/\.(json|[cm]?[jt]sx?)$/i.test(path));
}

/** Modules that threw. They are tried again, since the cause may be a file that did not exist yet. */
const failed = new WeakSet<Module>();

function isCurrent(module: Module): boolean {
  const isUnchanged = (one: Module): boolean =>
    !failed.has(one) && (one.stamp?.isCurrent() ?? true) && !one.nativeStamps?.some((stamp) => stamp.hasChanged());
  return module.imports.size === 0 ? isUnchanged(module) : [...withImports(module)].every(isUnchanged);
}

/** A module and everything that it imports, directly or not. */
function withImports(module: Module): Set<Module> {
  const all = new Set([module]);
  for (const one of all) for (const imported of one.imports) all.add(imported);
  return all;
}

/** Imports through Node, out of sight of any bundler that takes this file in. */
export function importNatively(url: string): Promise<Exports> {
  return import(/* webpackIgnore: true */ /* turbopackIgnore: true */ /* @vite-ignore */ url);
}
