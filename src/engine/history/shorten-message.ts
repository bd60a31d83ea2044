import type {
  MessagePart,
  ModelMessage,
  TextPart,
  ToolCallPart,
  ToolResultPart,
} from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import { clearArguments, cutArguments } from './cut-arguments.js';
import { type ContentItem, cutContent, outputItems, withContent, withOutput, withoutImages } from './cut-content.js';
import type { Ledger } from './ledger.js';
import type { Counting, Piece } from './measure-history.js';
import { actionOf } from './report.js';
import { withoutBoundThinking } from './thinking.js';

/** The message of an entry in the given block, after all that the ledger took from it. An unchanged message is not copied. */
export function shortenedMessage(ledger: Ledger, block: number, entry: number, counting: Counting): ModelMessage {
  let { message } = ledger.history.entries[entry]!;
  for (const piece of ledger.history.pieces[block]!) {
    if (piece.entry !== entry) continue;
    if (ledger.cleared.has(piece))
      message = piece.part ? withPart(message, piece, clearedPart(piece.part, counting)) : withContent(message, []);
    else if (actionOf(ledger, piece) ?? ledger.lostImages.has(piece))
      message = withCut(message, piece, ledger, counting);
  }
  return ledger.stripped.has(entry) ? withoutBoundThinking(message) : message;
}

function clearedPart(part: ToolCallPart | ToolResultPart, { placeholder }: Counting): MessagePart {
  if (part.type === 'tool-call') return clearArguments(part);
  return withOutput(part, [{ type: 'text', text: placeholder(part.toolName) }]);
}

/** The message after one of its pieces has lost images or reminders, or has been cut. */
function withCut(message: ModelMessage, piece: Piece, ledger: Ledger, { count, sizeOf }: Counting): ModelMessage {
  const { part, entry } = piece;
  const limit = ledger.tokensOf(piece);
  const sizeWith = (content: readonly ContentItem[]): number => sizeOf(entry, withContent(message, content));
  if (part?.type === 'tool-call')
    return withPart(
      message,
      piece,
      cutArguments(part, limit, count, (call) => sizeWith([call])),
    );
  const { content } = message;
  const lostParts = ledger.lostParts.get(piece) ?? [];
  const whole = part ? outputItems(part) : asParts<MessagePart>(content).filter((_, at) => !lostParts.includes(at));
  const sizeOfItems = (items: readonly ContentItem[]): number => sizeWith(part ? [withOutput(part, items)] : items);
  let items = withoutImages(whole, ledger.lostImages.get(piece) ?? 0);
  if (ledger.isCut(piece)) items = cutContent(items, limit, count, (some) => sizeOfItems(some) - sizeOfItems([]));
  if (part) return withPart(message, piece, withOutput(part, items));
  return withContent(message, typeof content === 'string' ? (items[0] as TextPart).text : items);
}

function withPart(message: ModelMessage, { part }: Piece, shorter: MessagePart): ModelMessage {
  return withContent(
    message,
    (message.content as MessagePart[]).map((one) => (one === part ? shorter : one)),
  );
}
