// How a fitted history tells `renderWithSummary` which of its messages still need a summary.
import { carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import type { Sizes } from '../../model/tree/elastic.js';
import type { Node } from '../../model/tree/node.js';
import type { Block } from './blocks.js';
import { withContent } from './cut-content.js';
import type { Ledger } from './ledger.js';
import type { StoredSummary } from './stored-summary.js';

/** A message above this share of the budget is summarised part by part, so that a cut in its middle takes no whole part. */
const LONG_MESSAGE = 0.25;

/** The messages that a budget dropped, and that the stored summary does not stand for yet. */
export interface Backlog extends Pick<Sizes, 'maxTokens' | 'count'> {
  /** The `upTo` of the summary that the history was given, and that of a summary which also stands for the backlog. */
  from: number;
  upTo: number;
  /** How many stored messages the history was read from. */
  length: number;
  /**
   * The messages from `from` up to `upTo`, each with the index of the last stored message that it was read from. System
   * messages are left out, since they always stay, and so is reasoning that has no text.
   */
  messages: { node: Node; index: number }[];
}

/** Works out the backlog of a fitted history. `nodeOf` evaluates an entry. */
export function backlogOf(
  ledger: Ledger,
  { upTo: from }: StoredSummary,
  { maxTokens, count }: Sizes,
  nodeOf: (entry: number, message: ModelMessage) => Node,
): Backlog {
  const { entries, openFrom } = ledger.history;
  const isStored = ({ kind }: Block): boolean => kind !== 'summary';
  const blocks = ledger.history.blocks.filter(isStored);
  const dropped = ledger.history.blocks.filter((block, index) => isStored(block) && ledger.isDropped(index));
  const endOf = (some: readonly Block[]): number => some.reduce((end, { to }) => Math.max(end, to + 1), 0);
  const upTo = Math.max(from, Math.min(endOf(dropped), openFrom));
  const messages: Backlog['messages'] = [];
  for (const { start, end, kind } of blocks) {
    for (let entry = start; entry < end && kind !== 'system'; entry++) {
      const { message, to: index } = entries[entry]!;
      const readable = from <= index && index < upTo && withoutBlankReasoning(message);
      if (!readable) continue;
      const isLong = ledger.history.sizes[entry]! > LONG_MESSAGE * maxTokens;
      for (const one of isLong ? onePerPart(readable) : [readable]) messages.push({ node: nodeOf(entry, one), index });
    }
  }
  return { from, upTo, length: endOf(blocks), messages, maxTokens, count };
}

function onePerPart(message: ModelMessage): ModelMessage[] {
  if (typeof message.content === 'string') return [message];
  return message.content.map((part) => withContent(message, [part]));
}

/** The message without its reasoning that is only encrypted; or nothing, if the message holds nothing else. */
function withoutBlankReasoning(message: ModelMessage): ModelMessage | undefined {
  if (typeof message.content === 'string' || !message.content.some(isBlankReasoning)) return message;
  const parts = (message.content as MessagePart[]).filter((part) => !isBlankReasoning(part));
  return parts.length > 0 ? withContent(message, parts) : undefined;
}

function isBlankReasoning(part: MessagePart): boolean {
  if (part.type !== 'reasoning') return false;
  // The text of a part that carries a provider's block is that block's JSON.
  return carriedBy(part) ? !/"text":"\s*[^"\s]/.test(part.text) : !/\S/.test(part.text);
}
