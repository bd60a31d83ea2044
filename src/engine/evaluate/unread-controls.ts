import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node } from '../../model/tree/node.js';
import type { Props } from '../react/react-internals.js';
import { originOf } from './check-props.js';
import { nameOf, type Scope, warnAt } from './scope.js';

/**
 * Evaluates, through `call`, a component of the user's that was given `when` or `priority`. Those props do nothing
 * unless the component reads them, so there is a warning if it prints something and never does.
 */
export function warnIfUnread(component: unknown, given: Props, scope: Scope, call: (props: Props) => Node): Node {
  const unread = new Set<string>();
  if ('when' in given && !given.when && originOf('when', scope) !== 'spread') unread.add('when');
  if (typeof given.priority === 'number' && originOf('priority', scope) === 'written') unread.add('priority');
  const props = { ...given };
  watchFields(props, unread, (name) => unread.delete(name));
  const node = call(props);
  if (unread.size > 0) {
    scope.state.run.afterwards(() => {
      if (!isEmpty(node)) for (const name of unread) warnOfUnread(component, name, scope);
    });
  }
  return node;
}

/** Warns that a component has no use for a prop. */
export function warnOfUnread(component: unknown, name: string, scope: Scope, fix?: string): void {
  const problem = `<${nameOf(component)}> never reads \`${name}\`, which therefore does nothing.`;
  warnAt(
    scope,
    problem,
    fix ?? `Put <Section ${name}={…}> around it, or pass the prop on to a section.`,
    'unread-prop',
  );
}

/** Changes an object so that `onRead` is called whenever one of the named fields is read. */
export function watchFields(props: Props, names: Iterable<string>, onRead: (name: string) => void): void {
  for (const name of names) {
    const value = props[name];
    const get = (): unknown => {
      onRead(name);
      return value;
    };
    const set = (value: unknown): unknown => Object.defineProperty(props, name, { value, writable: true });
    Object.defineProperty(props, name, { get, set });
  }
}
