// What the two passes of `repairHistory` share.
import type { MessagePart, ModelMessage, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import type { HistoryEntry } from './read-history.js';

/** Warns of a mend in the stored message at `index`. What it returns takes the warning back. */
export type Mend = (index: number, problem: string, fix: string) => () => void;

/** An entry's parts. Plain text has none. */
export const partsOf = ({ message }: HistoryEntry): readonly MessagePart[] =>
  typeof message.content === 'string' ? [] : message.content;

/** A copy of an entry with other parts. */
export const withParts = (entry: HistoryEntry, content: readonly MessagePart[]): HistoryEntry => ({
  ...entry,
  message: { ...entry.message, content } as ModelMessage,
});

/** How a warning names a call. */
export const named = ({ toolName, toolCallId }: ToolCallPart | ToolResultPart): string =>
  `${JSON.stringify(toolCallId)} to ${JSON.stringify(toolName)}`;
