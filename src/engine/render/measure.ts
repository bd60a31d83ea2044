import { PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions, Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import type { Node } from '../../model/tree/node.js';
import { holdsMessageOrPart } from '../../model/tree/walk.js';
import { messageCounter } from '../fit/count-messages.js';
import type { Measure } from '../fit/fit.js';
import { jsonOf, remembering } from '../fit/remember.js';
import { type Conversation, printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { declarationsOf } from './declarations.js';

function checked(tokenizer: Tokenizer): Tokenizer {
  return (text) => {
    const tokens = tokenizer(text);
    if (typeof tokens === 'number' && tokens >= 0) return tokens;
    const fix = 'Return a number at once, as in (text) => encode(text).length.';
    throw new PromptError('invalid-option', 'The `tokenizer` did not return a count.', { fix });
  };
}

/** Counts a tree as text. */
export function measureText(options: PromptOptions): Measure {
  const tokenizer = options.tokenizer ?? estimateTokens;
  const countAnew = checked(tokenizer);
  // A whole text is new at every probe. Only the pieces of an elastic section come again, and are worth remembering.
  let remembered: Tokenizer | undefined;
  const count: Tokenizer = (text) => {
    remembered ??= remembering(tokenizer, countAnew);
    return remembered(text);
  };
  const print = (node: Node): string => printRoot(node, createPrinter(options));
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
export function measureMessages(options: PromptOptions, printed?: Map<Node, Conversation>): Measure {
  const { count, ofNode } = measureText(options);
  const ofMessage = messageCounter(count, options.tokenCosts);
  const ofTree = (tree: Node): number => {
    const { tools, outputSchema } = declarationsOf(tree);
    let tokens = 0;
    const conversation = printMessages(tree, options);
    printed?.clear();
    printed?.set(tree, conversation);
    for (const message of conversation.messages) tokens += ofMessage(message);
    for (const definition of outputSchema ? [...tools, outputSchema] : tools) tokens += count(jsonOf(definition));
    return tokens;
  };
  return { count, ofNode, ofMessage, ofTree };
}

/** Counts a tree as messages if it has roles or media, and else as text. */
export function measureEither(options: PromptOptions, tree: Node, printed?: Map<Node, Conversation>): Measure {
  return holdsMessageOrPart(tree) ? measureMessages(options, printed) : measureText(options);
}
