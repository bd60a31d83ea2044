import * as React from 'react';
import { PromptError } from '../../model/errors/prompt-error.js';
import { DEFAULT } from './context-default.js';
import { CONSUMER, CONTEXT, currentDispatcher, RUNNING_HOOKS } from './react-internals.js';

/**
 * React's `createContext`, for prompts. It also works under React Server Components, as in a Next.js route handler,
 * where React itself has no such function. Read the context with promptree's `useContext`.
 */
export function createContext<Value>(defaultValue: Value): React.Context<Value> {
  // Reflect keeps a bundler from looking for an export that React's server build lacks.
  const create = Reflect.get((React as { default?: object }).default ?? React, 'createContext');
  const context: React.Context<Value> = create ? create(defaultValue) : contextWithoutReact(defaultValue);
  // React's own fields may come to hold a page's value, so the default is kept beside them.
  return Object.assign(context, { [DEFAULT]: { value: defaultValue } });
}

/** promptree evaluates providers itself, so an object of React 19's shape is enough. */
function contextWithoutReact(defaultValue: unknown): object {
  const context = { $$typeof: CONTEXT, _currentValue: defaultValue, _currentValue2: defaultValue };
  return Object.assign(context, { Provider: context, Consumer: { $$typeof: CONSUMER, _context: context } });
}

/** React's `useContext`, for prompts. It also works under React Server Components, where React has no such function. */
export function useContext<Value>(context: React.Context<Value>): Value {
  const hooks = (currentDispatcher() ?? Reflect.get(globalThis, RUNNING_HOOKS)) as {
    useContext(context: React.Context<Value>): Value;
  } | null;
  if (hooks) return hooks.useContext(context);
  throw new PromptError('unsupported', '`useContext` was called while no component was rendering.', {
    fix: 'Call it in a component, before any `await`.',
  });
}
