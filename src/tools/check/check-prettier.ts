import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore from 'ignore';
import { type Finding, finding } from './finding.js';

const CONFIG = /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+)$/;

/** Warns of each prompt that Prettier would format, in a project that uses it. Formatting changes what a prompt prints. */
export function checkPrettier(root: string, paths: readonly string[]): Finding[] {
  const folders = foldersAbove(root);
  const users = folders.filter(usesPrettier);
  if (users.length === 0 || users.some(requiresPragma)) return [];
  // Prettier reads the ignore files of the folder that it is run in, which may be any of these.
  const ignoreFiles = folders.flatMap((folder) =>
    ['.prettierignore', '.gitignore'].map((name) => ({ folder, rules: ignore().add(textOf(join(folder, name))) })),
  );
  const from = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');
  const isIn = (folder: string, path: string): boolean => ignore.isPathValid(from(folder, path));
  return paths
    .filter((path) => /\.mdx?$/i.test(path) && isIn(users.at(-1)!, path) && !from(root, path).includes('node_modules/'))
    .filter((path) => !ignoreFiles.some(({ folder, rules }) => isIn(folder, path) && rules.ignores(from(folder, path))))
    .map((path) => {
      const problem = 'Prettier would format this prompt, which can change what it prints.';
      const fix = 'Add it to .prettierignore. `promptree init` does that for the prompt folders.';
      return { ...finding({ file: { path }, line: 1, column: 1 }, 'prettier', problem, fix), severity: 'warning' };
    });
}

/** A folder and those above it in the same repository. Outside a repository, only the folder. */
function foldersAbove(root: string): string[] {
  const folders = [root];
  for (let folder = root; !existsSync(join(folder, '.git')); folders.push(folder)) {
    if (dirname(folder) === folder) return [root];
    folder = dirname(folder);
  }
  return folders;
}

function usesPrettier(folder: string): boolean {
  return /"prettier"\s*:|"prettier\s/.test(textOf(join(folder, 'package.json'))) || configsIn(folder).length > 0;
}

/** With this setting, Prettier formats only the files that ask for it. */
function requiresPragma(folder: string): boolean {
  return [...configsIn(folder), 'package.json'].some((name) =>
    /requirePragma["']?\s*[:=]\s*true/.test(textOf(join(folder, name))),
  );
}

function configsIn(folder: string): string[] {
  return readdirSync(folder).filter((name) => CONFIG.test(name));
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    // Most folders have no such file.
    return '';
  }
}
