/** A map that forgets what was used longest ago, once it holds too many entries or too much. */
export class RecentCache<Value> {
  private readonly entries = new Map<string, { value: Value; size: number }>();
  private readonly maxEntries: number;
  private readonly maxSize: number;
  private size = 0;
  private newest: string | undefined;

  constructor(maxEntries: number, maxSize: number) {
    this.maxEntries = maxEntries;
    this.maxSize = maxSize;
  }

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (entry && key !== this.newest) {
      this.entries.delete(key);
      this.entries.set(key, entry);
      this.newest = key;
    }
    return entry?.value;
  }

  set(key: string, value: Value, size: number): void {
    this.delete(key);
    this.entries.set(key, { value, size });
    this.newest = key;
    this.size += size;
    for (const oldest of this.entries.keys()) {
      if (oldest === key || (this.entries.size <= this.maxEntries && this.size <= this.maxSize)) break;
      this.delete(oldest);
    }
  }

  /** Deletes the values that pass a test. */
  forget(test: (value: Value) => boolean): void {
    for (const [key, { value }] of this.entries) if (test(value)) this.delete(key);
  }

  delete(key: string): void {
    this.size -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}
