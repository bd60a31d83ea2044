// `when` and `priority` on what is no built-in component: an imported prompt, or a component of the user's.
import { declaresField } from '../../model/schema/declares-field.js';
import { outlinesOf } from '../../model/schema/outline.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { DeferredNode, Node } from '../../model/tree/node.js';
import { isOn } from '../react/primitive.js';
import { bodyOf, type PromptBody } from '../react/prompt-body.js';
import type { Props } from '../react/react-internals.js';
import { checkWhen, originOf } from './check-props.js';
import { nameOf, type Scope, warnAt, withLocation } from './scope.js';

type Control = 'when' | 'priority';

/**
 * Evaluates a component that was given `when` or `priority`, through `call`. A prompt that does not read `when` obeys it.
 * Any other component is called as usual, with a warning if it prints something and never reads them.
 */
export function withControls(component: unknown, given: Props, scope: Scope, call: (props: Props) => Node): Node {
  const body = bodyOf(component);
  const props = { ...given };
  const unread = new Set<Control>();
  if ('when' in given && originOf('when', scope) !== 'spread') {
    const isRead = body && reads(body, 'when');
    if (isRead === false) {
      checkWhen(given.when, scope);
      try {
        if (!isOn(given)) return null;
      } catch (error) {
        throw withLocation(error, scope);
      }
      // Its schema may refuse a field that it does not declare.
      delete props.when;
    } else if (!isRead && !given.when) unread.add('when');
  }
  const isPriority = typeof given.priority === 'number' && originOf('priority', scope) === 'written';
  if (isPriority && !(body && reads(body, 'priority'))) unread.add('priority');
  if (unread.size === 0) return call(props);
  for (const name of unread) {
    // A schema reads every field, which says nothing of the prompt.
    if (body && reads(body, name) === false) continue;
    const get = (): unknown => {
      unread.delete(name);
      return given[name];
    };
    const set = (value: unknown): unknown => Object.defineProperty(props, name, { value, writable: true });
    Object.defineProperty(props, name, { get, set });
  }
  const place: DeferredNode = { kind: 'deferred', content: call(props) };
  scope.state.run.afterwards(() => {
    if (body && given.when === false && unread.has('when')) place.content = null;
    for (const name of isEmpty(place) ? [] : unread) {
      const problem = `<${nameOf(component)}> never reads \`${name}\`, which therefore does nothing.`;
      warnAt(scope, problem, `Put <Section ${name}={…}> around it, or pass the prop on to a section.`, 'unread-prop');
    }
  });
  return body ? place : place.content;
}

/** Whether a prompt takes a control as data of its own. Nothing, if only running it can tell. */
function reads(body: PromptBody, name: Control): boolean | undefined {
  const top = outlinesOf([body.schema]);
  if (declaresField(top, name)) return true;
  return body.reads?.[name] ?? ([...top].some(({ fields }) => fields) ? false : undefined);
}
