import { defineComponent, type HistoryEntry, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { label } from '../data/datum.js';
import { type HistoryProps, history } from '../messages/history.js';
import { contentText } from '../messages/part-text.js';

const HISTORY: SectionShape = { id: 'chat-history', name: 'chat-history' };
const MESSAGE: SectionShape = { name: 'message', plain: 'item' };
const PLAIN = {};

/** The props of `ChatHistory`. */
export interface ChatHistoryProps extends HistoryProps {
  /** What to call each role, as in `{ user: 'Customer' }`. */
  names?: Readonly<Record<string, string>> | { user?: string; assistant?: string } | undefined;
}

/** A conversation quoted inside the prompt. With a `priority`, it gives way to a budget as `Messages` does. */
export const ChatHistory = /* @__PURE__ */ defineComponent(
  {
    name: 'ChatHistory',
    props: { messages: 'any', step: 'any', compact: 'any', repair: 'any', summary: 'any', tools: 'any', names: 'any' },
    sections: ['chat-history'],
  },
  (props: ChatHistoryProps): ReactElement => {
    return history(props, HISTORY, true, (entry) => {
      const start = `${labelOf(entry, props.names)}: `;
      const { content } = entry.message;
      const text = typeof content === 'string' ? start + content : [start, contentText(content)];
      return section(PLAIN, MESSAGE, text);
    });
  },
);

function labelOf({ message, speaker }: HistoryEntry, names: ChatHistoryProps['names']): string {
  const role = names && Object.hasOwn(names, speaker) ? label(Reflect.get(names, speaker) ?? speaker) : speaker;
  const name = message.providerOptions?.openai?.name;
  return typeof name === 'string' ? `${role} (${name})` : role;
}
