import type { Layout } from '../../model/tree/layout.js';
import { MAX_ITEMS } from '../../model/tree/limits.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { is } from '../../model/tree/walk.js';
import { senselessValue } from '../../model/values/value-slips.js';
import { isChildList, valueText } from '../../model/values/value-text.js';
import { LAYOUT, type LaidOut, primitiveOf } from '../react/primitive.js';
import { CLIENT_REFERENCE, isElement, LAZY, type Lazy, type Props } from '../react/react-internals.js';
import { evaluateAttributes } from './attributes.js';
import { clientReference } from './component.js';
import { evaluateElement } from './element.js';
import { evaluatePath } from './path.js';
import { isThenable, wait } from './run.js';
import { checkRunTogether } from './run-together.js';
import { atSite, errorAt, reportSlip, type Scope, withLocation, withState } from './scope.js';

/** Turns anything that JavaScript supplies into a node. `separator` goes between the items of an array. */
export function evaluate(value: unknown, scope: Scope, separator?: string): Node {
  if (value == null) return null;
  if (typeof value === 'object' && isElement(value)) return evaluateElement(value, scope);
  if (scope.state.options.formatters) {
    const formatted = applyFormatter(value, scope, separator);
    if (formatted !== undefined) return formatted;
  }
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return null;
  if (Array.isArray(value)) {
    const layout = (value as LaidOut)[LAYOUT];
    if (typeof layout === 'object') return evaluateFlow(layout, value, scope);
    return evaluateItems(value, scope, layout ?? separator);
  }
  return evaluateOther(value, scope, separator);
}

/** Evaluates the values of an author's layout, each at its own place in the file. */
export function evaluateFlow(layout: Layout, values: readonly unknown[], outer: Scope): Node {
  const content = new Array<Node>(values.length);
  for (let index = 0; index < values.length; index++) {
    const hole = layout.holes[index];
    const scope = hole?.file ? atSite(outer, hole as Site) : outer;
    content[index] = hole?.attributes
      ? evaluateInTag(values[index] as Props, scope)
      : traced(evaluate(values[index], scope, hole?.separator), scope);
  }
  return { kind: 'flow', layout, content };
}

/** A node that says where it came from, if a trace was asked for. */
export function traced(content: Node, { state, site }: Scope): Node {
  if (!state.options.trace || !site) return content;
  // An element in a hole knows its own place, and each wrapper takes stack that deep nesting needs.
  return is(content, 'traced') && !('prose' in site) ? content : { kind: 'traced', site, content };
}

function evaluateInTag(props: Props, scope: Scope): Node {
  // A hole inside a quoted value comes as `{ value }`, and may be a plain path that prints or fails.
  const path = primitiveOf(props.value);
  const given = path?.kind === 'path' ? { value: evaluatePath(path, scope) } : props;
  return { kind: 'attributes', attributes: evaluateAttributes(given, 'prose', scope) ?? [] };
}

/** Evaluates each item of a list. */
export function evaluateEach(items: readonly unknown[], scope: Scope, separator?: string): Node[] {
  const content = new Array<Node>(items.length);
  try {
    for (let index = 0; index < items.length; index++) content[index] = evaluate(items[index], scope, separator);
  } catch (error) {
    // The promises that were not reached would otherwise reject with nobody listening.
    for (const item of items) if (item instanceof Promise) item.catch(() => {});
    throw error;
  }
  return content;
}

function evaluateItems(items: readonly unknown[], scope: Scope, separator: string | undefined): Node {
  // A formatter may set the items apart.
  if (!separator && !scope.state.options.formatters) checkRunTogether(items, scope, separator === '');
  const content = evaluateEach(items, scope, separator);
  return separator === undefined ? content : { kind: 'joined', separator, guarded: false, content };
}

function applyFormatter(value: unknown, scope: Scope, separator: string | undefined): Node | undefined {
  const { options, formatted } = scope.state;
  const isChildren = Array.isArray(value) && (typeof (value as LaidOut)[LAYOUT] === 'object' || value.some(isElement));
  if (value === formatted || isChildren || isThenable(value)) return undefined;
  let result: unknown;
  try {
    const formatter = options.formatters?.find(([guard]) => guard(value));
    if (!formatter) return undefined;
    result = formatter[1](value);
  } catch (error) {
    throw withLocation(error, scope);
  }
  if (typeof result === 'string') return result;
  return evaluate(result, withState(scope, { formatted: value }), separator);
}

function evaluateOther(value: unknown, scope: Scope, separator?: string): Node {
  const next = (result: unknown): Node => evaluate(result, scope, separator);
  const kind = (value as { $$typeof?: symbol }).$$typeof;
  if (kind === CLIENT_REFERENCE) throw clientReference('This value', scope);
  if (isThenable(value)) return wait(value, scope, next);
  if (kind === LAZY) return resolveLazy(value as Lazy, scope, next);
  let items: unknown[];
  try {
    if (!isChildList(value)) {
      const text = valueText(value);
      reportSlip(scope, senselessValue(value));
      return text;
    }
    items = collect(value, scope);
  } catch (error) {
    throw withLocation(error, scope);
  }
  return evaluateItems(items, scope, separator);
}

function collect(iterable: Iterable<unknown>, scope: Scope): unknown[] {
  const items: unknown[] = [];
  for (const item of iterable) {
    if (items.push(item) > MAX_ITEMS)
      throw errorAt(scope, 'limit', `An iterable yields more than ${MAX_ITEMS} items.`, 'Take only the first ones.');
  }
  return items;
}

/** Passes what `React.lazy` loads to `next`, now or once it has arrived. */
export function resolveLazy(lazy: Lazy, scope: Scope, next: (loaded: unknown) => Node): Node {
  let loaded: unknown;
  try {
    loaded = lazy._init(lazy._payload);
  } catch (thrown) {
    if (isThenable(thrown)) return wait(thrown, scope, () => resolveLazy(lazy, scope, next));
    throw withLocation(thrown, scope);
  }
  return next(loaded);
}
