import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A project's own copy of promptree. */
export interface Installation {
  /** The folder whose node_modules holds it. */
  folder: string;
  /** The script of its command line. */
  cli: string;
}

/** The copy that Node would find from a file. */
export function installationFor(file: string): Installation | undefined {
  const cliIn = (folder: string): string => join(folder, 'node_modules/promptree/dist/cli.js');
  const folder = nearestFolder(file, (one) => existsSync(cliIn(one)));
  return folder === undefined ? undefined : { folder, cli: cliIn(folder) };
}

/** The root of a file's project, where its commands run. */
export function projectOf(file: string): string {
  const isRoot = (folder: string): boolean =>
    ['promptree.config.json', 'package.json'].some((name) => existsSync(join(folder, name)));
  return nearestFolder(file, isRoot) ?? dirname(file);
}

function nearestFolder(file: string, isWanted: (folder: string) => boolean): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  return isWanted(folder) ? folder : nearestFolder(folder, isWanted);
}
