import { PromptError } from '../../model/errors/prompt-error.js';
import type { RequestForms } from '../../model/messages/messages.js';
import { type PromptOptions, SCALING, type Scaling, type Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import type { Node } from '../../model/tree/node.js';
import { holdsMessageOrPart } from '../../model/tree/walk.js';
import { DEFAULT_COSTS, type MediaCounting } from '../fit/count-media.js';
import { messageCounter } from '../fit/count-messages.js';
import type { Measure } from '../fit/fit.js';
import { jsonOf, remembering } from '../fit/remember.js';
import { type Conversation, printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { declarationCounter } from './count-declarations.js';
import { declarationsOf, holdsSilentDeclaration } from './declarations.js';

function checked(tokenizer: Tokenizer): Tokenizer {
  return (text) => {
    const tokens = tokenizer(text);
    if (typeof tokens === 'number' && tokens >= 0) return tokens;
    const fix = 'Return a number at once, as in (text) => encode(text).length.';
    throw new PromptError('invalid-option', 'The `tokenizer` did not return a count.', { fix });
  };
}

/** Counts a tree as text. By default the tree prints by itself, and `print` may put it in its place in a prompt. */
export function measureText(
  options: PromptOptions,
  print = (node: Node): string => printRoot(node, createPrinter(options)),
): Measure {
  const tokenizer = options.tokenizer ?? estimateTokens;
  const countAnew = checked(tokenizer);
  // A whole text is new at every probe. Only the pieces of an elastic section come again, and are worth remembering.
  // A learning tokenizer's factor changes, so it is the counts of its base that are remembered.
  const { base = tokenizer, scale } = (tokenizer as { [SCALING]?: Scaling })[SCALING] ?? {};
  const remembered = remembering(base, checked(base), options.maxTokens != null);
  const count: Tokenizer = scale ? (text) => scale(remembered(text)) : remembered;
  return {
    count,
    ofNode: (node) => count(print(node)),
    ofMessage: undefined,
    ofTree(tree, roughAbove = Infinity) {
      const text = print(tree);
      const isLong = roughAbove < text.length && text.length > 10 * SAMPLES * SAMPLE_SIZE;
      const guess = isLong ? guessTokens(text, countAnew) : 0;
      return guess > roughAbove ? guess : countAnew(text);
    },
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

/**
 * Counts a tree as messages, with the tool definitions and the output schema that travel beside them.
 * `printed` is left holding the last tree that was counted, which is mostly the one that is kept.
 */
export function measureMessages(
  options: PromptOptions,
  media: MediaCounting,
  printed?: Map<Node, Conversation>,
): Measure {
  const { count, ofNode } = measureText(options);
  const ofMessage = messageCounter(count, options.tokenCosts, media);
  const ofDeclarations = declarationCounter(count);
  const ofTree = (tree: Node): number => {
    let forms: RequestForms | undefined;
    const declarations = declarationsOf(tree, (found) => {
      forms = found;
    });
    let tokens = 0;
    const conversation = printMessages(tree, options);
    printed?.clear();
    printed?.set(tree, conversation);
    for (const message of conversation.messages) tokens += ofMessage(message);
    const { tools, outputSchema } = declarations;
    if (tools.length === 0) return tokens + ofDeclarations(declarations, forms);
    if (mayWaiveToolCost(tree, options)) {
      const definitions = outputSchema ? [...tools, outputSchema] : tools;
      const asWritten = definitions.reduce<number>((total, definition) => total + count(jsonOf(definition)), tokens);
      // A result that is too large anyway gets the full count, so that the size in the error is a budget that works.
      if (asWritten <= options.maxTokens!) return asWritten;
    }
    return tokens + ofDeclarations(declarations, forms) + (options.tokenCosts?.tools ?? DEFAULT_COSTS.tools);
  };
  return { count, ofNode, ofMessage, ofTree };
}

/**
 * Whether tools and schemas may count as they are written, without what a provider or a request builder adds. A prompt
 * that prints its tools, in a budget that the default `tools` cost alone would use up, is probably for a model that
 * reads only the text. It renders with a warning, and is not refused.
 */
export function mayWaiveToolCost(tree: Node, { maxTokens, tokenCosts }: PromptOptions): boolean {
  return (maxTokens ?? Infinity) <= DEFAULT_COSTS.tools && tokenCosts?.tools == null && !holdsSilentDeclaration(tree);
}

/** Counts a tree as messages if it has roles, media or tools that do not print, and else as text. */
export function measureEither(
  options: PromptOptions,
  media: MediaCounting,
  tree: Node,
  printed?: Map<Node, Conversation>,
): Measure {
  const isRequest = holdsMessageOrPart(tree) || holdsSilentDeclaration(tree);
  return isRequest ? measureMessages(options, media, printed) : measureText(options);
}
