import * as React from 'react';
import type { Site } from '../../model/tree/site.js';

const ELEMENT = Symbol.for('react.transitional.element');
const LEGACY_ELEMENT = Symbol.for('react.element');
export const CONTEXT = Symbol.for('react.context');
export const PROVIDER = Symbol.for('react.provider');
export const CONSUMER = Symbol.for('react.consumer');
export const FORWARD_REF = Symbol.for('react.forward_ref');
export const MEMO = Symbol.for('react.memo');
export const LAZY = Symbol.for('react.lazy');
export const ACTIVITY = Symbol.for('react.activity');
export const CLIENT_REFERENCE = Symbol.for('react.client.reference');

/** Where an element was written. As a symbol, it stays out of the element's JSON. */
const SITE: unique symbol = Symbol.for('promptree.site');

export type Props = Record<string, unknown>;

export interface Element {
  $$typeof: symbol;
  type: unknown;
  props: Props;
  ref?: unknown;
  [SITE]?: Site | undefined;
  _store?: { [SITE]?: Site; validated?: unknown };
}

export interface Context {
  $$typeof: symbol;
  Provider?: unknown;
  _context?: Context;
  displayName?: string;
  _currentValue: unknown;
  _currentValue2: unknown;
}

export interface Lazy {
  _init(payload: unknown): unknown;
  _payload: unknown;
}

/** Whether a value is an element of React 18 or 19. */
export function isElement(value: unknown): value is Element {
  const tag = (value as Element | null | undefined)?.$$typeof;
  return tag === ELEMENT || tag === LEGACY_ELEMENT;
}

const SAMPLE = /* @__PURE__ */ React.createElement('a') as unknown as Element;

/** Whether React is a development build. */
export const IS_DEVELOPMENT: boolean = /* @__PURE__ */ Object.hasOwn(SAMPLE, '_store');

/**
 * Makes an element that keeps `props` as they are. React's JSX runtime does the same, but importing it takes Node
 * a tenth of its start-up, and `createElement` copies the props. What only React can do is left to React.
 */
export function makeElement(type: unknown, props: object, key?: React.Key, site?: Site): React.ReactElement {
  const { key: ownKey, ref } = props as Props;
  const defaults = typeof type === 'string' ? undefined : (type as Props | undefined)?.defaultProps;
  if (!SAMPLE._store && (ownKey ?? ref ?? defaults) === undefined) return plainElement(type, props, key, site);
  let element = React.createElement(type as string, key === undefined ? props : { key, ...props });
  // `createElement` drops the props that are symbols, and `cloneElement` keeps them.
  if (Object.getOwnPropertySymbols(props).length > 0)
    element = React.cloneElement({ ...element, props: { ...props, ...element.props } });
  return site ? withSite(element, site) : element;
}

/** Makes an element whose props are known to need nothing of React. */
export function plainElement(type: unknown, props: object, key?: React.Key, site?: Site): React.ReactElement {
  if (SAMPLE._store) return React.createElement(type as string, props);
  const element = {
    $$typeof: SAMPLE.$$typeof,
    type,
    key: key === undefined ? null : `${key}`,
    ref: null,
    props,
    _owner: null,
    [SITE]: site,
  };
  return element as unknown as React.ReactElement;
}

/** Notes where an element was written. Development builds freeze elements, but leave `_store` open. */
export function withSite<Value>(value: Value, site: Site): Value {
  const element = value as Element;
  if (element._store) {
    element._store[SITE] = site;
    // A prompt is rendered once, so React's warning about missing keys would be noise.
    element._store.validated = 1;
  } else element[SITE] = site;
  return value;
}

/** Where an element was written, if that is known. */
export function siteOf(element: Element): Site | undefined {
  return element[SITE] ?? element._store?.[SITE];
}

type Slot = Record<string, unknown>;

/** Finds where React looks for the renderer's hooks. Walking the keys keeps bundlers from checking the names. */
function dispatcherSlot(): [holder: Slot, key: string] {
  for (const [name, value] of Object.entries((React as { default?: object }).default ?? React)) {
    if (/^__(CLIENT|SERVER)_INTERNALS/.test(name)) return [value, 'H'];
    if (name.startsWith('__SECRET_INTERNALS')) return [value.ReactCurrentDispatcher, 'current'];
  }
  return [{}, 'H'];
}

const SLOT = /* @__PURE__ */ dispatcherSlot();

/** What React's hooks call now. */
export function currentDispatcher(): unknown {
  return SLOT[0][SLOT[1]];
}

/**
 * The global that holds a render's hooks while its synchronous work runs. A package that Node loads beside a bundled
 * server has another copy of React and of promptree, and its `useContext` finds the render here.
 */
export const RUNNING_HOOKS: unique symbol = Symbol.for('promptree.hooks');

/** Makes React's hooks call `dispatcher`, and returns the one that they called before. */
export function swapDispatcher(dispatcher: unknown): unknown {
  const previous = currentDispatcher();
  SLOT[0][SLOT[1]] = dispatcher;
  return previous;
}
