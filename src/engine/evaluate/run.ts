import type { PromptOptions } from '../../model/options/options.js';
import { MAX_ITEMS } from '../../model/tree/limits.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { swapDispatcher } from '../react/react-internals.js';
import { Hooks } from './hooks.js';
import { failure, nameOf, placed, type Scope } from './scope.js';
import type { SectionCensus } from './section-census.js';

/** The state of one render. Nothing else holds any, so renders cannot disturb each other. */
export class Run {
  readonly hooks = new Hooks();
  readonly sync: boolean;
  /** The `components` option, which overrides those of every prompt in the tree. */
  readonly components: PromptOptions['components'];
  /** Present once a variant names a section, so that the name can be checked. */
  census: SectionCensus | undefined;
  readonly warnings: string[] = [];
  /** How many messages, limits and promises have been met. A branch that adds none can be kept for the next render. */
  events = 0;
  /** Deeply nested content, which waits for the call stack to unwind. */
  readonly putOff: (() => void)[] = [];
  failed = false;
  reject: (error: unknown) => void = () => {};

  constructor(options: PromptOptions, sync: boolean) {
    this.sync = sync;
    this.components = options.components;
  }

  /** Runs synchronous work with React's hooks pointed at this render. */
  enter<Result>(work: () => Result): Result {
    const previous = swapDispatcher(this.hooks);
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
    for (let work = this.putOff.shift(); work; work = this.putOff.shift()) work();
  }

  fail(error: unknown): void {
    this.failed = true;
    this.reject(error);
  }
}

/** Whether a value can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Keeps a place in the tree for what `next` makes of a promise's value, and lets the siblings go on. */
export function wait(
  thenable: PromiseLike<unknown>,
  scope: Scope,
  site: Site | undefined,
  next: (value: unknown) => Node,
): Node {
  const { run, task } = scope.setting;
  const place: Node[] = [];
  Promise.resolve(thenable)
    .then((value) => {
      if (run.failed) return;
      place.push(run.enter(() => next(value)));
      if (--task.pending === 0) task.done();
    })
    .catch((error: unknown) => run.fail(placed(error, scope, site)));
  task.pending++;
  if (run.sync) {
    const what = scope.parent
      ? `<${nameOf(scope.component)}> is async or holds a promise`
      : 'The prompt holds a promise';
    throw failure(scope, site, 'async-in-sync', `${what}, which renderSync cannot wait for.`, 'Use `await render(…)`.');
  }
  if (++run.events > MAX_ITEMS) {
    throw failure(scope, site, 'limit', `The render waits for more than ${MAX_ITEMS} promises.`, 'End the recursion.');
  }
  return place;
}
