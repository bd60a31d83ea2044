import { locate, PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions, Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import type { Node } from '../../model/tree/node.js';
import { holdsMessageOrPart } from '../../model/tree/walk.js';
import { toJson } from '../../model/values/value-text.js';
import type { Evaluated } from '../evaluate/evaluate-root.js';
import { countMessages } from '../fit/count-messages.js';
import { type Fitted, fit, type Measure } from '../fit/fit.js';
import { printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { declarationsOf } from './declarations.js';
import { type OutlineEntry, outlineOf } from './outline.js';

function counter({ tokenizer = estimateTokens }: PromptOptions): Tokenizer {
  return (text) => {
    const tokens = tokenizer(text);
    if (typeof tokens === 'number' && tokens >= 0) return tokens;
    const fix = 'Return a number at once, as in (text) => encode(text).length.';
    throw new PromptError('invalid-option', 'The `tokenizer` did not return a count.', { fix });
  };
}

/** Counts a tree as text. */
export function measureText(options: PromptOptions): Measure {
  const count = counter(options);
  return (tree, roughAbove = Infinity) => {
    const text = printRoot(tree, createPrinter(options));
    const guess = roughAbove < text.length && text.length > 10 * SAMPLES * SAMPLE_SIZE ? guessTokens(text, count) : 0;
    return guess > roughAbove ? guess : count(text);
  };
}

const SAMPLES = 20;
const SAMPLE_SIZE = 500;

/** A long text's tokens, from samples that are spread over it. */
function guessTokens(text: string, count: Tokenizer): number {
  let sample = '';
  for (let index = 0; index < SAMPLES; index++) {
    const start = Math.floor((index * text.length) / SAMPLES);
    sample += text.slice(start, start + SAMPLE_SIZE);
  }
  return (count(sample.toWellFormed()) * text.length) / sample.length;
}

/** Counts a tree as messages, with the tool definitions and the output schema that travel beside them. */
export function measureMessages(options: PromptOptions): Measure {
  const count = counter(options);
  // Most messages are the same from one probe to the next.
  const counted = new Map<string, number>();
  const countOnce = (text: string): number => {
    if (!counted.has(text)) counted.set(text, count(text));
    return counted.get(text)!;
  };
  return (tree) => {
    const { tools, outputSchema } = declarationsOf(tree);
    let tokens = countMessages(printMessages(tree, options).messages, countOnce, options.tokenCosts);
    for (const definition of outputSchema ? [...tools, outputSchema] : tools)
      tokens += countOnce(toJson(definition, 0));
    return tokens;
  };
}

/** Counts a tree as messages if it has roles or media, and else as text. */
export function measureEither(options: PromptOptions, tree: Node): Measure {
  return holdsMessageOrPart(tree) ? measureMessages(options) : measureText(options);
}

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
