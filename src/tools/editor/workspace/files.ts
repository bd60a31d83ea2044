import { MAX_SOURCE_SIZE } from '../../../compile/source.js';
import { readText } from '../../../node/files/read-text.js';
import { Stamp } from '../../../node/files/stamp.js';

/** Whether a file is a prompt, rather than a test, the config or a script. */
export function isPromptFile(path: string): boolean {
  return !/\.(ptest|jsonc?|ya?ml|[cm]?[jt]sx?)$/i.test(path);
}

/** The text of files: an editor's buffer of a prompt, and otherwise what is on the disk. It notes all that it reads. */
export class Files {
  /** The unsaved texts, by path. */
  readonly buffers = new Map<string, string>();
  private readonly stamps = new Map<string, Stamp>();
  private readonly saved = new Map<string, string | undefined>();

  /** A file's text, or nothing if it cannot be read. */
  text(path: string): string | undefined {
    // TypeScript and a render read a script as it is saved, so all else must too.
    if (this.buffers.has(path) && isPromptFile(path)) return this.buffers.get(path);
    if (!this.saved.has(path)) {
      this.watch(path);
      try {
        this.saved.set(path, readText(path, MAX_SOURCE_SIZE));
      } catch {
        // It is reported when it is opened.
        this.saved.set(path, undefined);
      }
    }
    return this.saved.get(path);
  }

  /** Notes a file or a folder that something depends on. It need not exist. */
  watch(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, new Stamp(path));
  }

  /** The paths that have changed on the disk since the last call. Not every editor reports that, so it is asked. */
  takeChanges(): string[] {
    const changed = [...this.stamps.values()].filter((stamp) => stamp.hasChanged()).map(({ path }) => path);
    for (const path of changed) {
      this.saved.delete(path);
      this.stamps.set(path, new Stamp(path));
    }
    return changed;
  }
}
