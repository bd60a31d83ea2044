import type { LoadedTest } from './load-tests.js';
import { Progress } from './progress.js';
import type { Finished } from './report.js';

/** Runs tests side by side, and returns them in their own order. `onEnd` hears of each as it ends. */
export async function runAll(
  tests: readonly LoadedTest[],
  concurrency: number,
  onEnd: ((test: Finished, done: number) => Promise<void>) | undefined,
): Promise<Finished[]> {
  const waiting = tests.entries();
  const finished: Finished[] = [];
  const progress = new Progress(tests.length);
  const work = async (): Promise<void> => {
    for (const [index, { outcome, ...test }] of waiting) {
      progress.running.add(test.name);
      finished[index] = { ...test, ...(await outcome(() => progress.replies++)) };
      progress.running.delete(test.name);
      progress.done++;
      if (!onEnd) continue;
      progress.clear();
      await onEnd(finished[index], progress.done);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.max(1, Math.min(concurrency, tests.length)) }, work));
  } finally {
    progress.stop();
  }
  return finished;
}
