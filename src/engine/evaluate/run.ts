import type { PromptOptions } from '../../model/options/options.js';
import { MAX_ITEMS } from '../../model/tree/limits.js';
import type { DeferredNode, Node, VariantNode } from '../../model/tree/node.js';
import { type Context, swapDispatcher } from '../react/react-internals.js';
import { Hooks } from './hooks.js';
import { errorAt, nameOf, type Scope, withLocation } from './scope.js';
import type { SectionCensus } from './section-census.js';

/** `sync` refuses promises. `inside-react` is `async`, and reads the contexts of the React render that it is part of. */
export type Mode = 'sync' | 'async' | 'inside-react';

/** The state of one render. Nothing else holds any, so renders cannot disturb each other. */
export class Run {
  readonly hooks = new Hooks();
  readonly mode: Mode;
  /** The `components` option, which overrides those of every prompt in the tree. */
  readonly components: PromptOptions['components'];
  /** Present once a variant names a section, so that the name can be checked. */
  census: SectionCensus | undefined;
  readonly warnings: string[] = [];
  /** The variants that have a budget of their own, each after those around it. */
  readonly budgeted: VariantNode[] = [];
  /** Reads a context that no provider in the prompt gives. React allows that only until the first wait. */
  readOuterContext: ((context: Context) => unknown) | undefined;
  promises = 0;
  /** Deeply nested content, which waits for the call stack to unwind. */
  readonly putOff: (() => void)[] = [];
  failed = false;
  reject: ((error: unknown) => void) | undefined;

  constructor(options: PromptOptions, mode: Mode) {
    this.mode = mode;
    this.components = options.components;
  }

  /** Runs synchronous work with React's hooks pointed at this render. */
  enter<Result>(work: () => Result): Result {
    const previous = swapDispatcher(this.hooks) as Pick<Hooks, 'readContext'> | null;
    if (this.mode === 'inside-react') this.readOuterContext = previous?.readContext.bind(previous);
    try {
      const result = work();
      this.catchUp();
      return result;
    } finally {
      swapDispatcher(previous);
    }
  }

  /** Does the work that was put off. */
  catchUp(): void {
    while (this.putOff.length > 0) this.putOff.shift()!();
  }

  /** Ends a render that is waiting. */
  fail(error: unknown): void {
    this.failed = true;
    this.reject?.(error);
  }
}

/** Whether a value can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Keeps a place in the tree for what `next` makes of a promise's value, and lets the siblings go on. */
export function wait(thenable: PromiseLike<unknown>, scope: Scope, next: (value: unknown) => Node): Node {
  const { run, task } = scope.state;
  const place: DeferredNode = { kind: 'deferred', content: null };
  Promise.resolve(thenable)
    .then((value) => {
      if (run.failed) return;
      place.content = run.enter(() => next(value));
      if (--task.pending === 0) task.done();
    })
    .catch((error: unknown) => run.fail(withLocation(error, scope)));
  task.pending++;
  if (run.mode === 'sync') {
    const what = scope.caller
      ? `<${nameOf(scope.caller.component)}> is async or holds a promise`
      : 'The prompt holds a promise';
    throw errorAt(scope, 'async-in-sync', `${what}, which renderSync cannot wait for.`, 'Use `await render(…)`.');
  }
  if (++run.promises > MAX_ITEMS)
    throw errorAt(scope, 'limit', `The render waits for more than ${MAX_ITEMS} promises.`, 'End the recursion.');
  return place;
}
