import type { Context } from '../react/react-internals.js';
import type { Run } from './run.js';
import { readContext, type Scope } from './scope.js';

/** What a component remembers between the attempts of one render. */
export interface Memory {
  /** The values of its hooks, by call order. */
  cells: unknown[];
  /** The promises that it passed to `use`, by call order. */
  promises: Tracked[];
}

interface Tracked {
  settled: Promise<void>;
  outcome?: { value: unknown } | { error: unknown };
}

type Reducer = (state: unknown, action: unknown) => unknown;

const call = (value: unknown, argument?: unknown): unknown => (typeof value === 'function' ? value(argument) : value);
const nothing = (): void => {};

/** React's hooks as they behave on a server: state has its first value, and effects never run. */
export class Hooks {
  readonly run: Run;
  scope!: Scope;
  memory: Memory | undefined;
  /** Set when the component changed its own state while rendering, and so must run again. */
  changed = false;
  /** Set when `use` met a pending promise, even if the component caught what it threw. */
  suspended: Promise<void> | undefined;
  private cell = 0;
  private promise = 0;
  private ids = 0;

  constructor(run: Run) {
    this.run = run;
  }

  /** Prepares for one call of a component. */
  begin(scope: Scope, memory: Memory | undefined): void {
    this.scope = scope;
    this.memory = memory;
    this.changed = false;
    this.suspended = undefined;
    this.cell = 0;
    this.promise = 0;
  }

  private remember(): Memory {
    this.memory ??= { cells: [], promises: [] };
    return this.memory;
  }

  private once<Value>(create: () => Value): Value {
    const { cells } = this.remember();
    const index = this.cell++;
    if (!(index in cells)) cells[index] = create();
    return cells[index] as Value;
  }

  readContext(context: Context): unknown {
    return readContext(this.scope, context);
  }

  useContext(context: Context): unknown {
    return this.readContext(context);
  }

  use(usable: Context | PromiseLike<unknown>): unknown {
    if (!('then' in usable)) return this.readContext(usable);
    const { promises } = this.remember();
    const index = this.promise++;
    // A component may make a new promise on every attempt. As in React, the first one counts.
    const fresh = track(usable);
    promises[index] ??= fresh;
    const { outcome, settled } = promises[index];
    if (!outcome) {
      this.suspended = settled;
      throw settled;
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  useReducer(reducer: Reducer, argument: unknown, init?: (argument: unknown) => unknown): unknown {
    const cell = this.once(() => ({ state: init ? init(argument) : argument }));
    const { memory } = this;
    const dispatch = (action: unknown): void => {
      if (this.memory !== memory) return;
      cell.state = reducer(cell.state, action);
      this.changed = true;
    };
    return [cell.state, dispatch];
  }

  useState(initial: unknown): unknown {
    return this.useReducer((state, next) => call(next, state), initial, call);
  }

  useMemo(create: () => unknown, inputs?: readonly unknown[]): unknown {
    const cell = this.once<{ inputs?: readonly unknown[] | undefined; value?: unknown }>(() => ({}));
    if (!inputs || !cell.inputs?.every((input, index) => Object.is(input, inputs[index]))) cell.value = create();
    cell.inputs = inputs;
    return cell.value;
  }

  useCallback(callback: unknown, inputs?: readonly unknown[]): unknown {
    return this.useMemo(() => callback, inputs);
  }

  useRef(current: unknown): unknown {
    return this.once(() => ({ current }));
  }

  useId(): string {
    return this.once(() => `_p${this.ids++}_`);
  }

  useSyncExternalStore(_subscribe: unknown, snapshot: () => unknown, serverSnapshot = snapshot): unknown {
    return serverSnapshot();
  }

  useDeferredValue(value: unknown, initial = value): unknown {
    return initial;
  }

  useTransition(): unknown {
    return [false, call];
  }

  useOptimistic(state: unknown): unknown {
    return [state, nothing];
  }

  useActionState(_action: unknown, state: unknown): unknown {
    return [state, nothing, false];
  }

  useHostTransitionStatus(): unknown {
    return { pending: false, data: null, method: null, action: null };
  }

  /** Components built by the React Compiler call this. */
  useMemoCache(size: number): unknown {
    return Array(size).fill(Symbol.for('react.memo_cache_sentinel'));
  }

  useEffectEvent(callback: unknown): unknown {
    return callback;
  }

  useEffect(): void {}
  useLayoutEffect(): void {}
  useInsertionEffect(): void {}
  useImperativeHandle(): void {}
  useDebugValue(): void {}
}

function track(thenable: PromiseLike<unknown>): Tracked {
  const tracked: Tracked = {
    settled: Promise.resolve(thenable).then(
      (value) => {
        tracked.outcome = { value };
      },
      (error: unknown) => {
        tracked.outcome = { error };
      },
    ),
  };
  // React's convention for a promise that says it has already settled.
  const { status, value } = thenable as { status?: string; value?: unknown };
  if (status === 'fulfilled') tracked.outcome = { value };
  return tracked;
}
