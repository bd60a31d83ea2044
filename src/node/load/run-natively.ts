import { readFileSync } from 'node:fs';
import { createRequire, Module as NodeModule } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile, type Stamp } from '../files/stamp.js';
import { type Importer, importNatively, type Module } from './module-graph.js';
import { importersOf, isUsersFile, type Script, scriptsFrom } from './script-imports.js';

// Node runs a script wherever it can, so that a prompt and the program share its state. A script stops being shared
// once it, or a file that it reaches, is edited. Node's two caches belong to the process, and so do these records.

/** Each file as it was when `import` first reached it. Node keeps that version for good. */
const imported = new Map<string, Stamp>();
/** Each file as it was when it last went into `require.cache`. */
const required = new Map<string, Stamp>();
/** Files in `require.cache` that still hold a version of another file which has since been replaced. */
const superseded = new Set<string>();

/** What stops Node from linking a `.js` file that a bundler would take: JSX, or imports that only we can find. */
const NOT_FOR_NODE =
  /^ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|IMPORT_(ASSERTION_TYPE|ATTRIBUTE)_MISSING)$/;

/** Whether a script is CommonJS: by its ending, or for `.js`, by having no module statement. */
export function isCommonJs(ending: string, text: string): boolean {
  return ending === '.cjs' || (ending === '.js' && !/^\s*(import|export)\b/m.test(text));
}

/** Lets Node import an ES module. Returns false if Node cannot, or would give an old version of any file. */
export async function importAsIs(module: Module): Promise<boolean> {
  const scripts = await scriptsFrom(module.path);
  if (outdated(scripts, imported).size > 0 || outdated(scripts, required).size > 0) return false;
  remember(scripts, imported);
  remember(scripts, required);
  try {
    module.exports = await importNatively(pathToFileURL(module.path).href);
  } catch (error) {
    if (error instanceof SyntaxError || NOT_FOR_NODE.test((error as NodeJS.ErrnoException)?.code ?? '')) return false;
    throw error;
  } finally {
    await addComputedRequires(scripts);
    remember(scripts, imported);
    module.nativeStamps = stampsOf(scripts);
  }
  return true;
}

/** Lets Node require a CommonJS module, after making it forget the files that an edit has outdated. */
export async function requireAfresh(module: Module, load: Importer): Promise<void> {
  const require = createRequire(module.path);
  const scripts = await scriptsFrom(module.path);
  const stale = outdated(scripts, required);
  for (const path of stale)
    for (const importer of importersOf(path)) if (required.has(importer)) superseded.add(importer);
  for (const path of stale) {
    superseded.delete(path);
    delete require.cache[path];
    required.delete(path);
  }
  remember(scripts, required);
  // Node cannot forget an ES module, so `require` is handed the version that the loader has run.
  for (const path of new Set([...stale, ...outdated(scripts, imported)])) {
    if (!isEsModule(path)) continue;
    const exports = await load(path);
    require.cache[path] = Object.assign(new NodeModule(path), { filename: path, loaded: true, exports });
  }
  for (const path of scripts.keys()) if (isEsModule(path)) remember(await scriptsFrom(path), imported);
  try {
    const exported = require(module.path);
    module.exports = exported?.__esModule ? exported : { ...exported, default: exported };
  } finally {
    await addComputedRequires(scripts);
    module.nativeStamps = stampsOf(scripts);
  }
}

function isEsModule(path: string): boolean {
  return /\.m?js$/.test(path) && isFile(path) && !isCommonJs(extname(path), readFileSync(path, 'utf8'));
}

/** The scripts that have changed since they were recorded, and those that lead to one. */
function outdated(scripts: Map<string, Script>, record: Map<string, Stamp>): Set<string> {
  const paths = new Set([...scripts.keys()].filter((path) => superseded.has(path) || record.get(path)?.hasChanged()));
  for (const path of paths) for (const [importer, { imports }] of scripts) if (imports.has(path)) paths.add(importer);
  return paths;
}

function remember(scripts: Map<string, Script>, record: Map<string, Stamp>): void {
  for (const [path, { stamp }] of scripts) if (!record.has(path)) record.set(path, stamp);
}

function stampsOf(scripts: Map<string, Script>): Stamp[] {
  return [...scripts.values()].map(({ stamp }) => stamp);
}

/** Adds what the scripts required by a name that they worked out as they ran. */
async function addComputedRequires(scripts: Map<string, Script>): Promise<void> {
  for (const [path, { imports }] of scripts) {
    for (const { filename } of createRequire(path).cache[path]?.children ?? []) {
      if (imports.has(filename) || !isUsersFile(filename)) continue;
      imports.add(filename);
      for (const [added, script] of await scriptsFrom(filename)) if (!scripts.has(added)) scripts.set(added, script);
    }
  }
  remember(scripts, required);
}
