import { defineComponent, isOn, readHistory, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { itemsOf } from '../items-of.js';
import { contentText } from './part-text.js';
import { ROLES } from './roles.js';
import { type HistoryProps, inTurns } from './turns.js';

/**
 * Stored history, as the messages that it is. With a `priority`, a budget takes whole turns, oldest first.
 * `tags` go on each message, so that `filter` can pick by role and tags together.
 */
export const Messages = /* @__PURE__ */ defineComponent(
  { name: 'Messages', props: { messages: 'any', step: 'any' } },
  (props: HistoryProps): ReactElement => {
    const { tags, ...controls } = props;
    const history = isOn(props) ? readHistory(itemsOf(props.messages, 'messages')) : [];
    return inTurns(controls, {}, history, ({ message }, priority) =>
      section({ tags, priority }, { ...ROLES[message.role], message, keepEmpty: true }, contentText(message.content)),
    );
  },
);
