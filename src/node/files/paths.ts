import { relative, sep } from 'node:path';

/** A path from a folder, written with `/` on every system. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

/** How a module in a folder imports a file. */
export function importPath(folder: string, path: string): string {
  return pathFrom(folder, path).replace(/^(?!\.\.\/)/, './');
}
