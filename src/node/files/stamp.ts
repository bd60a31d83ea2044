import { readFileSync, type Stats, statSync } from 'node:fs';

/** Tells whether a file has changed since this was made. */
export class Stamp {
  readonly path: string;
  private readonly stats: Stats | undefined;
  /** The content of a file so new that another write could still get the same time. */
  private recent: Buffer | undefined;

  constructor(path: string) {
    this.path = path;
    this.stats = stat(path);
    if (this.stats?.isFile() && this.isRecent()) this.recent = read(path);
  }

  isCurrent(): boolean {
    const { stats: before, recent } = this;
    const now = stat(this.path);
    if (!now || !before || now.mtimeMs !== before.mtimeMs || now.ctimeMs !== before.ctimeMs) return false;
    if (now.size !== before.size || now.ino !== before.ino) return false;
    if (!recent) return true;
    const wasRecent = this.isRecent();
    if (!read(this.path)?.equals(recent)) return false;
    if (!wasRecent) this.recent = undefined;
    return true;
  }

  /** Unlike `isCurrent`, this takes a file that is still missing as unchanged. */
  hasChanged(): boolean {
    return this.stats ? !this.isCurrent() : stat(this.path) !== undefined;
  }

  /** File times tick every few milliseconds, and on some file systems only every second or two. */
  private isRecent(): boolean {
    const { ctimeMs, size } = this.stats!;
    return size < 2 ** 24 && Math.abs(Date.now() - ctimeMs) < (ctimeMs % 1000 === 0 ? 2000 : 20);
  }
}

function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A path through a file, or one that may not be read. Reading it will say which.
    return undefined;
  }
}

function read(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a path names a file. */
export function isFile(path: string): boolean {
  return stat(path)?.isFile() === true;
}
