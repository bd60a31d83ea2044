import type { Node } from '../../model/tree/node.js';
import { is } from '../../model/tree/walk.js';
import type { ElasticPrimitive } from '../react/primitive.js';
import { evaluate } from './evaluate.js';
import { type Scope, warnAt } from './scope.js';
import { evaluateSection } from './section.js';

/** Evaluates a section that shrinks in a way of its own, and leaves on its node what the budget needs for that. */
export function evaluateElastic(node: ElasticPrimitive, scope: Scope): Node {
  const { controls, shape } = node;
  const { options, run } = scope.state;
  const isReplaced = Object.hasOwn(options.replace ?? {}, String(controls.id ?? shape.id));
  const shrinks = options.maxTokens != null && (controls.priority ?? Infinity) !== Infinity && !isReplaced;
  const section = evaluateSection(
    controls,
    shape,
    (shrinks && !options.filter && node.sample) || node.makeContent(),
    scope,
  );
  if (!is(section, 'section')) return section;
  for (const { problem, fix } of node.warnings ?? []) warnAt(scope, problem, fix);
  if (!shrinks) return section;
  let isFitting = false;
  const open = node.prepare((value) => {
    if (!isFitting) return evaluate(value, scope);
    run.mode = 'sync';
    return run.enter(() => evaluate(value, scope));
  }, options);
  isFitting = true;
  // The shape tells this section from any other of the same component.
  return { ...section, shape: { ...shape }, open };
}
