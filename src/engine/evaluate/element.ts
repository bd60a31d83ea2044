import { MAX_COMPONENT_DEPTH, MAX_NESTING } from '../../model/tree/limits.js';
import type { Node, TagNode } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { is } from '../../model/tree/walk.js';
import { attributesOf, checkName } from '../../model/values/value-text.js';
import type { Primitive } from '../react/primitive.js';
import {
  ACTIVITY,
  CONSUMER,
  CONTEXT,
  type Context,
  type Element,
  type ElementSite,
  FORWARD_REF,
  LAZY,
  type Lazy,
  MEMO,
  PROVIDER,
  type Props,
  siteOf,
} from '../react/react-internals.js';
import { type ComponentClass, renderClass } from './class-component.js';
import { evaluate, resolveLazy } from './evaluate.js';
import type { Memory } from './hooks.js';
import { evaluatePrimitive } from './primitive.js';
import { isThenable, wait } from './run.js';
import { failure, nameOf, placed, readContext, type Scope, withSetting } from './scope.js';

type Component = ((props: Props) => unknown) & { primitive?: boolean };

/** React gives up on a component that sets its own state this many times in one render. */
const MAX_ATTEMPTS = 25;

/** Evaluates a React element. */
export function evaluateElement(element: Element, scope: Scope, outer: Site | undefined, nesting: number): Node {
  const site = siteOf(element);
  if (site === undefined) return evaluateType(element.type, element, scope, outer, nesting);
  if (site.fixed && !scope.setting.varies) return evaluateFixed(element, scope, site, nesting);
  const node = evaluateType(element.type, element, scope, site, nesting);
  return scope.setting.options.trace ? { kind: 'traced', site, content: node } : node;
}

/** An element of built-in components and prose alone is evaluated once, and its tree kept. */
function evaluateFixed(element: Element, scope: Scope, site: ElementSite, nesting: number): Node {
  const fixed = site.fixed!;
  if (fixed.tree !== undefined) return fixed.tree as Node;
  const { run } = scope.setting;
  const before = run.events;
  const tree = evaluateType(element.type, element, scope, site, nesting);
  if (run.events === before) {
    if (is(tree, 'section')) tree.memo = {};
    fixed.tree = tree;
  }
  return tree;
}

function evaluateType(type: unknown, element: Element, scope: Scope, site: Site | undefined, nesting: number): Node {
  const { props } = element;
  if (typeof type === 'function') {
    if ((type as Component).primitive) return evaluatePrimitive(props as Primitive, scope, site, nesting);
    return evaluateComponent(type as Component, props, enter(scope, type, site), site, nesting);
  }
  if (typeof type === 'string') return evaluateTag(type, props, scope, site, nesting);
  // Fragment, Suspense, StrictMode and their like. A prompt waits for its content and never shows a fallback.
  if (typeof type === 'symbol') {
    return type === ACTIVITY && props.mode === 'hidden' ? null : evaluate(props.children, scope, site, nesting);
  }
  return evaluateWrapper(type, element, scope, site, nesting);
}

function enter(scope: Scope, component: unknown, site: ElementSite | undefined): Scope {
  const { setting } = scope;
  if (scope.depth >= MAX_COMPONENT_DEPTH)
    throw tooDeep(scope, site, `Components nest more than ${MAX_COMPONENT_DEPTH}`);
  setting.run.census?.components.add(component);
  const prose = site?.prose === undefined ? scope.prose : site;
  return { setting, parent: scope, component, depth: scope.depth + 1, prose };
}

/** Counts one more enclosing tag or section. */
export function nest(scope: Scope, site: Site | undefined, nesting: number): number {
  if (nesting >= MAX_NESTING) throw tooDeep(scope, site, `Tags and sections nest more than ${MAX_NESTING}`);
  return nesting + 1;
}

/** Evaluates what a tag or section holds. Each level takes a dozen calls, so every hundredth starts on a fresh stack. */
export function evaluateContent(content: unknown, scope: Scope, site: Site | undefined, nesting: number): Node {
  return nesting % 100 === 99 ? putOff(content, scope, site, nesting) : evaluate(content, scope, site, nesting);
}

function putOff(content: unknown, scope: Scope, site: Site | undefined, nesting: number): Node {
  if (typeof content !== 'object' || content === null) return evaluate(content, scope, site, nesting);
  const { run } = scope.setting;
  const place: Node[] = [];
  run.events++;
  run.putOff.push(() => place.push(evaluate(content, scope, site, nesting)));
  return place;
}

function tooDeep(scope: Scope, site: Site | undefined, what: string): Error {
  return failure(
    scope,
    site,
    'limit',
    `${what} deep.`,
    'If a component renders itself, give it a case where it stops.',
  );
}

function evaluateComponent(
  component: Component,
  props: Props,
  scope: Scope,
  site: Site | undefined,
  nesting: number,
  earlier?: Memory,
): Node {
  const { hooks } = scope.setting.run;
  let output: unknown;
  let awaited: PromiseLike<unknown> | undefined;
  hooks.begin(scope, earlier);
  try {
    if (component.prototype?.isReactComponent)
      output = renderClass(component as unknown as ComponentClass, props, scope);
    else output = component(props);
    for (let attempts = 1; hooks.changed; attempts++) {
      if (attempts > MAX_ATTEMPTS) throw new Error(`<${nameOf(scope.component)}> sets its state on every render.`);
      hooks.begin(scope, hooks.memory);
      output = component(props);
    }
  } catch (thrown) {
    if (isThenable(thrown)) awaited = thrown;
    else if (!hooks.suspended) throw placed(thrown, scope, site);
  }
  awaited = hooks.suspended ?? awaited;
  if (awaited === undefined) return evaluate(output, scope, site, nesting);
  if (output instanceof Promise) output.catch(() => {});
  // State starts afresh after a wait, as in React. Only the promises are remembered.
  const memory = hooks.memory && { cells: [], promises: hooks.memory.promises };
  return wait(awaited, scope, site, () => evaluateComponent(component, props, scope, site, nesting, memory));
}

function evaluateTag(name: string, props: Props, scope: Scope, site: Site | undefined, nesting: number): TagNode {
  let attributes: TagNode['attributes'];
  try {
    checkName(name, 'a tag');
    attributes = attributesOf(props, true);
  } catch (error) {
    throw placed(error, scope, site);
  }
  const inner = nest(scope, site, nesting);
  const html = props.dangerouslySetInnerHTML as { __html?: unknown } | null | undefined;
  let content = evaluateContent(props.children, scope, site, inner);
  if (html) content = [{ kind: 'raw', content: evaluate(html.__html, scope, site, inner) }, content];
  return { kind: 'tag', name, attributes, selfClosing: content === null && !('children' in props), content };
}

/** Contexts, `memo`, `forwardRef` and `lazy`: the types that React represents as objects. */
function evaluateWrapper(type: unknown, element: Element, scope: Scope, site: Site | undefined, nesting: number): Node {
  const { props } = element;
  const wrapper = type as Context & Lazy & { type: unknown; render(props: Props, ref: unknown): unknown };
  const kind = wrapper?.$$typeof;
  // In React 19 a context is its own provider. In React 18 it is its own consumer.
  if (kind === PROVIDER || (kind === CONTEXT && !wrapper._context && wrapper.Provider === wrapper)) {
    const provided = { context: wrapper._context ?? wrapper, value: props.value, outer: scope.setting.provided };
    return evaluate(props.children, withSetting(scope, { provided }), site, nesting);
  }
  if (kind === CONSUMER || kind === CONTEXT) {
    const consume = (): unknown => (props.children as (value: unknown) => unknown)(readContext(scope, wrapper));
    return evaluateComponent(consume, props, scope, site, nesting);
  }
  if (kind === MEMO) return evaluateType(wrapper.type, element, scope, site, nesting);
  if (kind === LAZY)
    return resolveLazy(wrapper, scope, site, (loaded) => evaluateType(loaded, element, scope, site, nesting));
  if (kind === FORWARD_REF) {
    const forward = ({ ref = null, ...rest }: Props): unknown => wrapper.render(rest, ref);
    return evaluateComponent(forward, props, enter(scope, wrapper.render, site), site, nesting);
  }
  const problem = `An element's type is ${type === null ? 'null' : typeof type}, not a tag or a component.`;
  throw failure(
    scope,
    site,
    'unknown-component',
    problem,
    'Check that the component is exported and imported by that name.',
  );
}
