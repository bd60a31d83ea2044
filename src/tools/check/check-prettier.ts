import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import ignore from 'ignore';
import { pathFrom } from '../../node/files/paths.js';
import { type Finding, finding } from './finding.js';

const CONFIG = /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+)$/;

/** Warns of each prompt that Prettier would format, in a project that uses it. Formatting changes what a prompt prints. */
export function checkPrettier(root: string, paths: readonly string[]): Finding[] {
  const users = prettierFolders(root);
  const top = users.at(-1);
  if (top === undefined) return [];
  // Prettier reads only the ignore files of the folder that it is run in. A run in the outermost one reaches every prompt.
  const folders = foldersAbove(root);
  const ignoreFiles = folders
    .slice(folders.indexOf(top))
    .flatMap((folder) =>
      ['.prettierignore', '.gitignore'].map((name) => ({ folder, rules: ignore().add(textOf(join(folder, name))) })),
    );
  const isIn = (folder: string, path: string): boolean => ignore.isPathValid(pathFrom(folder, path));
  return paths
    .filter((path) => /\.mdx?$/i.test(path) && isIn(top, path) && !pathFrom(root, path).includes('node_modules/'))
    .filter(
      (path) => !ignoreFiles.some(({ folder, rules }) => isIn(folder, path) && rules.ignores(pathFrom(folder, path))),
    )
    .map((path) => {
      const problem = 'Prettier would format this prompt, which can change what it prints.';
      const fix = `Add it to ${pathFrom(root, join(top, '.prettierignore'))}. \`promptree init\` does that for the prompt folders.`;
      return { ...finding({ file: { path }, line: 1, column: 1 }, 'prettier', problem, fix), severity: 'warning' };
    });
}

/** The folders where Prettier may be run over a project's files, from the innermost. */
export function prettierFolders(root: string): string[] {
  const users = foldersAbove(root).filter(usesPrettier);
  return users.some(requiresPragma) ? [] : users;
}

/** A folder and those above it in the same repository. Outside one, they end at the next package, such as a workspace's root. */
function foldersAbove(root: string): string[] {
  const folders = [root];
  // The settings in a home folder are no project's.
  for (let folder = dirname(root); folder !== folders.at(-1) && folder !== homedir(); folder = dirname(folder))
    folders.push(folder);
  const repository = folders.findIndex((folder) => existsSync(join(folder, '.git')));
  const workspace = folders.findIndex((folder) => folder !== root && existsSync(join(folder, 'package.json')));
  return folders.slice(0, Math.max(0, repository < 0 ? workspace : repository) + 1);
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
