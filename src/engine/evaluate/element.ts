import { MAX_NESTING } from '../../model/tree/limits.js';
import type { DeferredNode, Node, TagNode } from '../../model/tree/node.js';
import { checkName } from '../../model/values/value-text.js';
import { constantFor, keepTree } from '../constants/constants.js';
import { PRIMITIVE, type Primitive } from '../react/primitive.js';
import {
  ACTIVITY,
  CLIENT_REFERENCE,
  CONSUMER,
  CONTEXT,
  type Context,
  type Element,
  FORWARD_REF,
  LAZY,
  type Lazy,
  MEMO,
  PROVIDER,
  type Props,
  siteOf,
} from '../react/react-internals.js';
import { evaluateAttributes } from './attributes.js';
import { type Component, callComponent, clientReference, evaluateComponent, tooDeep } from './component.js';
import { evaluate, resolveLazy, traced } from './evaluate.js';
import { evaluatePrimitive } from './primitive.js';
import { atSite, errorAt, readContext, type Scope, warnAt, withLocation, withState } from './scope.js';

/** Takes over the evaluation of one element, to check what it prints. It travels on the element's site. */
export interface Watcher {
  evaluate(work: () => Node, scope: Scope): Node;
}

/** Evaluates a React element. */
export function evaluateElement(element: Element, outer: Scope): Node {
  const site = siteOf(element);
  if (site === undefined) return evaluateType(element.type, element.props, outer);
  const { options, run } = outer.state;
  const constant = constantFor(element, site, options);
  if (constant?.tree !== undefined) return constant.tree;
  const scope = atSite(outer, site);
  const { watcher } = site as { watcher?: Watcher };
  const tree = watcher ? evaluateWatched(element, watcher, scope) : evaluateType(element.type, element.props, scope);
  // A kept tree would not warn again.
  if (constant && !run.warned) keepTree(constant, tree);
  return traced(tree, scope);
}

function evaluateWatched({ type, props }: Element, watcher: Watcher, scope: Scope): Node {
  return watcher.evaluate(() => evaluateType(type, props, scope), scope);
}

function evaluateType(type: unknown, props: Props, scope: Scope): Node {
  if (typeof type === 'string') return evaluateTag(type, props, scope);
  // Fragment, Suspense, StrictMode and their like. A prompt waits for its content and never shows a fallback.
  if (typeof type === 'symbol')
    return type === ACTIVITY && props.mode === 'hidden' ? null : evaluate(props.children, scope);
  if (typeof type === 'function' && PRIMITIVE in type) return evaluatePrimitive(props.node as Primitive, scope);
  if ((type as (Lazy & Context) | undefined)?.$$typeof === CLIENT_REFERENCE)
    throw clientReference('This component', scope);
  if (typeof type === 'function') return evaluateComponent(type, type as Component, props, scope);
  return evaluateWrapper(type, props, scope);
}

/** Evaluates what a tag or a named section holds. */
export function evaluateNested(content: unknown, outer: Scope): Node {
  const { state, caller, site } = outer;
  if (outer.nesting >= MAX_NESTING) throw tooDeep(outer, `Tags and sections nest more than ${MAX_NESTING}`);
  if (typeof content === 'string' && !state.options.formatters) return content;
  const scope: Scope = { state, caller, site, nesting: outer.nesting + 1 };
  // Each level takes a dozen calls, so every hundredth starts on a fresh stack.
  if (scope.nesting % 100 !== 99 || typeof content !== 'object' || content === null) return evaluate(content, scope);
  const place: DeferredNode = { kind: 'deferred', content: null };
  state.run.putOff.push(() => {
    place.content = evaluate(content, scope);
  });
  return place;
}

function evaluateTag(name: string, props: Props, scope: Scope): TagNode {
  try {
    checkName(name, 'a tag');
  } catch (error) {
    throw withLocation(error, scope);
  }
  if (name === 'br') {
    const fix = "For a line break, write {'\\n'} or use a `text` template. To print the tag, write it as a string.";
    warnAt(scope, '<br /> prints as a tag, and makes no line break.', fix, 'literal-br');
  }
  const attributes = evaluateAttributes(props, 'element', scope);
  const html = props.dangerouslySetInnerHTML as { __html?: unknown } | null | undefined;
  let content = evaluateNested(props.children, scope);
  if (html) content = [{ kind: 'raw', content: evaluateNested(html.__html, scope) }, content];
  return { kind: 'tag', name, attributes, selfClosing: content === null && !('children' in props), content };
}

/** Contexts, `memo`, `forwardRef` and `lazy`: the types that React represents as objects. */
function evaluateWrapper(type: unknown, props: Props, scope: Scope): Node {
  const wrapper = type as Context & Lazy & { type: unknown; render(props: Props, ref: unknown): unknown };
  const kind = wrapper?.$$typeof;
  // In React 19 a context is its own provider. In React 18 it is its own consumer.
  if (kind === PROVIDER || (kind === CONTEXT && !wrapper._context && wrapper.Provider === wrapper)) {
    const provided = { context: wrapper._context ?? wrapper, value: props.value, outer: scope.state.provided };
    return evaluate(props.children, withState(scope, { provided }));
  }
  if (kind === CONSUMER || kind === CONTEXT) {
    const consume = (): unknown => (props.children as (value: unknown) => unknown)(readContext(scope, wrapper));
    scope.state.run.census?.components.add(consume);
    return callComponent(consume, props, scope);
  }
  if (kind === MEMO) return evaluateType(wrapper.type, props, scope);
  if (kind === LAZY) return resolveLazy(wrapper, scope, (loaded) => evaluateType(loaded, props, scope));
  if (kind === FORWARD_REF) {
    const forward = ({ ref = null, ...rest }: Props): unknown => wrapper.render(rest, ref);
    return evaluateComponent(wrapper.render, forward, props, scope);
  }
  const problem = `An element's type is ${type === null ? 'null' : typeof type}, not a tag or a component.`;
  throw errorAt(scope, 'unknown-component', problem, 'Check that the component is exported and imported by that name.');
}
