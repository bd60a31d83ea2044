import type { Trimmed } from '../../model/tree/elastic.js';
import { plural } from '../terminal/output.js';

const NOUNS = {
  item: 'item',
  message: 'message',
  'tool-call': 'tool input',
  'tool-result': 'tool result',
  image: 'image',
  reasoning: 'thinking block',
  text: 'text',
  summary: 'summary',
};

/** What a budget took besides sections, which have rows of their own: `4 messages dropped, 1 tool result cleared`. */
export function lossesIn(trimmed: readonly Trimmed[]): string {
  const losses: string[] = [];
  for (const action of ['dropped', 'cleared', 'cut']) {
    for (const [type, noun] of Object.entries(NOUNS)) {
      const { length } = trimmed.filter((one) => one.action === action && one.type === type);
      if (length > 0) losses.push(`${plural(length, noun)} ${action}`);
    }
  }
  return losses.join(', ');
}
