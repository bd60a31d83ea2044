import type {
  MessagePart,
  ModelMessage,
  TextPart,
  ToolCallPart,
  ToolResultPart,
} from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { canShorten, clearArguments } from './cut-arguments.js';
import {
  type ContentItem,
  isImage,
  isPlainText,
  outputItems,
  REMOVED_IMAGE,
  withContent,
  withOutput,
} from './cut-content.js';
import { CUT_MARKER } from './cut-text.js';
import type { OutlinedHistory } from './outline-history.js';
import { withoutBoundThinking } from './thinking.js';

/** Something in a message that can be made shorter while the message stays. */
export interface Piece {
  /** A tool's `result`, a call's `arguments`, or the `text` of a whole message: the user's, or a reply with no calls. */
  kind: 'result' | 'arguments' | 'text';
  part: ToolResultPart | ToolCallPart | undefined;
  /** The indices of its entry and of its block. */
  entry: number;
  block: number;
  tokens: number;
  /** The tokens that are left when it is cleared, and when it is cut as far as it can be. */
  clearedTokens: number;
  leastTokens: number;
  /** What the removal of each of its images saves. */
  images: readonly number[];
  /** For a `text` that holds reminders, what the removal of each part of the message saves. */
  partTokens?: readonly number[];
}

/** A history with the size of everything in it. */
export interface Measured extends OutlinedHistory {
  sizes: number[];
  /** For each entry, the tokens of its thinking that is bound to the messages before it; -1 if it has none. */
  thinking: number[];
  /** The pieces of each block. */
  pieces: Piece[][];
}

/** How the entries of a history are counted. */
export interface Counting {
  /** The tokens of an entry that has this message. */
  sizeOf(entry: number, message: ModelMessage): number;
  /** The tokens of a message apart from its parts, if those add up. In a quoted history they do not. */
  emptySize: number | undefined;
  count: Tokenizer;
  placeholder(toolName: string): string;
}

/** A message that is cut keeps at least this many tokens of its text. With less, it would be better dropped. */
const LEAST_TEXT = 20;

const MARKER: TextPart = { type: 'text', text: CUT_MARKER };
const NONE: readonly never[] = [];

/**
 * Measures a history. Only the `kinds` of pieces that the policy may shorten are looked for. This runs over the whole
 * history at every step of an agent, so it makes few objects.
 */
export function measureHistory(
  history: OutlinedHistory,
  counting: Counting,
  kinds: readonly Piece['kind'][],
): Measured {
  const { sizeOf, emptySize, count, placeholder } = counting;
  const { entries, blocks } = history;
  const measured: Measured = {
    ...history,
    sizes: Array(entries.length).fill(0),
    thinking: Array(entries.length).fill(-1),
    pieces: [],
  };
  const [hasTexts, hasArguments] = [kinds.includes('text'), kinds.includes('arguments')];
  const markerTokens = count(CUT_MARKER);
  const sizeWith = (entry: number, content: readonly ContentItem[]): number =>
    sizeOf(entry, withContent(entries[entry]!.message, content));
  /** The tokens of an entry apart from its text, or apart from the output of its only `result`. */
  const around = (entry: number, result?: ToolResultPart): number =>
    emptySize ?? sizeWith(entry, [result ? withOutput(result, [MARKER]) : MARKER]) - markerTokens;
  const imagesIn = (items: readonly ContentItem[], size: (item: ContentItem) => number): readonly number[] =>
    items.some(isImage) ? items.filter(isImage).map((image) => size(image) - size(REMOVED_IMAGE)) : NONE;

  const resultPiece = (part: ToolResultPart, entry: number, block: number, size: number): Piece => ({
    kind: 'result',
    part,
    entry,
    block,
    tokens: size - around(entry, part),
    clearedTokens: count(placeholder(part.toolName)),
    leastTokens: markerTokens,
    images:
      part.output.type === 'content'
        ? imagesIn(outputItems(part), (item) => sizeWith(entry, [withOutput(part, [item])]))
        : NONE,
  });
  const argumentsPiece = (part: ToolCallPart, entry: number, block: number): Piece => {
    const tokens = sizeWith(entry, [part]);
    const clearedTokens = sizeWith(entry, [clearArguments(part)]);
    return { kind: 'arguments', part, entry, block, tokens, clearedTokens, leastTokens: clearedTokens, images: NONE };
  };
  const textPiece = (parts: readonly MessagePart[], entry: number, block: number, size: number): Piece => {
    const tokens = size - around(entry);
    const images = imagesIn(parts, (item) => sizeWith(entry, [item]));
    const piece: Piece = {
      kind: 'text',
      part: undefined,
      entry,
      block,
      tokens,
      clearedTokens: tokens,
      leastTokens: markerTokens + LEAST_TEXT,
      images,
    };
    // A line break is counted between each two texts.
    if (blocks[block]!.partsReplacedAt)
      piece.partTokens = parts.map((part) => ('text' in part ? count(part.text) + 1 : 0));
    return piece;
  };

  for (let block = 0; block < blocks.length; block++) {
    const { start, end, isSummarised, neverGoes, kind } = blocks[block]!;
    const pieces: Piece[] = [];
    measured.pieces.push(pieces);
    for (let entry = start; entry < end && !isSummarised; entry++) {
      const { message } = entries[entry]!;
      const size = sizeOf(entry, message);
      const bare = withoutBoundThinking(message);
      measured.sizes[entry] = size;
      if (bare !== message) measured.thinking[entry] = size - (bare.content.length ? sizeOf(entry, bare) : 0);
      const parts: readonly MessagePart[] = typeof message.content === 'string' ? NONE : message.content;
      const isText =
        message.role === 'user' || (message.role === 'assistant' && bare === message && parts.every(isOwnText));
      if (isText && !neverGoes && (hasTexts || kind === 'summary')) pieces.push(textPiece(parts, entry, block, size));
      for (const part of parts) {
        if (part.type === 'tool-call' && hasArguments && canShorten(part))
          pieces.push(argumentsPiece(part, entry, block));
        // What a provider's own tool returned stands in the assistant's message, and only that provider can write it.
        if (part.type === 'tool-result' && message.role === 'tool' && part.output.type !== 'execution-denied')
          pieces.push(resultPiece(part, entry, block, parts.length === 1 ? size : sizeWith(entry, [part])));
      }
    }
  }
  return measured;
}

/** Whether a part of a reply is text with no id, signature or citation, any of which would be wrong for a cut text. */
function isOwnText(part: MessagePart): boolean {
  return isPlainText(part) && !part.providerOptions;
}
