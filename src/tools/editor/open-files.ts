import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of each file that the editor has open, by its URI. */
export class OpenFiles {
  readonly paths = new Map<string, string>();

  /** Notes a file, and returns its path. Links are followed, as they are in imports, so that a file has one path. */
  open(uri: string): string {
    if (!this.paths.has(uri)) this.paths.set(uri, pathOf(uri));
    return this.paths.get(uri)!;
  }

  /** The URIs under which a file is open. */
  urisOf(path: string): string[] {
    return [...this.paths].flatMap(([uri, one]) => (one === path ? uri : []));
  }
}

function pathOf(uri: string): string {
  try {
    const path = fileURLToPath(uri);
    if (existsSync(path)) return realpathSync(path);
    return existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : path;
  } catch {
    // A buffer that has no file yet stands in the working folder.
    return resolve(`${uri.replace(/\W+/g, '-')}.mdx`);
  }
}
