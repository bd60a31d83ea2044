import { isIgnoredAt } from '../../model/errors/slip.js';
import { warningText } from '../../model/errors/warning.js';
import type { MediaReader } from '../../model/messages/messages.js';
import type { PromptOptions } from '../../model/options/options.js';
import { MAX_ITEMS } from '../../model/tree/limits.js';
import type { DeferredNode, Node, ScopeNode } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import type { Renderer } from '../react/context-default.js';
import { currentDispatcher, RUNNING_HOOKS, swapDispatcher } from '../react/react-internals.js';
import { Hooks } from './hooks.js';
import { errorAt, nameOf, type Scope, type Task, withLocation, withState } from './scope.js';
import type { SectionCensus } from './section-census.js';

/** `sync` refuses promises. `inside-react` is `async`, and reads the contexts of the React render that it is part of. */
export type Mode = 'sync' | 'async' | 'inside-react';

/** The state of one render. Nothing else holds any, so renders cannot disturb each other. */
export class Run {
  readonly hooks = new Hooks(this);
  mode: Mode;
  /** The `components` option, which overrides those of every prompt in the tree. */
  readonly components: PromptOptions['components'];
  /** Present once a variant names a section, so that the name can be checked. */
  census: SectionCensus | undefined;
  readonly warnings: string[] = [];
  /** Every warning so far, with those that a comment silenced. */
  warned: Set<string> | undefined;
  /** Checks that need the whole tree. */
  checks: (() => void)[] | undefined;
  /** The scopes that are yet to be fitted. */
  readonly scopes: ScopeNode[] = [];
  /** Fits those scopes. It is set once fitting has begun, for content that a budget evaluates on demand. */
  fitScopes: (() => void) | undefined;
  /** Present once the prompt has a component that can hold images or files. */
  readMedia: MediaReader | undefined;
  /** The React renderer whose component started this render. It is running only until the render's first wait. */
  page: Renderer | undefined;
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
    const previous = swapDispatcher(this.hooks) as Renderer | null;
    this.page = previous instanceof Hooks ? previous.run.page : (previous ?? undefined);
    const shared = globalThis as { [RUNNING_HOOKS]?: Hooks | undefined };
    const outerHooks = shared[RUNNING_HOOKS];
    shared[RUNNING_HOOKS] = this.hooks;
    try {
      const result = work();
      this.catchUp();
      return result;
    } finally {
      swapDispatcher(previous);
      shared[RUNNING_HOOKS] = outerHooks;
    }
  }

  /** Does the work that was put off. */
  catchUp(): void {
    while (this.putOff.length > 0) this.putOff.shift()!();
  }

  /** Adds a warning, once however often a loop repeats it. `code` is the name by which a comment can silence it. */
  warn(problem: string, fix: string, site: Site | undefined, code?: string): void {
    const warning = warningText(problem, fix, site);
    this.warned ??= new Set();
    if (this.warned.has(warning)) return;
    this.warned.add(warning);
    if (!site || !isIgnoredAt(site, code)) this.warnings.push(warning);
  }

  /** Puts a check off until every promise has settled. */
  afterwards(check: () => void): void {
    this.checks ??= [];
    this.checks.push(check);
  }

  /** Ends a render that is waiting. */
  fail(error: unknown): void {
    this.failed = true;
    this.reject?.(error);
  }
}

/** The render whose synchronous work is running, found as hooks find theirs. */
export function currentRun(): Run | undefined {
  const dispatcher = currentDispatcher();
  return dispatcher instanceof Hooks ? dispatcher.run : undefined;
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

/** Evaluates content, and passes it to `next` once every promise inside it has settled. */
export function whenSettled(
  scope: Scope,
  evaluateContent: (scope: Scope) => Node,
  next: (content: Node) => Node,
): Node {
  const task: Task = { pending: 0, done() {} };
  const content = evaluateContent(withState(scope, { task }));
  scope.state.run.catchUp();
  if (task.pending === 0) return next(content);
  const settled = new Promise<void>((resolve) => {
    task.done = resolve;
  });
  return wait(settled, scope, () => next(content));
}
