import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { RenderJob, RenderOutcome } from './render-here.js';

const SECONDS = 20;

/** Renders in a new process, where a prompt's code can print, hang or exit and leave the server as it was. */
export function renderApart(job: RenderJob, root: string): Promise<RenderOutcome> {
  const child = fork(fileURLToPath(new URL('./editor-render.js', import.meta.url)), {
    cwd: root,
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    serialization: 'advanced',
    timeout: SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  const stop = (): unknown => child.kill('SIGKILL');
  process.once('exit', stop);
  return new Promise<RenderOutcome>((resolve, reject) => {
    child.on('message', resolve).on('error', reject);
    child.on('close', () => {
      const what = child.killed ? `did not end within ${SECONDS} seconds` : 'ended its process';
      resolve({ error: `The render ${what}. Look for a loop, a promise that never settles, or process.exit().` });
    });
    child.send(job);
  }).finally(() => {
    process.off('exit', stop);
    stop();
  });
}
