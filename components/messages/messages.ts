import { defineComponent, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { type HistoryProps, history } from './history.js';
import { contentText } from './part-text.js';

/**
 * Stored history, as the messages that it is. With a `priority`, a budget takes earlier turns, oldest first, and then old
 * results and steps of the current one. For an agent, add `compact` and `repair`.
 * `tags` go on each message, so that `filter` can pick by role and tags together.
 */
export const Messages = /* @__PURE__ */ defineComponent(
  {
    name: 'Messages',
    props: { messages: 'any', step: 'any', compact: 'any', repair: 'any', summary: 'any', tools: 'any' },
  },
  ({ tags, ...props }: HistoryProps): ReactElement =>
    history(props, {}, false, ({ message }) =>
      section(
        { tags },
        { name: message.role, role: message.role, message, keepEmpty: true },
        typeof message.content === 'string' ? message.content : () => contentText(message.content),
      ),
    ),
);
