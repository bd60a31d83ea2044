import type { PromptOptions } from '../../model/options/options.js';
import type { Node } from '../../model/tree/node.js';
import { evaluate } from './evaluate.js';
import { variesTree, withAppended } from './prompt.js';
import { Run } from './run.js';
import { placed, type Scope, type Task } from './scope.js';
import { checkNamedSections, countSections } from './section-census.js';

/** A finished prompt tree. */
export interface Evaluated {
  tree: Node;
  warnings: string[];
}

const NONE: readonly never[] = [];

/** Evaluates a whole prompt. The result is a promise only if something in it had to be awaited. */
export function evaluateRoot(root: unknown, options: PromptOptions, sync: boolean): Evaluated | Promise<Evaluated> {
  const { signal } = options;
  signal?.throwIfAborted();
  const run = new Run(options, sync);
  const task: Task = { pending: 0, done() {} };
  const setting = {
    run,
    task,
    options,
    varies: variesTree(options),
    provided: undefined,
    inherited: NONE,
    role: undefined,
    tags: NONE,
    formatted: undefined,
  };
  const scope: Scope = { setting, parent: undefined, component: undefined, depth: 0, prose: undefined };
  countSections(run, options);
  let tree: Node;
  try {
    tree = run.enter(() => withAppended(evaluate(root, scope, undefined, 0), options.append, scope, 0));
  } catch (error) {
    run.failed = true;
    throw placed(error, scope, undefined);
  }
  const finish = (): Evaluated => {
    if (run.census) checkNamedSections(run.census);
    return { tree, warnings: run.warnings };
  };
  if (task.pending === 0) return finish();
  const abort = (): void => run.fail(signal?.reason);
  return new Promise<void>((resolve, reject) => {
    task.done = resolve;
    run.reject = reject;
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
  })
    .finally(() => signal?.removeEventListener('abort', abort))
    .then(finish);
}
