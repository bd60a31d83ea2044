import { locate, PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions } from '../../model/options/options.js';
import { isEmpty, wasEmptied } from '../../model/tree/is-empty.js';
import type { Node, ScopeNode } from '../../model/tree/node.js';
import { childrenOf, holdsMessage, is } from '../../model/tree/walk.js';
import type { Evaluated } from '../evaluate/evaluate-root.js';
import { DEFAULT_COSTS } from '../fit/count-media.js';
import { type Budget, type Fitted, fit, type Measure } from '../fit/fit.js';
import { cutUserMessageFix, historiesIn } from '../history/fitted-history.js';
import { declarationsOf } from './declarations.js';
import { measureEither, measureText } from './measure.js';
import { hasNoText, messageRuleFor } from './message-rule.js';
import { type OutlineEntry, outlineOf } from './outline.js';
import { printersInPlace } from './places.js';

/**
 * Fits every scope of a prompt, from the innermost out. The render is the outermost scope, and `measure` counts its
 * result. Returns that result, or nothing if the render has no budget.
 */
export function withinBudgets(
  { tree: root, run }: Evaluated,
  options: PromptOptions,
  measure: Measure,
): Fitted | undefined {
  const isRequest = measure.ofMessage !== undefined;
  const printerAt = printersInPlace(root, options, isRequest);
  const budgetFor = (maxTokens: number, own: PromptOptions, measure: Measure): Budget => ({
    maxTokens,
    measure,
    root,
    counterAt: ({ shape }) => measureText(own, printerAt(shape, own)).ofTree,
  });
  const fitScope = (scope: ScopeNode): Node => {
    const { maxTokens, owner, content, options: own } = scope;
    const asMessages = isRequest && owner !== 'text' ? measureEither(own, run, content) : undefined;
    // A variant's budget holds for the variant by itself, wherever it is used.
    const print = owner === 'variant' ? undefined : printerAt(scope, own);
    const budget = budgetFor(maxTokens, own, asMessages?.ofMessage ? asMessages : measureText(own, print));
    return withinBudget(content, { ...budget, isCapped: owner !== 'variant' }, own).tree;
  };
  const fitScopes = (): void => {
    for (const scope of run.scopes.splice(0).sort((a, b) => b.depth - a.depth)) {
      try {
        scope.content = fitScope(scope);
      } catch (error) {
        throw locate(error, scope.site);
      }
    }
  };
  // V8 treats a function that is written straight into a property as long-lived. Such a function would keep the whole
  // render alive until the next full garbage collection, which costs an agent's step about a tenth of its time.
  run.fitScopes = fitScopes;
  const scopes = [...run.scopes];
  const hasBudget = options.maxTokens != null;
  const needsMessage = (hasBudget || scopes.length > 0) && (isRequest || holdsMessage(root));
  const messageRule = needsMessage ? messageRuleFor(root, options) : undefined;
  fitScopes();
  const emptied = messageRule && scopes.length > 0 && !messageRule.holds(root) && scopes.findLast(wasCleared);
  if (emptied) {
    const problem = `Nothing here fits into the ${emptied.maxTokens} tokens that \`maxTokens\` allows, so the request would have no message.`;
    const fix = 'Raise `maxTokens`, or let the content be cut: add `share` to <Documents>, or use <Truncate>.';
    throw new PromptError('over-budget', problem, { fix, site: emptied.site, requiredTokens: emptied.maxTokens + 1 });
  }
  if (!hasBudget && scopes.length === 0) return undefined;
  const fitted = hasBudget
    ? withinBudget(root, { ...budgetFor(options.maxTokens!, options, measure), messageRule }, options)
    : undefined;
  for (const { history, isGone } of historiesIn(fitted?.tree ?? root)) history.warnOfLosses(isGone);
  return fitted;
}

/** Whether a scope's budget dropped all of its content, or cut it to nothing. */
function wasCleared(scope: ScopeNode): boolean {
  return wasEmptied(scope) || (hasNoText(scope) && !isEmpty(scope));
}

/** Fits a tree into a budget, or says why it cannot be done. */
function withinBudget(tree: Node, budget: Budget, options: PromptOptions): Fitted {
  const { maxTokens, measure, isCapped } = budget;
  const fitted = fit(tree, budget);
  if (fitted.tokens <= maxTokens) return fitted;
  const size = `${options.tokenizer ? '' : 'an estimated '}${fitted.tokens} tokens`;
  const limit = isCapped ? `its own \`maxTokens\` allows ${maxTokens}` : `the budget is ${maxTokens}`;
  // The text that stands for an image, a file or encrypted reasoning says nothing of its cost.
  const holdsPart = (node: Node): boolean =>
    is(node, 'part') ||
    (is(node, 'section') && Array.isArray(node.shape.message?.content)) ||
    childrenOf(node).some(holdsPart);
  const withMedia = (section: Node): number | undefined => (holdsPart(section) ? measure.ofTree(section) : undefined);
  const sections = largestSections(outlineOf(fitted.tree, options, measure.ofMessage && withMedia));
  const hasToolCost =
    measure.ofMessage && options.tokenCosts?.tools == null && declarationsOf(fitted.tree).tools.length > 0;
  const toolFix = hasToolCost
    ? ` Having tools counts ${DEFAULT_COSTS.tools} tokens. Set \`tokenCosts.tools\` if your model adds fewer.`
    : '';
  const historyFix = cutUserMessageFix(fitted.tree, fitted.tokens - maxTokens);
  throw new PromptError('over-budget', `The required content takes ${size}, and ${limit}.${sections}`, {
    fix: `Raise \`maxTokens\`, give a section a \`priority\`, or put long data in <Truncate>.${historyFix}${toolFix}`,
    requiredTokens: fitted.tokens,
  });
}

/** A sentence, after a space, that names the sections with the most tokens; or nothing if there are none. */
export function largestSections(outline: readonly OutlineEntry[]): string {
  const largest = outline
    .filter(({ id, role, status }) => (id ?? role) && (status === 'included' || status === 'shortened'))
    .sort((a, b) => b.tokens - a.tokens)
    .slice(0, 5)
    .map(({ id, role, tokens }) => `${id ?? role} (${tokens})`);
  return largest.length ? ` The largest sections: ${largest.join(', ')}.` : '';
}
