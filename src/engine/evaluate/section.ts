import type { Node, SectionNode, SectionShape } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { attributesOf } from '../../model/values/value-text.js';
import { isOn, LAYOUT, type SectionControls } from '../react/primitive.js';
import { evaluateContent, nest } from './element.js';
import { evaluate } from './evaluate.js';
import { failure, placed, type Scope, withSetting } from './scope.js';

/** Evaluates a section or a message, unless `when` or a variant leaves it out. */
export function evaluateSection(
  controls: SectionControls,
  shape: SectionShape,
  children: unknown,
  outer: Scope,
  site: Site | undefined,
  nesting: number,
): Node {
  const { options, run, varies } = outer.setting;
  const id = controls.id == null ? shape.id : String(controls.id);
  const { priority, fallback } = controls;
  const scope = shape.role !== undefined || controls.tags ? enterSection(controls, shape, outer, site) : outer;
  if (!isOn(controls) || (varies && !isWanted(id, controls, shape, scope, site))) {
    if (id !== undefined) run.census?.ids.add(id);
    run.census?.unevaluated.push(children);
    return id === undefined ? null : { kind: 'omitted', id };
  }
  if (varies && id !== undefined) {
    run.census?.ids.add(id);
    if (options.replace && Object.hasOwn(options.replace, id)) {
      run.census?.unevaluated.push(children);
      const { [id]: content, ...replace } = options.replace;
      // The new content may hold a section of the same id, which must not be replaced in its turn.
      const inner = withSetting(scope, { options: { ...options, replace } });
      const { message: _stored, ...unstored } = shape;
      const lines = Array.isArray(content) ? Object.assign([...content], { [LAYOUT]: '\n' }) : content;
      return build(id, controls, unstored, lines, inner, site, nesting);
    }
  }
  if (priority != null && (typeof priority !== 'number' || Number.isNaN(priority))) {
    throw failure(
      scope,
      site,
      'invalid-prop',
      `\`priority\` is a ${typeof priority}.`,
      'Write a number, as in priority={1}.',
    );
  }
  if (fallback != null && priority == null) {
    const fix = 'Give the section a `priority`; content without one is never shortened.';
    throw failure(scope, site, 'invalid-prop', '`fallback` has no effect without `priority`.', fix);
  }
  return build(id, controls, shape, children, scope, site, nesting);
}

function build(
  id: string | undefined,
  controls: SectionControls,
  shape: SectionShape,
  content: unknown,
  scope: Scope,
  site: Site | undefined,
  nesting: number,
): SectionNode {
  const inner = shape.name === undefined ? nesting : nest(scope, site, nesting);
  const hasFallback = controls.fallback != null && scope.setting.options.maxTokens !== undefined;
  let attributes: SectionNode['attributes'];
  try {
    attributes = shape.attributes && attributesOf(shape.attributes, false);
  } catch (error) {
    throw placed(error, scope, site);
  }
  return {
    kind: 'section',
    shape,
    id,
    attributes,
    priority: controls.priority ?? undefined,
    fallback: hasFallback ? evaluate(controls.fallback, scope, site, inner) : undefined,
    cache: controls.cache === true,
    site,
    memo: undefined,
    content: evaluateContent(content, scope, site, inner),
  };
}

function enterSection(controls: SectionControls, shape: SectionShape, scope: Scope, site: Site | undefined): Scope {
  const { role, tags, run } = scope.setting;
  if (shape.role !== undefined) {
    run.events++;
    if (role !== undefined && isOn(controls)) {
      const problem = `A message with the role ${shape.role} stands inside one with the role ${role}.`;
      throw failure(
        scope,
        site,
        'invalid-message',
        problem,
        'Put messages side by side. To quote a chat, use <ChatHistory>.',
      );
    }
  }
  return withSetting(scope, { role: shape.role ?? role, tags: controls.tags ? tags.concat(controls.tags) : tags });
}

function isWanted(
  id: string | undefined,
  controls: SectionControls,
  shape: SectionShape,
  scope: Scope,
  site: Site | undefined,
): boolean {
  const { options, role, tags } = scope.setting;
  if (id !== undefined && options.without?.includes(id)) return false;
  const isKnown = id !== undefined || shape.role !== undefined || controls.tags !== undefined;
  try {
    return !options.filter || !isKnown || Boolean(options.filter({ id, role, tags }));
  } catch (error) {
    throw placed(error, scope, site);
  }
}
