import type { PromptOptions } from '../../model/options/options.js';
import type { Node } from '../../model/tree/node.js';
import { evaluate } from './evaluate.js';
import { withAppended } from './prompt.js';
import { type Mode, Run } from './run.js';
import { type RenderState, type Scope, type Task, withLocation } from './scope.js';
import { checkNamedSections, startCensus } from './section-census.js';

/** A finished prompt tree. */
export interface Evaluated {
  tree: Node;
  warnings: string[];
  /** What evaluation has left for the budget. */
  run: Pick<Run, 'scopes' | 'fitScopes' | 'readMedia'>;
}

const NONE: readonly never[] = [];
const nothing = (): void => {};

/** Evaluates a whole prompt. The result is a promise only if something in it had to be awaited. */
export function evaluateRoot(root: unknown, options: PromptOptions, mode: Mode): Evaluated | Promise<Evaluated> {
  const { signal } = options;
  signal?.throwIfAborted();
  const run = new Run(options, mode);
  const task: Task = { pending: 0, done: nothing };
  const state: RenderState = {
    run,
    task,
    options,
    budgetDepth: 0,
    provided: undefined,
    validated: undefined,
    inherited: NONE,
    role: undefined,
    tags: NONE,
    formatted: undefined,
  };
  const scope: Scope = { state, caller: undefined, site: undefined, nesting: 0 };
  startCensus(run, options);
  let tree: Node;
  try {
    tree = run.enter(() => withAppended(evaluate(root, scope), options.append, scope));
  } catch (error) {
    run.failed = true;
    throw withLocation(error, scope);
  }
  if (task.pending === 0) return finish(tree, run);
  const abort = (): void => run.fail(signal?.reason);
  return new Promise<void>((resolve, reject) => {
    task.done = resolve;
    run.reject = reject;
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
  })
    .finally(() => signal?.removeEventListener('abort', abort))
    .then(() => finish(tree, run));
}

function finish(tree: Node, run: Run): Evaluated {
  const { census, checks, warnings } = run;
  if (checks) for (const check of checks) check();
  if (census) checkNamedSections(census, run);
  return { tree, warnings, run };
}
