import type { Node, SectionNode } from '../../model/tree/node.js';
import { type ElasticPrimitive, isOn, type Primitive } from '../react/primitive.js';
import { tokenLimit, withinScope } from './budget-scope.js';
import { evaluate } from './evaluate.js';
import { type Scope, warnAt } from './scope.js';
import { evaluateSection, isReplaced, ownBudget } from './section.js';

/** Evaluates a section that shrinks in a way of its own, and leaves on its node what the budget needs for that. */
export function evaluateElastic(node: ElasticPrimitive, scope: Scope): Node {
  const { controls, shape } = node;
  const { options, run } = scope.state;
  run.readMedia ??= node.readMedia;
  const competes = options.maxTokens != null && (controls.priority ?? Infinity) !== Infinity;
  const hasBudget = competes || (isOn(controls) && ownBudget(controls, scope) !== undefined);
  const shrinks = hasBudget && !isReplaced(controls, shape, scope);
  const content = (shrinks && !options.filter && node.sample) || node.makeContent();
  return evaluateSection(controls, shape, content, scope, (section, inside) => {
    for (const { problem, fix } of node.warnings ?? []) warnAt(scope, problem, fix);
    if (!shrinks) return section;
    const open = node.prepare((value) => {
      if (!run.fitScopes) return evaluate(value, inside);
      run.mode = 'sync';
      const evaluated = run.enter(() => evaluate(value, inside));
      run.fitScopes();
      return evaluated;
    }, options);
    // The shape tells this section from any other of the same component.
    return { ...section, shape: { ...shape }, open };
  });
}

/** Evaluates a text with a budget of its own, as a scope whose last step is to cut the text. */
export function evaluateTruncated(
  { maxTokens, open, content }: Extract<Primitive, { kind: 'truncated' }>,
  scope: Scope,
): Node {
  const limit = tokenLimit(maxTokens, scope);
  if (limit === undefined) return evaluate(content, scope);
  return withinScope(limit, 'text', scope, (inside) => ({
    ...(evaluateSection({}, {}, content, inside) as SectionNode),
    open,
  }));
}
