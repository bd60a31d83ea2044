import { harmless, plural } from '../terminal/output.js';

/** How long a run may be silent before it says what it is waiting for, in milliseconds. */
const PATIENCE = { terminal: 1000, log: 10_000 };

/** Says on standard error how far a long run has come: on one line that is redrawn, or in a log now and then. */
export class Progress {
  /** The names of the tests that are running. */
  readonly running = new Set<string>();
  done = 0;
  replies = 0;
  private readonly total: number;
  private readonly start = Date.now();
  private readonly timer: NodeJS.Timeout;
  private isShown = false;

  constructor(total: number) {
    this.total = total;
    this.timer = setInterval(() => this.show(), process.stderr.isTTY ? PATIENCE.terminal : PATIENCE.log);
  }

  /** Makes way for other output, which shows progress by itself. */
  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
    this.isShown = false;
    this.timer.refresh();
  }

  stop(): void {
    this.clear();
    clearInterval(this.timer);
  }

  private show(): void {
    const [oldest = ''] = this.running;
    const seconds = Math.round((Date.now() - this.start) / 1000);
    const replies = `${this.replies} ${this.replies === 1 ? 'reply' : 'replies'}`;
    const text = `${this.done} of ${plural(this.total, 'case')} done, ${replies}, ${seconds} s. Waiting for ${oldest}`;
    const line = harmless(text).replaceAll('\n', ' ');
    this.isShown = process.stderr.isTTY;
    process.stderr.write(this.isShown ? `\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}` : `${line}\n`);
  }
}
