import { MAX_COMPONENT_DEPTH } from '../../model/tree/limits.js';
import type { Node } from '../../model/tree/node.js';
import { definitionOf } from '../react/define-component.js';
import { bodyOf } from '../react/prompt-body.js';
import { PROSE, propsWithProse } from '../react/prose.js';
import type { Props } from '../react/react-internals.js';
import { checkProps, checkWhen, STAND_IN } from './check-props.js';
import { type ComponentClass, renderClass } from './class-component.js';
import { evaluate } from './evaluate.js';
import type { Memory } from './hooks.js';
import { evaluateWithControls } from './prompt-controls.js';
import { isThenable, wait } from './run.js';
import { errorAt, nameOf, type Scope, withLocation } from './scope.js';
import { warnIfUnread } from './unread-controls.js';

/** A function component, or a class. */
export type Component = (props: Props) => unknown;

/** React gives up on a component that sets its own state this many times in one render. */
const MAX_ATTEMPTS = 25;

/** What engines say when a hook finds no renderer: V8, JavaScriptCore and SpiderMonkey each name the hook and the null. */
const HOOK_WITHOUT_RENDERER = /^(?=.*\bnull\b).*['".](use(?:[A-Z]\w*)?)['"]/;

/** Evaluates what a component gives. `named` is the function that errors name, which `forwardRef` keeps apart. */
export function evaluateComponent(named: unknown, component: Component, props: Props, outer: Scope): Node {
  const { state, caller, site, nesting } = outer;
  const depth = caller ? caller.depth + 1 : 1;
  if (depth > MAX_COMPONENT_DEPTH) throw tooDeep(outer, `Components nest more than ${MAX_COMPONENT_DEPTH}`);
  state.run.census?.components.add(named);
  const scope: Scope = { state, caller: { component: named, props, site, outer: caller, depth }, site, nesting };
  const given = PROSE in props ? propsWithProse(named, props, state.options) : props;
  const definition = definitionOf(named);
  if (definition?.props) checkProps(definition, given, scope);
  else if (bodyOf(named)) return evaluateWithControls(named as Component, given, scope);
  else if ('when' in given || 'priority' in given) {
    if (definition?.controls) checkWhen(given.when, scope);
    else if (!(STAND_IN in Object(named)))
      return warnIfUnread(named, given, scope, (tracked) => callComponent(component, tracked, scope));
  }
  return callComponent(component, given, scope);
}

/** Calls a component as a server does: again if it set its own state, and again after a promise that it waits for. */
export function callComponent(component: Component, props: Props, scope: Scope, earlier?: Memory): Node {
  const { hooks } = scope.state.run;
  let output: unknown;
  let awaited: PromiseLike<unknown> | undefined;
  hooks.begin(scope, earlier);
  try {
    if (component.prototype?.isReactComponent)
      output = renderClass(component as unknown as ComponentClass, props, scope);
    else output = component(props);
    for (let attempts = 1; hooks.changed; attempts++) {
      if (attempts > MAX_ATTEMPTS)
        throw new Error(`<${nameOf(scope.caller?.component ?? component)}> sets its state on every render.`);
      hooks.begin(scope, hooks.memory);
      output = component(props);
    }
  } catch (thrown) {
    if (isThenable(thrown)) awaited = thrown;
    else if (!hooks.suspended) throw explained(thrown, scope);
  }
  awaited = hooks.suspended ?? awaited;
  if (output instanceof Promise)
    output = Promise.resolve(output).catch((error) => Promise.reject(explained(error, scope)));
  if (awaited === undefined) return evaluate(output, scope);
  if (output instanceof Promise) output.catch(() => {});
  // State starts afresh after a wait, as in React. Only the promises are remembered.
  const memory = hooks.memory && { cells: [], promises: hooks.memory.promises };
  return wait(awaited, scope, () => callComponent(component, props, scope, memory));
}

/** What a component threw, with its place. React's own word for a hook that found no renderer names no cause. */
function explained(error: unknown, scope: Scope): unknown {
  const hook =
    (error as Error | undefined)?.name === 'TypeError' && HOOK_WITHOUT_RENDERER.exec((error as Error).message);
  if (!hook) return withLocation(error, scope);
  const problem = `\`${hook[1]}\` comes from a second copy of React, or was called after an \`await\`.`;
  const fix = 'Keep one copy of React (`npm ls react` lists them), and call hooks before the first `await`.';
  return errorAt(scope, 'threw', problem, fix, error);
}

/** The error for an export of a `'use client'` module, of which a server has only a reference. */
export function clientReference(what: string, scope: Scope): Error {
  const problem = `${what} is a client reference: its module has 'use client', so the server cannot run it.`;
  return errorAt(scope, 'unsupported', problem, "Move what the prompt needs to a module without 'use client'.");
}

/** The error for a limit on nesting. */
export function tooDeep(scope: Scope, what: string): Error {
  return errorAt(scope, 'limit', `${what} deep.`, 'If a component renders itself, give it a case where it stops.');
}
