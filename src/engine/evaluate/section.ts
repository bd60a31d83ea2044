import type { Node, SectionNode, SectionShape } from '../../model/tree/node.js';
import { describeValue } from '../../model/values/describe-value.js';
import { isOn, LAYOUT, type SectionControls } from '../react/primitive.js';
import { evaluateAttributes } from './attributes.js';
import { evaluateNested } from './element.js';
import { evaluate } from './evaluate.js';
import { errorAt, type Scope, warnAt, withLocation, withState } from './scope.js';

/** Evaluates a section or a message, unless `when` or a variant leaves it out. */
export function evaluateSection(controls: SectionControls, shape: SectionShape, children: unknown, outer: Scope): Node {
  const { options, run } = outer.state;
  const id = idOf(controls, shape);
  const scope = shape.role !== undefined || controls.tags ? enterSection(controls, shape, outer) : outer;
  if (id !== undefined) run.census?.ids.add(id);
  if (!isOn(controls) || ((options.without ?? options.filter) && !isWanted(controls, shape, scope))) {
    if (!shape.message) run.census?.unevaluated.push(children);
    return id === undefined ? null : { kind: 'omitted', id };
  }
  if (id !== undefined && options.replace && Object.hasOwn(options.replace, id)) {
    run.census?.unevaluated.push(children);
    const { [id]: content, ...replace } = options.replace;
    const { message: _stored, ...unstored } = shape;
    const lines = Array.isArray(content) ? Object.assign([...content], { [LAYOUT]: '\n' }) : content;
    // The new content may hold a section of the same id, which must not be replaced in its turn.
    return sectionNode(controls, unstored, lines, withState(scope, { options: { ...options, replace } }));
  }
  checkBudgetProps(controls, scope);
  return sectionNode(controls, shape, children, scope);
}

function idOf({ id }: SectionControls, shape: SectionShape): string | undefined {
  return id == null ? shape.id : String(id);
}

function checkBudgetProps({ priority, fallback }: SectionControls, scope: Scope): void {
  if (priority != null && (typeof priority !== 'number' || Number.isNaN(priority)))
    throw errorAt(
      scope,
      'invalid-prop',
      `\`priority\` is a ${typeof priority}.`,
      'Write a number, as in priority={1}.',
    );
  if (fallback != null && priority == null) {
    const fix = 'Give the section a `priority`; content without one is never shortened.';
    throw errorAt(scope, 'invalid-prop', '`fallback` has no effect without `priority`.', fix);
  }
}

function sectionNode(controls: SectionControls, shape: SectionShape, content: unknown, scope: Scope): SectionNode {
  const evaluateInside = shape.name === undefined ? evaluate : evaluateNested;
  const hasFallback = controls.fallback != null && scope.state.options.maxTokens !== undefined;
  return {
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
