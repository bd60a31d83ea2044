import type { Layout } from '../../model/tree/layout.js';
import { MAX_ITEMS } from '../../model/tree/limits.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { attributesOf, kindOf, valueText } from '../../model/values/value-text.js';
import { LAYOUT, type LaidOut, primitiveOf } from '../react/primitive.js';
import { isElement, LAZY, type Lazy, type Props } from '../react/react-internals.js';
import { evaluateElement } from './element.js';
import { evaluatePath } from './path.js';
import { isThenable, wait } from './run.js';
import { failure, placed, type Scope, withSetting } from './scope.js';

/**
 * Turns anything that JavaScript supplies into a node.
 * `nesting` counts the enclosing tags and sections. `separator` goes between the items of an array.
 */
export function evaluate(
  value: unknown,
  scope: Scope,
  site: Site | undefined,
  nesting: number,
  separator?: string,
): Node {
  if (value == null) return null;
  if (typeof value === 'object' && isElement(value)) return evaluateElement(value, scope, site, nesting);
  if (value === scope.prose?.prose) return { kind: 'prose', text: value as string, site: scope.prose };
  if (scope.setting.options.formatters) {
    const formatted = applyFormatter(value, scope, site, nesting, separator);
    if (formatted !== undefined) return formatted;
  }
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return null;
  if (Array.isArray(value)) {
    const layout = (value as LaidOut)[LAYOUT];
    if (typeof layout === 'object') return evaluateFlow(layout, value, scope, site, nesting);
    return evaluateItems(value, scope, site, nesting, layout ?? separator);
  }
  return evaluateOther(value, scope, site, nesting, separator);
}

/** Evaluates the values of an author's layout, each at its own place in the file. */
export function evaluateFlow(
  layout: Layout,
  values: readonly unknown[],
  scope: Scope,
  outer: Site | undefined,
  nesting: number,
): Node {
  const content: Node[] = [];
  const traced = scope.setting.options.trace;
  for (let index = 0; index < values.length; index++) {
    const hole = layout.holes[index];
    const site = hole?.file ? (hole as Site) : outer;
    if (hole?.attributes) content.push(evaluateAttributes(values[index] as Props, scope, site));
    else {
      const node = evaluate(values[index], scope, site, nesting, hole?.separator);
      content.push(traced && site ? { kind: 'traced', site, content: node } : node);
    }
  }
  return { kind: 'flow', layout, content };
}

function evaluateAttributes(props: Props, scope: Scope, site: Site | undefined): Node {
  // A hole inside a quoted value comes as `{ value }`, and may be a plain path that prints or fails.
  const path = primitiveOf(props.value);
  const given = path?.kind === 'path' ? { value: evaluatePath(path, scope, 0) } : props;
  try {
    return { kind: 'attributes', attributes: attributesOf(given, false) ?? [] };
  } catch (error) {
    throw placed(error, scope, site);
  }
}

function evaluateItems(
  items: readonly unknown[],
  scope: Scope,
  site: Site | undefined,
  nesting: number,
  separator: string | undefined,
): Node {
  const content: Node[] = [];
  try {
    for (let index = 0; index < items.length; index++) {
      content.push(evaluate(items[index], scope, site, nesting, separator));
    }
  } catch (error) {
    // The promises that were not reached would otherwise reject with nobody listening.
    for (const item of items) if (item instanceof Promise) item.catch(() => {});
    throw error;
  }
  return separator === undefined ? content : { kind: 'joined', separator, content };
}

function applyFormatter(
  value: unknown,
  scope: Scope,
  site: Site | undefined,
  nesting: number,
  separator: string | undefined,
): Node | undefined {
  const { options, formatted } = scope.setting;
  const isChildren = Array.isArray(value) && (typeof (value as LaidOut)[LAYOUT] === 'object' || value.some(isElement));
  if (value === formatted || isChildren || isThenable(value)) return undefined;
  let result: unknown;
  try {
    const formatter = options.formatters?.find(([guard]) => guard(value));
    if (!formatter) return undefined;
    result = formatter[1](value);
  } catch (error) {
    throw placed(error, scope, site);
  }
  if (typeof result === 'string') return result;
  return evaluate(result, withSetting(scope, { formatted: value }), site, nesting, separator);
}

function evaluateOther(
  value: unknown,
  scope: Scope,
  site: Site | undefined,
  nesting: number,
  separator?: string,
): Node {
  const next = (result: unknown): Node => evaluate(result, scope, site, nesting, separator);
  if (isThenable(value)) return wait(value, scope, site, next);
  if ((value as { $$typeof?: symbol }).$$typeof === LAZY) return resolveLazy(value as Lazy, scope, site, next);
  let items: unknown[];
  try {
    if (!isChildList(value)) return valueText(value);
    items = collect(value, scope, site);
  } catch (error) {
    throw placed(error, scope, site);
  }
  return evaluateItems(items, scope, site, nesting, separator);
}

/** Maps, bytes and the like can be iterated too, but their items run together would be nonsense. */
function isChildList(value: unknown): value is Iterable<unknown> {
  if (typeof value !== 'object' || !(Symbol.iterator in value!)) return false;
  return !ArrayBuffer.isView(value) && !/^(Map|String|URLSearchParams|Headers|FormData)$/.test(kindOf(value));
}

function collect(iterable: Iterable<unknown>, scope: Scope, site: Site | undefined): unknown[] {
  const items: unknown[] = [];
  for (const item of iterable) {
    if (items.push(item) > MAX_ITEMS) {
      throw failure(
        scope,
        site,
        'limit',
        `An iterable yields more than ${MAX_ITEMS} items.`,
        'Take only the first ones.',
      );
    }
  }
  return items;
}

/** Passes what `React.lazy` loads to `next`, now or once it has arrived. */
export function resolveLazy(lazy: Lazy, scope: Scope, site: Site | undefined, next: (loaded: unknown) => Node): Node {
  let loaded: unknown;
  try {
    loaded = lazy._init(lazy._payload);
  } catch (thrown) {
    if (isThenable(thrown)) return wait(thrown, scope, site, () => resolveLazy(lazy, scope, site, next));
    throw placed(thrown, scope, site);
  }
  return next(loaded);
}
