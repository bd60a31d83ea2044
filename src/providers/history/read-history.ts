import { PromptError } from '../../model/errors/prompt-error.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { describeValue } from '../../model/values/describe-value.js';
import { isResponsesItem, readResponsesItem } from '../openai-responses/read-item.js';
import { draftToMessages } from '../reading/draft.js';
import { expectObject, invalidMessage, type StoredObject } from '../reading/stored-fields.js';
import { readContent } from './read-content.js';
import { readMessage } from './read-message.js';

/** One message of a stored history, in the shape that promptree uses whatever the format was. */
export interface HistoryEntry {
  /** The message. Fields that only its provider reads are kept in `providerOptions`. */
  message: ModelMessage;
  /** Who speaks, for a label: the role as it was stored, such as `developer`, or in a transcript any name. */
  speaker: string;
  /** The indices of the first and the last stored message that it was read from. */
  from: number;
  to: number;
}

/** The options of `readHistory`. */
export interface ReadHistoryOptions {
  /**
   * Reads a conversation that is to be quoted rather than sent. Any `role` is allowed, and becomes the `speaker` of a
   * user message; a tool's text needs no call to answer. By default both are errors.
   */
  transcript?: boolean | undefined;
}

/**
 * Reads stored history: plain `{ role, content }` objects, or the AI SDK's, OpenAI's or Anthropic's messages, in any
 * mix. Entries do not match stored messages one to one: tool results get a message of their own, the items of one
 * reply share one, and blank messages are left out. A message that cannot be read is an error that gives its index.
 * @example readHistory(stored).filter(({ message }) => message.role === 'user')
 */
export function readHistory(messages: readonly object[], options: ReadHistoryOptions = {}): HistoryEntry[] {
  if (!Array.isArray(messages)) throw invalidMessage(`\`messages\` is ${describeValue(messages)}.`, 'Pass an array.');
  const entries: HistoryEntry[] = [];
  const toolNames = new Map<string, string>();
  let followsResponsesItem = false;
  messages.forEach((value: object, index) => {
    // Most history is plain messages, and reading one in full takes longer than printing it.
    if (!followsResponsesItem && isPlainMessage(value)) {
      entries.push({
        message: { role: value.role, content: value.content },
        speaker: value.role,
        from: index,
        to: index,
      });
      return;
    }
    try {
      const stored = expectObject(value, 'It');
      const isItem = isResponsesItem(stored);
      const drafts = isItem
        ? [readResponsesItem(stored, readContent)]
        : readMessage(stored, options.transcript === true);
      for (const draft of drafts) {
        fillInToolNames(draft.parts, toolNames);
        for (const message of draftToMessages(draft)) {
          const last = entries.at(-1)?.message;
          // The Responses API stores one reply as several items.
          const continues = message.role === 'assistant' && (isItem || followsResponsesItem);
          if (continues && last?.role === 'assistant') {
            last.content = [...partsOf(last), ...partsOf(message)];
            entries.at(-1)!.to = index;
          } else
            entries.push({
              message,
              speaker: message.role === draft.role ? (draft.speaker ?? draft.role) : 'tool',
              from: index,
              to: index,
            });
        }
      }
      followsResponsesItem = isItem;
    } catch (error) {
      if (!(error instanceof PromptError)) throw error;
      throw new PromptError(error.code, `\`messages[${index}]\` cannot be read. ${error.problem}`, { fix: error.fix });
    }
  });
  return entries;
}

function isPlainMessage(value: object): value is { role: 'user' | 'assistant'; content: string } {
  for (const field in value) if (field !== 'role' && field !== 'content') return false;
  const { role, content } = (value ?? {}) as StoredObject;
  if ((role !== 'user' && role !== 'assistant') || typeof content !== 'string') return false;
  // Blank text is not plain. Most text starts with visible ASCII, which is quicker to see than to match.
  const first = content.charCodeAt(0);
  return (first > 32 && first < 127) || /\S/.test(content);
}

/** OpenAI and Anthropic store a result without its tool's name, which the AI SDK and Gemini want. */
function fillInToolNames(parts: readonly MessagePart[], names: Map<string, string>): void {
  for (const part of parts) {
    if (part.type === 'tool-call') names.set(part.toolCallId, part.toolName);
    else if (part.type === 'tool-result') part.toolName ||= names.get(part.toolCallId) ?? 'unknown';
  }
}

function partsOf({ content }: ModelMessage & { role: 'assistant' }): Exclude<typeof content, string> {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : content;
}
