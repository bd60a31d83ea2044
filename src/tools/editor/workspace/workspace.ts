import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse } from '../../../compile/parse.js';
import type { Host } from '../../../node/load/module-graph.js';
import { resolveImport } from '../../../node/load/resolve-import.js';
import { isUsersFile } from '../../../node/load/script-imports.js';
import { CONFIG_FILE, type Config, readConfig } from '../../../node/project/config.js';
import { type Found, findFiles } from '../../../node/project/find-files.js';
import { checkStandard } from '../../check/check-standard.js';
import { type CheckedText, checkText } from '../../check/check-text.js';
import { exportedSchema } from './exported-schema.js';
import { Files } from './files.js';
import { exportsOf, type Origin } from './script-exports.js';

/** What is known of a project without running any of it. */
export interface Settings {
  config: Config;
  /** Why the config file was not read, in which case `config` has the defaults. */
  fault?: unknown;
  /** The shared components. */
  shared: Map<string, Origin>;
  /** The codes of findings that could be false, since only running the project's code would tell. */
  doubted: Set<string>;
}

/** A prompt's text, checked. */
export interface Analysis extends CheckedText {
  path: string;
  /** As the editor has it, which may differ from the document's in line ends and a byte-order mark. */
  text: string;
  settings: Settings;
}

/** A plug-in of standard MDX may add syntax, as for mathematics, and may declare names and use fields. */
const CHANGED_BY_PLUGINS = ['syntax', 'unknown-name', 'unknown-component', 'unused-field', 'TS2304', 'TS2552'];

const SPECIFIER = /\b(?:from|import)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const MAX_REACHED = 2000;

/** The prompts and projects that an editor or a compiler asks about. It runs none of their code. */
export class Workspace {
  readonly host: Host;
  readonly files = new Files();
  /** What was worked out from the files on the disk, until one of them changes. */
  private readonly known = new Map<string, unknown>();
  private readonly analyses = new Map<string, { text: string; analysis: Promise<Analysis> }>();

  constructor(host: Host) {
    this.host = host;
  }

  /** Forgets what rests on files that have changed on the disk, and returns their paths. */
  refresh(): string[] {
    const changed = this.files.takeChanges();
    if (changed.length > 0) for (const cache of [this.known, this.analyses]) cache.clear();
    return changed;
  }

  /** Keeps the result of some work until a file changes on the disk. */
  remember<Result>(key: string, work: () => Result): Result {
    if (!this.known.has(key)) this.known.set(key, work());
    return this.known.get(key) as Result;
  }

  /** Checks a prompt as the editor has it, or else as it is saved. */
  analyse(path: string): Promise<Analysis> {
    const text = this.files.text(path) ?? '';
    if (this.analyses.get(path)?.text !== text)
      this.analyses.set(path, { text, analysis: this.analyseText(path, text) });
    return this.analyses.get(path)!.analysis;
  }

  /** Checks a text as if it were the prompt at a path. */
  async analyseText(path: string, text: string): Promise<Analysis> {
    const settings = await this.settingsOf(dirname(path));
    const mayExportSchema = /^export\b.*\bschema\b/m.test(text);
    const exportedShape = mayExportSchema ? exportedSchema(await parse(path, text, [])) : undefined;
    const sharedNames = [...settings.shared.keys()];
    const surroundings = { host: this.host, sharedNames, exportedShape };
    // Standard MDX too is read as the dialect, which recovers from half-typed text, for all but its findings.
    const checked = await checkText(path, text, surroundings);
    const all = settings.config.mdx ? (await checkStandard(path, text, {}, surroundings)).findings : checked.findings;
    // A file that an import lacks will show as a change of its folder.
    for (const { specifier } of checked.file?.compiled.imports ?? [])
      if (specifier.startsWith('.')) this.files.watch(dirname(resolve(dirname(path), specifier)));
    const findings = all.filter(({ code }) => !settings.doubted.has(code));
    return { ...checked, findings, path, text, settings };
  }

  /** The settings of the project that a folder lies in. */
  settingsOf(folder: string): Promise<Settings> {
    return this.remember(`settings ${folder}`, async () => {
      const { config, fault } = await readConfig(folder).then(
        (read) => ({ config: read, fault: undefined }),
        (error: unknown) => ({ config: defaultConfig(folder), fault: error }),
      );
      for (const name of [CONFIG_FILE, 'package.json', 'tsconfig.json']) this.files.watch(join(config.root, name));
      const exported = config.components === undefined ? undefined : await exportsOf(config.components, this.files);
      const shared = new Map([...(exported?.members ?? []), ...(exported?.named ?? [])]);
      shared.delete('default');
      const hasPlugins = config.mdx !== undefined && this.files.text(config.mdx)?.match(/Plugins|\bfrom\b/);
      const doubted = new Set(hasPlugins ? CHANGED_BY_PLUGINS : []);
      if (exported?.isOpen ?? fault !== undefined) doubted.add('unknown-component');
      return { config, fault, shared, doubted };
    });
  }

  /** The prompts and tests in some folders. */
  find(folders: readonly string[]): Found {
    return this.remember(`find ${folders.join('\0')}`, () => {
      const found = findFiles(folders.filter(existsSync));
      for (const folder of [...folders, ...found.folders]) this.files.watch(folder);
      return found;
    });
  }

  /** Some scripts and all of the user's that they import, for their types too, nearest first. */
  async reachedFrom(scripts: readonly string[]): Promise<string[]> {
    const reached = new Set(scripts);
    for (const path of reached) {
      if (reached.size > MAX_REACHED) break;
      for (const imported of await this.remember(`imports ${path}`, () => this.importsOf(path))) reached.add(imported);
    }
    return [...reached];
  }

  private async importsOf(path: string): Promise<string[]> {
    const imports: string[] = [];
    for (const [, specifier] of (this.files.text(path) ?? '').matchAll(SPECIFIER)) {
      const isRelative = specifier!.startsWith('.');
      if (/^promptree(\/|$)/.test(specifier!)) continue;
      const declarations = resolve(dirname(path), specifier!.replace(/(\.js)?$/, '.d.ts'));
      const found =
        isRelative && existsSync(declarations) ? declarations : await resolveImport(specifier!, path).catch(() => '');
      if (found && (isRelative || isUsersFile(found))) imports.push(found);
    }
    return imports;
  }
}

function defaultConfig(folder: string): Config {
  let root = folder;
  const isRoot = (): boolean => [CONFIG_FILE, 'package.json'].some((name) => existsSync(join(root, name)));
  while (!isRoot() && dirname(root) !== root) root = dirname(root);
  if (!isRoot()) root = folder;
  return {
    root,
    file: undefined,
    prompts: [join(root, 'prompts')],
    components: undefined,
    out: undefined,
    defaults: {},
  };
}
