import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode, SectionShape } from '../../model/tree/node.js';
import { holdsCandidate } from '../../model/tree/walk.js';
import { describeValue } from '../../model/values/describe-value.js';
import { definitionOf } from '../react/define-component.js';
import { isOn, LAYOUT, type SectionControls } from '../react/primitive.js';
import { evaluateAttributes } from './attributes.js';
import { tokenLimit, withinScope } from './budget-scope.js';
import { evaluateNested } from './element.js';
import { evaluate } from './evaluate.js';
import { errorAt, type Scope, warnAt, withLocation, withState } from './scope.js';

/**
 * Evaluates a section or a message, unless `when` or a variant leaves it out. `complete` may add to the section's node,
 * and is given the scope that holds inside the section.
 */
export function evaluateSection(
  controls: SectionControls,
  shape: SectionShape,
  children: unknown,
  outer: Scope,
  complete?: (section: SectionNode, inside: Scope) => SectionNode,
): Node {
  const { options, run } = outer.state;
  const id = idOf(controls, shape);
  let scope = shape.role !== undefined || controls.tags ? enterSection(controls, shape, outer) : outer;
  if (id !== undefined) run.census?.ids.add(id);
  if (!isOn(controls) || ((options.without ?? options.filter) && !isWanted(controls, shape, scope))) {
    if (!shape.message) run.census?.unevaluated.push(children);
    return id === undefined ? null : { kind: 'omitted', id };
  }
  if (isReplaced(controls, shape, scope)) {
    run.census?.unevaluated.push(children);
    const { [id!]: content, ...replace } = options.replace!;
    const { message: _stored, ...unstored } = shape;
    shape = unstored;
    children = Array.isArray(content) ? Object.assign([...content], { [LAYOUT]: '\n' }) : content;
    // The new content may hold a section of the same id, which must not be replaced in its turn.
    scope = withState(scope, { options: { ...options, replace } });
  } else checkBudgetProps(controls, scope);
  const maxTokens = ownBudget(controls, scope);
  // Most sections take this path, which makes no closure and keeps the call stack shallow.
  if (maxTokens === undefined && !complete) return sectionNode(controls, shape, children, scope);
  return withinScope(maxTokens, 'section', scope, (inside) => {
    const section = Object.assign(sectionNode(controls, shape, children, inside), { maxTokens });
    return complete ? complete(section, inside) : section;
  });
}

/** Whether the `replace` option gives a section other content. */
export function isReplaced(controls: SectionControls, shape: SectionShape, { state: { options } }: Scope): boolean {
  const id = options.replace && idOf(controls, shape);
  return id != null && Object.hasOwn(options.replace!, id);
}

/** The tokens that a section's `maxTokens` allows, if that prop sets a limit. */
export function ownBudget(controls: SectionControls, scope: Scope): number | undefined {
  return controls.maxTokens == null || isOwnProp('maxTokens', controls, scope)
    ? undefined
    : tokenLimit(controls.maxTokens, scope);
}

/** Whether the enclosing component declares a prop of this name for a purpose of its own, and has only passed it on. */
function isOwnProp(name: 'maxTokens' | 'share', controls: SectionControls, { caller }: Scope): boolean {
  return definitionOf(caller?.component)?.props?.[name] !== undefined && caller!.props[name] === controls[name];
}

function idOf({ id }: SectionControls, shape: SectionShape): string | undefined {
  return id == null ? shape.id : String(id);
}

function checkBudgetProps({ priority, fallback, maxTokens }: SectionControls, scope: Scope): void {
  if (priority != null && (typeof priority !== 'number' || Number.isNaN(priority)))
    throw errorAt(
      scope,
      'invalid-prop',
      `\`priority\` is a ${typeof priority}.`,
      'Write a number, as in priority={1}.',
    );
  if (fallback != null && priority == null && maxTokens == null) {
    const fix = 'Give the section a `priority`; content without one is never shortened.';
    throw errorAt(scope, 'invalid-prop', '`fallback` has no effect without `priority`.', fix);
  }
}

/** Warns, once the section's content is complete, if `share` has nothing there to shorten. */
function checkShare(section: SectionNode, controls: SectionControls, scope: Scope): void {
  const canShrink = section.shape.shrink && (controls.priority ?? controls.maxTokens) != null;
  if (canShrink || isOwnProp('share', controls, scope)) return;
  scope.state.run.afterwards(() => {
    if (isEmpty(section) || holdsCandidate(section.content)) return;
    const fix = section.shape.shrink
      ? 'Give the list a `priority` or a `maxTokens`.'
      : 'Give the children a `priority`, as in <Truncate priority={1}>.';
    warnAt(scope, '`share` does nothing here, because a budget can shorten none of the content.', fix, 'unread-prop');
  });
}

function sectionNode(controls: SectionControls, shape: SectionShape, content: unknown, scope: Scope): SectionNode {
  const evaluateInside = shape.name === undefined ? evaluate : evaluateNested;
  const hasFallback = controls.fallback != null && scope.state.options.maxTokens !== undefined;
  const section: SectionNode = {
    kind: 'section',
    shape,
    id: idOf(controls, shape),
    attributes: shape.attributes && evaluateAttributes(shape.attributes, 'section', scope),
    priority: controls.priority ?? undefined,
    fallback: hasFallback ? evaluateInside(controls.fallback, scope) : undefined,
    cache: controls.cache ? cacheOf(controls.cache, scope) : false,
    site: scope.site,
    constant: undefined,
    content:
      shape.message && typeof content === 'function'
        ? storedText(content as () => unknown, scope)
        : evaluateInside(content, scope),
  };
  if (controls.isolate) section.isolate = true;
  if (controls.share) {
    section.share = true;
    checkShare(section, controls, scope);
  }
  return section;
}

/** An agent sends its messages as they are, and making their text would take longer than all the rest of a step. */
function storedText(make: () => unknown, scope: Scope): Node {
  // A formatter may need hooks or a promise, which cannot wait.
  if (scope.state.options.formatters) return evaluateNested(make(), scope);
  return { kind: 'lazy', make: () => evaluateNested(make(), scope) };
}

function cacheOf(cache: unknown, scope: Scope): SectionNode['cache'] {
  if (cache === true || cache === '5m' || cache === '1h') return cache;
  const found = typeof cache === 'string' ? JSON.stringify(cache) : describeValue(cache);
  warnAt(scope, `\`cache\` is ${found}, which makes no mark.`, 'Write cache, cache="5m" or cache="1h".');
  return false;
}

function enterSection(controls: SectionControls, shape: SectionShape, scope: Scope): Scope {
  const { role, tags } = scope.state;
  if (shape.role !== undefined && role !== undefined && isOn(controls)) {
    const problem = `A message with the role ${shape.role} stands inside one with the role ${role}.`;
    throw errorAt(scope, 'invalid-message', problem, 'Put messages side by side. To quote a chat, use <ChatHistory>.');
  }
  return withState(scope, { role: shape.role ?? role, tags: controls.tags ? tags.concat(controls.tags) : tags });
}

function isWanted(controls: SectionControls, shape: SectionShape, scope: Scope): boolean {
  const { options, role, tags } = scope.state;
  const id = idOf(controls, shape);
  if (id !== undefined && options.without?.includes(id)) return false;
  const isKnown = id !== undefined || shape.role !== undefined || controls.tags !== undefined;
  try {
    return !options.filter || !isKnown || Boolean(options.filter({ id, role, tags: [...tags] }));
  } catch (error) {
    throw withLocation(error, scope);
  }
}
