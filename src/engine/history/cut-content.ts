// Makes a tool's result or a message shorter. Both hold a text, or a list of texts, images and files.
import { carriedBy } from '../../model/messages/carried.js';
import type {
  MessagePart,
  ModelMessage,
  TextPart,
  ToolOutputItem,
  ToolResultPart,
} from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { jsonOf } from '../fit/remember.js';
import { CUT_MARKER, cutMiddle } from './cut-text.js';

/** One part of a message, or one item of a tool's output. */
export type ContentItem = MessagePart | ToolOutputItem;

/** Stands for an image that `maxImages` has removed. */
export const REMOVED_IMAGE: TextPart = { type: 'text', text: '[An older image was removed here to save space.]' };

/** Whether an item is an image, which may have been stored as a file. */
export function isImage(item: { type: string; mediaType?: string }): boolean {
  return item.type.startsWith('image') || item.mediaType?.startsWith('image') === true;
}

/** The items, with a note in place of each of the first `count` images. */
export function withoutImages(items: readonly ContentItem[], count: number): ContentItem[] {
  let left = count;
  return items.map((item) => (isImage(item) && left-- > 0 ? REMOVED_IMAGE : item));
}

/** A result's output as a list of items. */
export function outputItems({ output }: ToolResultPart): readonly ContentItem[] {
  if (output.type === 'content') return output.value;
  const value = 'value' in output ? output.value : '';
  return [{ type: 'text', text: typeof value === 'string' ? value : jsonOf(value) }];
}

/** A message with other content. */
export function withContent(message: ModelMessage, content: string | readonly ContentItem[]): ModelMessage {
  return { ...message, content } as ModelMessage;
}

/** A result with other items as its output. A failure stays a failure. */
export function withOutput(part: ToolResultPart, items: readonly ContentItem[]): ToolResultPart {
  const { type, toolCallId, toolName, providerOptions } = part;
  const [first] = items;
  const output: ToolResultPart['output'] =
    items.length === 1 && isPlainText(first!)
      ? { type: part.output.type.startsWith('error') ? 'error-text' : 'text', value: first.text }
      : { type: 'content', value: items as ToolOutputItem[] };
  return providerOptions
    ? { type, toolCallId, toolName, output, providerOptions }
    : { type, toolCallId, toolName, output };
}

/** The items with the middle of their text cut out, in at most `limit` tokens. `sizeOf` counts a list of items. */
export function cutContent(
  items: readonly ContentItem[],
  limit: number,
  count: Tokenizer,
  sizeOf: (items: ContentItem[]) => number,
): ContentItem[] {
  const text = items.flatMap((item) => (isPlainText(item) ? item.text : [])).join('\n');
  const others = items.filter((item) => !isPlainText(item));
  if (others.length === 0) return [{ type: 'text', text: cutMiddle(text, limit, count) }];
  // Images and files cannot be cut. They stay, in order, while they leave the text half of the room or all that it needs.
  const media: ContentItem[] = [];
  const room = limit - Math.min(limit / 2, count(text)) - count(CUT_MARKER);
  for (const item of others) if (sizeOf([...media, item]) <= room) media.push(item);
  const kept = cutMiddle(media.length < others.length ? text + CUT_MARKER : text, limit - sizeOf(media), count);
  return kept ? [{ type: 'text', text: kept }, ...media] : media;
}

/** Whether an item is text, and does not carry a provider's own block. */
export function isPlainText(item: ContentItem): item is TextPart {
  return item.type === 'text' && (carriedBy(item)?.isText ?? !carriedBy(item));
}
