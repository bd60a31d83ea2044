import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { type Token, tokenizer } from 'acorn';
import { Stamp } from '../files/stamp.js';
import { resolveImport } from './resolve-import.js';

/** One of the user's files that Node loads, with those of the user's files that it imports or requires. */
export interface Script {
  stamp: Stamp;
  imports: Set<string>;
}

const scanned = new Map<string, Script>();

/** A script and the user's files that it reaches at any depth, by path. Node does not say what a module imported. */
export async function scriptsFrom(path: string): Promise<Map<string, Script>> {
  const scripts = new Map<string, Script>();
  const paths = new Set([path]);
  for (const one of paths) {
    let script = scanned.get(one);
    if (!script || script.stamp.hasChanged()) {
      script = { stamp: new Stamp(one), imports: await importsOf(one) };
      scanned.set(one, script);
    }
    scripts.set(one, script);
    for (const imported of script.imports) paths.add(imported);
  }
  return scripts;
}

/** The scripts seen so far that import a file directly. */
export function importersOf(path: string): string[] {
  return [...scanned].filter(([, { imports }]) => imports.has(path)).map(([importer]) => importer);
}

/** Whether a resolved import is a file that the user may edit, rather than a package or a module of Node's own. */
export function isUsersFile(path: string): boolean {
  return isAbsolute(path) && !/[\\/]node_modules[\\/]|\.node$/.test(path);
}

async function importsOf(path: string): Promise<Set<string>> {
  const imports = new Set<string>();
  if (!/\.[cm]?js$/.test(path)) return imports;
  for (const [keyword, specifier] of specifiersIn(path)) {
    // A linked copy of this package lies outside node_modules, and must never be loaded twice.
    if (/^promptree(\/|$)/.test(specifier)) continue;
    try {
      const found =
        keyword === 'require' ? createRequire(path).resolve(specifier) : await resolveImport(specifier, path);
      if (isUsersFile(found)) imports.add(found);
    } catch {
      // Running the script reports it, unless the script can do without.
    }
  }
  return imports;
}

/** Each string that follows `from`, `import`, `import(` or `require(`. */
function specifiersIn(path: string): [keyword: string, specifier: string][] {
  const found: ReturnType<typeof specifiersIn> = [];
  let keyword = '';
  try {
    const tokens: Iterable<Token & { value?: unknown }> = tokenizer(readFileSync(path, 'utf8'), {
      ecmaVersion: 'latest',
    });
    for (const { type, value } of tokens) {
      const isText = type.label === 'string' || type.label === 'template';
      if (isText && /^(from|import|require)$/.test(keyword)) found.push([keyword, String(value)]);
      const opensCall = keyword !== 'from' && (type.label === '(' || type.label === '`');
      if (!opensCall) keyword = isText ? '' : String(value);
    }
  } catch {
    // Running the script reports what cannot be read.
  }
  return found;
}
