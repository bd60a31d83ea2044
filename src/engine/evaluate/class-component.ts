import type { Context, Props } from '../react/react-internals.js';
import { readContext, type Scope } from './scope.js';

interface Instance {
  props: Props;
  state: object | null | undefined;
  context: unknown;
  updater: unknown;
  render(): unknown;
  componentWillMount?(): void;
  UNSAFE_componentWillMount?(): void;
}

export interface ComponentClass {
  new (props: Props, context: unknown): Instance;
  contextType?: Context;
  defaultProps?: Props;
  getDerivedStateFromProps?(props: Props, state: unknown): object | null;
}

/** Mounts a class component as a server does, and returns what it renders. */
export function renderClass(Class: ComponentClass, given: Props, scope: Scope): unknown {
  const { ref: _ref, ...props } = given;
  for (const [name, value] of Object.entries(Class.defaultProps ?? {})) {
    if (props[name] === undefined) props[name] = value;
  }
  const context = Class.contextType ? readContext(scope, Class.contextType) : {};
  const instance = new Class(props, context);
  const setState = (_instance: unknown, change: unknown): void => {
    const patch = typeof change === 'function' ? change(instance.state, props) : change;
    if (patch) instance.state = { ...instance.state, ...patch };
  };
  const updater = { enqueueSetState: setState, enqueueForceUpdate() {} };
  Object.assign(instance, { props, context, updater, state: instance.state ?? null });
  if (Class.getDerivedStateFromProps) setState(instance, Class.getDerivedStateFromProps(props, instance.state));
  else {
    instance.componentWillMount?.();
    instance.UNSAFE_componentWillMount?.();
  }
  return instance.render();
}
