import { PromptError } from '../../model/errors/prompt-error.js';
import type { ModelMessage } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import { describeValue } from '../../model/values/describe-value.js';
import { isGeminiReply, readGeminiContent } from '../gemini/read-content.js';
import { fromLangChain } from '../langchain/read-message.js';
import { isResponsesItem, readResponsesItem } from '../openai-responses/read-item.js';
import { CallLog } from '../reading/call-log.js';
import { type Draft, draftToMessages, hasVisibleText } from '../reading/draft.js';
import type { ReadHistoryOptions } from '../reading/read-options.js';
import { expectObject, invalidMessage, type StoredObject, withProviderOptions } from '../reading/stored-fields.js';
import { otherFormatOf } from './other-formats.js';
import { readContent } from './read-content.js';
import { isBareMessage, readMessage } from './read-message.js';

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

export type { ReadHistoryOptions };

/**
 * Reads stored history: plain `{ role, content }` objects, or the AI SDK's, OpenAI's, Anthropic's, Gemini's,
 * LangChain's or MCP's messages, in any mix. Entries do not match stored messages one to one: tool results get a message of their own, the
 * items of one reply share one, and blank messages are left out. A message that cannot be read is an error that gives
 * its index.
 * @example readHistory(stored).filter(({ message }) => message.role === 'user')
 */
export function readHistory(messages: readonly object[], options: ReadHistoryOptions = {}): HistoryEntry[] {
  if (!Array.isArray(messages)) throw invalidMessage(`\`messages\` is ${describeValue(messages)}.`, 'Pass an array.');
  const entries: HistoryEntry[] = [];
  const calls = new CallLog();
  /** Whether the last entry is a reply whose calls have no results yet, so that more of the reply may follow. */
  let isReplyOpen = false;
  let followsResponsesItem = false;
  let index = 0;
  const nextChunk = (): StoredObject | undefined =>
    isGeminiReply(messages[index + 1]) ? messages[++index] : undefined;
  for (; index < messages.length; index++) {
    const from = index;
    const value: object = messages[index];
    // Most history is plain messages, and reading one in full takes longer than printing it.
    if (!followsResponsesItem && !isReplyOpen && isPlainMessage(value)) {
      entries.push({
        message: { role: value.role, content: value.content },
        speaker: value.role,
        from: index,
        to: index,
      });
      continue;
    }
    try {
      const given = expectObject(value, 'It');
      const pieces = fromLangChain(given);
      for (const stored of pieces ?? [given]) {
        const isItem = isResponsesItem(stored);
        // A record of another format may have the shape of an item. Any other value of such a format fails to be read.
        if (isItem && otherFormatOf(stored))
          throw invalidMessage('Its shape is not that of an item of the Responses API.');
        let drafts: Draft[];
        if (isItem) drafts = [readResponsesItem(stored, readContent, calls)];
        else if (isGeminiReply(stored)) drafts = [readGeminiContent(stored, options, nextChunk)];
        else drafts = readMessage(stored, options);
        for (const draft of drafts) {
          if (draft.role === 'assistant' && !isReplyOpen) calls.startReply();
          calls.complete(draft.parts);
          // The fields of a LangChain message, such as its `name`, also belong to the items that it held.
          const own = pieces && entries.at(-1);
          if (own?.to === index) own.message = withProviderOptions(own.message, draft.providerOptions);
          for (const message of draftToMessages(draft)) {
            const last = entries.at(-1);
            // The Responses API stores one reply as several items, and some applications store each call by itself.
            const continues: boolean =
              (isItem && !pieces) || followsResponsesItem || (isReplyOpen && last!.to < from && !options.transcript);
            if (
              continues &&
              message.role === 'assistant' &&
              last?.message.role === 'assistant' &&
              !reusesId(last.message, message)
            ) {
              const content = asParts(last.message.content);
              content.push(...asParts(message.content));
              last.message = withProviderOptions({ ...last.message, content }, message.providerOptions);
              last.to = index;
              isReplyOpen ||= hasCalls(message);
            } else {
              const speaker = message.role === draft.role ? (draft.speaker ?? draft.role) : 'tool';
              entries.push({ message, speaker, from, to: index });
              isReplyOpen = hasCalls(message);
            }
          }
        }
        followsResponsesItem = isItem;
      }
    } catch (error) {
      if (!(error instanceof PromptError)) throw error;
      const other = otherFormatOf(Object(value));
      const problem = `\`messages[${index}]\` cannot be read. ${error.problem}${other ? ` It looks like ${other.name}.` : ''}`;
      throw new PromptError(error.code, problem, { fix: other?.fix ?? error.fix });
    }
  }
  return entries;
}

function isPlainMessage(value: object): value is { role: 'user' | 'assistant'; content: string } {
  return isBareMessage(value) && typeof value.content === 'string' && hasVisibleText(value.content);
}

/** Whether a message has a call with the id of one in the message before. Then it is the next reply, and not more of that one. */
export function reusesId({ content: before }: ModelMessage, { content }: ModelMessage): boolean {
  const idsIn = (parts: typeof content): string[] =>
    typeof parts === 'string' ? [] : parts.flatMap((part) => (part.type === 'tool-call' ? part.toolCallId : []));
  return idsIn(content).some((id) => idsIn(before).includes(id));
}

function hasCalls({ content }: ModelMessage): boolean {
  return typeof content !== 'string' && content.some((part) => part.type === 'tool-call' && !part.providerExecuted);
}
