import type { MessagePart, ModelMessage, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { clearArguments, cutArguments } from './cut-arguments.js';
import { type ContentItem, cutContent, outputItems, withOutput, withoutImages } from './cut-content.js';
import type { Ledger } from './ledger.js';
import type { Counting, Piece } from './measure-history.js';
import { actionOf } from './report.js';
import { withoutBoundThinking } from './thinking.js';

/** The message of an entry in the given block, after all that the ledger took from it. An unchanged message is not copied. */
export function shortenedMessage(ledger: Ledger, block: number, entry: number, counting: Counting): ModelMessage {
  const { count, placeholder } = counting;
  let { message } = ledger.history.entries[entry]!;
  const withContent = (content: string | readonly ContentItem[]): ModelMessage =>
    ({ ...message, content }) as ModelMessage;
  const sizeWith = (content: readonly ContentItem[]): number => counting.sizeOf(entry, withContent(content));

  /** `wrap` makes a message's content of the items. */
  const shortenItems = (
    piece: Piece,
    items: readonly ContentItem[],
    wrap: (items: readonly ContentItem[]) => readonly ContentItem[],
  ): readonly ContentItem[] => {
    const left = withoutImages(items, ledger.lostImages.get(piece) ?? 0);
    if (!actionOf(ledger, piece)) return left;
    return cutContent(left, ledger.tokensOf(piece), count, (some) => sizeWith(wrap(some)) - sizeWith(wrap([])));
  };
  const shortenResult = (piece: Piece, part: ToolResultPart): ToolResultPart =>
    withOutput(
      part,
      ledger.cleared.has(piece)
        ? [{ type: 'text', text: placeholder(part.toolName) }]
        : shortenItems(piece, outputItems(part), (items) => [withOutput(part, items)]),
    );
  const shortenCall = (piece: Piece, part: ToolCallPart): ToolCallPart =>
    ledger.cleared.has(piece)
      ? clearArguments(part)
      : cutArguments(part, ledger.tokensOf(piece), count, (call) => sizeWith([call]));

  for (const piece of ledger.history.pieces[block]!) {
    if (piece.entry !== entry || !(actionOf(ledger, piece) ?? ledger.lostImages.has(piece))) continue;
    const { part } = piece;
    const { content } = message;
    const parts: readonly MessagePart[] = typeof content === 'string' ? [{ type: 'text', text: content }] : content;
    if (part) {
      const shorter = part.type === 'tool-call' ? shortenCall(piece, part) : shortenResult(piece, part);
      message = withContent(parts.map((one) => (one === part ? shorter : one)));
    } else {
      const items = shortenItems(piece, parts, (some) => some);
      const [first] = items;
      message = withContent(typeof content === 'string' && first?.type === 'text' ? first.text : items);
    }
  }
  return ledger.stripped.has(entry) ? withoutBoundThinking(message) : message;
}
