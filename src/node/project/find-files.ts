import { existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { unreadable } from '../files/read-text.js';
import { isRouteFile } from './route-files.js';

/** The file in which `promptree generate` lists what it wrote. */
export const MANIFEST = 'promptree-files.json';

/** What lies in some folders, as absolute paths in a stable order. */
export interface Found {
  prompts: string[];
  /** `.mdx` files that are only for other prompts to import. */
  partials: string[];
  tests: string[];
  /** The folders that were read. */
  folders: string[];
}

const PRIVATE = /^(_|(components|partials)$)/;

/**
 * Finds prompts and tests. A file that is named outright is always taken. In a folder, a name that starts with `_`, and
 * anything under `components` or `partials`, is no prompt. A web framework's route files are passed over, and a link
 * that leads out of the folder is not followed.
 */
export function findFiles(paths: readonly string[]): Found {
  const found: Found = { prompts: [], partials: [], tests: [], folders: [] };
  const seen = new Set<string>();
  const isNew = (real: string): boolean => seen.size < seen.add(real).size;
  const walk = (folder: string, root: string, isPrivate: boolean): void => {
    found.folders.push(folder);
    for (const name of readdirSync(folder).sort()) {
      const path = join(folder, name);
      if (name.startsWith('.') || /^(node_modules|__snapshots__)$/.test(name) || !existsSync(path)) continue;
      const real = realpathSync(path);
      if (!real.startsWith(root) || !isNew(real)) continue;
      const isPartial = isPrivate || PRIVATE.test(name);
      if (statSync(path).isDirectory()) {
        if (!existsSync(join(path, MANIFEST))) walk(path, root, isPartial);
      } else if (/\.ptest$/i.test(name)) found.tests.push(path);
      else if (/\.(mdx?|[jt]sx)$/.test(name) && isRouteFile(path, process.cwd())) continue;
      else if (!isPartial && isPrompt(path)) found.prompts.push(path);
      else if (/\.mdx$/i.test(name)) found.partials.push(path);
    }
  };
  for (const path of paths) {
    const isFolder = statOf(path).isDirectory();
    const real = realpathSync(path);
    if (!isNew(real)) continue;
    if (isFolder) walk(path, real.endsWith(sep) ? real : real + sep, false);
    else found[/\.ptest$/i.test(path) ? 'tests' : 'prompts'].push(path);
  }
  return found;
}

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw unreadable(path, error as NodeJS.ErrnoException);
  }
}

function isPrompt(path: string): boolean {
  const name = basename(path);
  if (/\.mdx?$/i.test(name)) return !/^readme\./i.test(name);
  if (/\.prompt\.m?[jt]sx?$/.test(name)) return true;
  return (
    /(?<!\.(test|spec))\.[jt]sx$/.test(name) && /^export\s+default\b|\bas\s+default\b/m.test(readFileSync(path, 'utf8'))
  );
}
