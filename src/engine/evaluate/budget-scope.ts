import type { Node, ScopeNode } from '../../model/tree/node.js';
import { describeValue } from '../../model/values/describe-value.js';
import { errorAt, type Scope, withState } from './scope.js';

const PERCENTAGE = /^(100|\d{1,2}(\.\d+)?)%$/;

/** Whether a value is a valid `maxTokens` prop. */
export function isTokenLimit(value: unknown): boolean {
  return typeof value === 'number' ? value >= 0 : typeof value === 'string' && PERCENTAGE.test(value);
}

/** The tokens that a `maxTokens` prop allows. A percentage allows any number if there is no budget around it. */
export function tokenLimit(maxTokens: unknown, scope: Scope): number | undefined {
  if (maxTokens == null) return undefined;
  if (!isTokenLimit(maxTokens)) {
    const isShown = typeof maxTokens === 'number' || typeof maxTokens === 'string';
    const found = isShown ? `\`${maxTokens}\`` : describeValue(maxTokens);
    const fix = 'Write a number, as in maxTokens={500}, or a share of the budget, as in maxTokens="25%".';
    throw errorAt(scope, 'invalid-prop', `\`maxTokens\` cannot be ${found}.`, fix);
  }
  const around = scope.state.options.maxTokens ?? Infinity;
  const tokens = typeof maxTokens === 'number' ? maxTokens : Math.floor((around * parseFloat(`${maxTokens}`)) / 100);
  return Number.isFinite(tokens) ? tokens : undefined;
}

/** The same place in a prompt, under a budget of `maxTokens`. */
export function underBudget(scope: Scope, maxTokens: number): Scope {
  const { options, budgetDepth } = scope.state;
  return withState(scope, { options: { ...options, maxTokens }, budgetDepth: budgetDepth + 1 });
}

/** Evaluates content that has a budget of its own, and lists it for fitting. With no `maxTokens`, it only evaluates. */
export function withinScope(
  maxTokens: number | undefined,
  owner: ScopeNode['owner'],
  outer: Scope,
  evaluateContent: (scope: Scope) => Node,
): Node {
  if (maxTokens === undefined) return evaluateContent(outer);
  const scope = underBudget(outer, maxTokens);
  const { options, run, budgetDepth: depth } = scope.state;
  const node: ScopeNode = { kind: 'scope', maxTokens, owner, depth, options, site: scope.site, content: null };
  run.scopes.push(node);
  node.content = evaluateContent(scope);
  return node;
}
