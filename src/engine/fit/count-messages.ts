import type { MessagePart, ModelMessage, ToolOutputItem } from '../../model/messages/messages.js';
import type { TokenCosts, Tokenizer } from '../../model/options/options.js';
import { toJson } from '../../model/values/value-text.js';

const DEFAULT_COSTS: Required<TokenCosts> = { message: 4, image: 1600, file: 3000 };

/** The tokens in messages: their text, calls and results as counted, and a stated cost for the rest. */
export function countMessages(messages: readonly ModelMessage[], count: Tokenizer, given?: TokenCosts): number {
  const costs = { ...DEFAULT_COSTS, ...given };
  const sum = (parts: readonly (MessagePart | ToolOutputItem)[]): number =>
    parts.reduce((total, part) => total + countPart(part), 0);
  const countPart = (part: MessagePart | ToolOutputItem): number => {
    if ('text' in part) return count(part.text);
    if (part.type === 'tool-call') return count(part.toolName) + count(toJson(part.input, 0));
    if ('approvalId' in part) return 0;
    if (part.type !== 'tool-result') {
      const isImage = part.type.startsWith('image') || ('mediaType' in part && part.mediaType?.startsWith('image'));
      return isImage ? costs.image : costs.file;
    }
    const { output } = part;
    if (output.type === 'content') return sum(output.value);
    const value = 'value' in output ? output.value : (output.reason ?? '');
    return count(typeof value === 'string' ? value : toJson(value, 0));
  };
  let total = 0;
  for (const { content } of messages)
    total += costs.message + (typeof content === 'string' ? count(content) : sum(content));
  return total;
}
