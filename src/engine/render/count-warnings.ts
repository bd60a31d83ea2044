import { warningText } from '../../model/errors/warning.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { Node } from '../../model/tree/node.js';
import { holdsMessageOrPart } from '../../model/tree/walk.js';
import { DEFAULT_COSTS, type MediaCounting } from '../fit/count-media.js';
import { messageCounter } from '../fit/count-messages.js';
import { declarationsOf } from './declarations.js';
import { mayWaiveToolCost } from './measure.js';

/** Says where the count of a fitted tree may be too low. Without a budget nothing depends on the count, so it is silent. */
export function countWarnings(
  tree: Node,
  messages: readonly ModelMessage[],
  options: PromptOptions,
  { readMedia }: MediaCounting,
): string[] {
  if (options.maxTokens == null) return [];
  const guessed = new Set<'image' | 'file'>();
  const visit = messageCounter(() => 0, options.tokenCosts, { readMedia, onGuess: (cost) => guessed.add(cost) });
  for (const message of messages) if (mayHoldMedia(message)) visit(message);
  const warnings = [...guessed].map((cost) =>
    warningText(
      `The size of ${cost === 'image' ? 'an image' : 'a file'} cannot be read, so the budget counts it as ${DEFAULT_COSTS[cost]} tokens, and the request may be larger.`,
      `Pass the bytes of ${cost === 'image' ? 'a PNG, JPEG, GIF or WebP' : 'an unencrypted PDF or a text file'}, or set \`tokenCosts.${cost}\`.`,
    ),
  );
  if (mayWaiveToolCost(tree, options) && holdsMessageOrPart(tree) && declarationsOf(tree).tools.length > 0) {
    warnings.push(
      warningText(
        `The budget is too small for the ${DEFAULT_COSTS.tools} tokens that Claude may add to a request with tools, so tools and schemas are counted only as written, and the request may be larger.`,
        'Set `tokenCosts.tools` to what your model adds, or raise `maxTokens`.',
      ),
    );
  }
  return warnings;
}

/** Whether a message may hold an image or a file. This check spares an agent a second count of hundreds of messages. */
function mayHoldMedia({ content }: ModelMessage): boolean {
  return typeof content !== 'string' && !content.every(isPlain);
}

function isPlain(part: MessagePart): boolean {
  if (part.type === 'tool-result') return part.output.type === 'text';
  return part.type === 'tool-call' ? !part.providerExecuted : part.type === 'text' && !part.providerOptions;
}
