import {
  defineComponent,
  type HistoryEntry,
  isOn,
  readHistory,
  type SectionShape,
  section,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { itemsOf } from '../items-of.js';
import { contentText } from '../messages/part-text.js';
import { type HistoryProps, inTurns } from '../messages/turns.js';

const HISTORY: SectionShape = { id: 'chat-history', name: 'chat-history' };
const MESSAGE: SectionShape = { name: 'message', plain: 'item' };
const PLAIN = {};

/** The props of `ChatHistory`. */
export interface ChatHistoryProps extends HistoryProps {
  /** What to call each role, as in `{ user: 'Customer' }`. */
  names?: Readonly<Record<string, string>> | { user?: string; assistant?: string } | undefined;
}

/** A conversation quoted inside the prompt. With a `priority`, a budget takes whole turns, oldest first. */
export const ChatHistory = /* @__PURE__ */ defineComponent(
  { name: 'ChatHistory', props: { messages: 'any', step: 'any', names: 'any' }, sections: ['chat-history'] },
  (props: ChatHistoryProps): ReactElement => {
    const history = isOn(props) ? readHistory(itemsOf(props.messages, 'messages'), { transcript: true }) : [];
    return inTurns(props, HISTORY, history, (entry, priority) => {
      const label = `${labelOf(entry, props.names)}: `;
      const { content } = entry.message;
      const text = typeof content === 'string' ? label + content : [label, contentText(content)];
      return section(priority === undefined ? PLAIN : { priority }, MESSAGE, text);
    });
  },
);

function labelOf({ message, speaker }: HistoryEntry, names: ChatHistoryProps['names']): string {
  const label = names && Object.hasOwn(names, speaker) ? String(Reflect.get(names, speaker) ?? speaker) : speaker;
  const name = message.providerOptions?.openai?.name;
  return typeof name === 'string' ? `${label} (${name})` : label;
}
