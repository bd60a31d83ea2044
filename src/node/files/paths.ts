import { isAbsolute, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A path from a folder, written with `/` on every system. It is absolute if it lies on another Windows drive or share. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

/** Whether a path is a folder, or lies in that folder. */
export function isInside(folder: string, path: string): boolean {
  const from = pathFrom(folder, path);
  return !isAbsolute(from) && !/^\.\.(\/|$)/.test(from);
}

/** How a module in a folder imports a file, for a bundler or TypeScript. They take another drive's file by its path. */
export function importPath(folder: string, path: string): string {
  const from = pathFrom(folder, path);
  return isAbsolute(from) || from.startsWith('../') ? from : `./${from}`;
}

/** How a module that Node runs imports a file. Node reads `D:` as a protocol, so another drive's file needs a URL. */
export function nodeImportPath(folder: string, path: string): string {
  const from = importPath(folder, path);
  return isAbsolute(from) ? pathToFileURL(path, { windows: sep === '\\' }).href : from;
}

/** A relative path that stands for a file inside another folder, wherever the file lies from `root`. */
export function nestedPath(root: string, path: string): string {
  const from = pathFrom(root, path);
  return isAbsolute(from) ? `__/${from.replace(/^\/+|:/g, '')}` : from.replaceAll('../', '__/');
}
