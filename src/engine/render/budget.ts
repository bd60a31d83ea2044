import { locate, PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { Node } from '../../model/tree/node.js';
import type { Evaluated } from '../evaluate/evaluate-root.js';
import { type Fitted, fit, type Measure } from '../fit/fit.js';
import type { measureEither } from './measure.js';
import { type OutlineEntry, outlineOf } from './outline.js';

/** Fits each variant that has a budget of its own, from the innermost out. */
export function fitVariants({ budgeted }: Evaluated, measureFor: typeof measureEither): void {
  for (const variant of budgeted.toReversed()) {
    const { content, options, site } = variant;
    try {
      variant.content = withinBudget(content, options.maxTokens!, measureFor(options, content), options).tree;
    } catch (error) {
      throw locate(error, site);
    }
  }
}

/** Fits a tree into `maxTokens`, or says why it cannot be done. */
export function withinBudget(tree: Node, maxTokens: number, measure: Measure, options: PromptOptions): Fitted {
  const fitted = fit(tree, maxTokens, measure);
  if (fitted.tokens <= maxTokens) return fitted;
  const size = `${options.tokenizer ? '' : 'an estimated '}${fitted.tokens} tokens`;
  const sections = largestSections(outlineOf(fitted.tree, options));
  throw new PromptError(
    'over-budget',
    `The required content takes ${size}, and the budget is ${maxTokens}.${sections}`,
    {
      fix: 'Raise `maxTokens`, give a section a `priority`, or put long data in <Truncate>.',
      requiredTokens: fitted.tokens,
    },
  );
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
