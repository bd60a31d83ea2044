import { Worker } from 'node:worker_threads';
import { plural } from '../terminal/output.js';
import { messageOf, shortPath } from '../terminal/report.js';
import type { Api, Listing, Reply } from './protocol.js';
import type { FromWorker, ToWorker, WorkerSetup } from './worker.js';

/** What a renderer reports without being asked. */
export interface Listener {
  listing(listing: Listing): void;
  /** An error from users' code that belongs to no render, such as a late rejection. */
  stray(message: string): void;
}

interface Job {
  message: ToWorker;
  signal: AbortSignal;
  finish(json: string): void;
}

/** How long to wait before replacing a worker that ended for no known reason, in milliseconds. */
const PAUSE = 1000;

/**
 * Runs the prompts in a worker thread, and replaces it when one hangs or ends it.
 * It does one thing at a time, so that it is plain which prompt is to blame.
 */
export class Renderer {
  private readonly setup: WorkerSetup;
  private readonly seconds: number;
  private readonly listener: Listener;
  private readonly queue: Job[] = [];
  private worker: Worker | undefined;
  private isReady = false;
  private running: Job | undefined;
  private loading: { path: string; sources: string[]; since: number } | undefined;
  private readonly timers: Partial<Record<'load' | 'job' | 'restart', NodeJS.Timeout>> = {};

  /** `seconds` is how long one render, or the loading of one file, may take. */
  constructor(setup: Omit<WorkerSetup, 'stuck'>, seconds: number, listener: Listener) {
    this.setup = { ...setup, stuck: new Map() };
    this.seconds = seconds;
    this.listener = listener;
    this.start();
  }

  /** Resolves to a `Reply` as JSON. Once the signal aborts, nobody is waiting for it, and it may never come. */
  ask(name: keyof Api, question: unknown, signal: AbortSignal): Promise<string> {
    return new Promise((finish) => {
      const job: Job = { message: { type: 'ask', name, question }, signal, finish };
      signal.addEventListener('abort', () => {
        if (this.running === job) this.worker?.postMessage({ type: 'abort' } satisfies ToWorker);
      });
      this.queue.push(job);
      this.next();
    });
  }

  private start(): void {
    const worker = new Worker(new URL('./preview-worker.js', import.meta.url), { workerData: this.setup });
    const whileCurrent =
      <Value>(handle: (value: Value) => void) =>
      (value: Value) =>
        this.worker === worker && handle(value);
    this.worker = worker;
    worker.on(
      'message',
      whileCurrent((message: FromWorker) => this.hear(message)),
    );
    worker.on(
      'error',
      whileCurrent((error) => this.replace(`failed: ${messageOf(error)}`)),
    );
    worker.on(
      'exit',
      whileCurrent(() => this.replace('called process.exit()')),
    );
  }

  private hear(message: FromWorker): void {
    if (message.type === 'stray') this.listener.stray(message.message);
    else if (message.type === 'reply') this.finish(message.json);
    else if (message.type === 'loading') {
      this.loading = { ...message, since: Date.now() };
      this.allowTime('load');
    } else {
      clearTimeout(this.timers.load);
      this.loading = undefined;
      this.isReady = true;
      this.listener.listing(message.listing);
    }
    this.next();
  }

  private next(): void {
    while (this.isReady && !this.loading && !this.running && this.queue.length > 0) {
      const job = this.queue.shift()!;
      if (job.signal.aborted) continue;
      this.running = job;
      this.allowTime('job');
      this.worker!.postMessage(job.message);
    }
  }

  private finish(json: string): void {
    clearTimeout(this.timers.job);
    this.running?.finish(json);
    this.running = undefined;
  }

  private allowTime(task: 'load' | 'job'): void {
    clearTimeout(this.timers[task]);
    const what = `did not end within ${plural(this.seconds, 'second')}`;
    const fix = '\nFix: Look for a loop or a promise that never ends, or raise --timeout.';
    this.timers[task] = setTimeout(() => this.replace(what, fix, task), this.seconds * 1000);
  }

  private replace(what: string, fix = '', task = this.loading ? 'load' : this.running && 'job'): void {
    void this.worker!.terminate();
    Object.values(this.timers).forEach(clearTimeout);
    const { loading, running } = this;
    if (task === 'job') {
      const reply: Reply = { fault: { about: 'prompt', message: `The render ${what}.${fix}` } };
      this.finish(JSON.stringify(reply));
    } else if (running) this.queue.unshift(running);
    if (task === 'load') {
      const message = `Loading ${shortPath(loading!.path)} ${what}.${fix}`;
      this.setup.stuck.set(loading!.path, { message, sources: loading!.sources, since: loading!.since });
    }
    if (!task) this.listener.stray(`A prompt's code ${what}.`);
    this.worker = this.running = this.loading = undefined;
    this.isReady = false;
    this.timers.restart = setTimeout(() => this.start(), task ? 0 : PAUSE);
  }
}
