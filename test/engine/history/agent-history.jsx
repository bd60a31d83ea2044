// Small histories in Anthropic's format, and a short way to write what a budget leaves of them.
import * as P from 'promptree';
import { countWords as tokenizer, words } from '../../support/conversations.js';

export const GAP_NOTE = '[The conversation went on here. That part was removed to save space.]';
export const NOTE_ON_EARLIER = '[The messages above already had replies, which were removed to save space.]';

export const user = (content) => ({ role: 'user', content });
export const assistant = (content) => ({ role: 'assistant', content });
export const call = (id, name = 'read', input = {}) => ({ type: 'tool_use', id, name, input });
export const result = (id, content) => ({ type: 'tool_result', tool_use_id: id, content });
export const step = (id, size, name) => [assistant([call(id, name)]), user([result(id, words(id, size))])];
export const steps = (count, size, prefix = 's') =>
  Array.from({ length: count }, (_, n) => step(prefix + n, size)).flat();

export const fit = (props, maxTokens, { before, after } = {}) =>
  P.renderWithMeta([before, <P.Messages priority={1} {...props} />, after], { maxTokens, tokenizer });

/** One word for each text and result: `s1` is whole, `(s1)` is cleared and `s1…` is cut. `|` is the note in a gap, and `‖` that after earlier messages. */
export function shapeOf({ messages }) {
  const show = ({ type, text, toolCallId, output }) => {
    if (type !== 'tool-result') return type === 'text' ? text : [];
    const value = JSON.stringify(output.value);
    return /cleared/.test(value) ? `(${toolCallId})` : /cut to/.test(value) ? `${toolCallId}…` : toolCallId;
  };
  return messages
    .flatMap(({ content }) => (typeof content === 'string' ? content : content.flatMap(show)))
    .join(' ')
    .replaceAll(GAP_NOTE, '|')
    .replaceAll(NOTE_ON_EARLIER, '‖');
}

export const compacted = (messages, settings = {}, maxTokens = 1000, around = {}) =>
  fit({ messages, compact: settings }, maxTokens, around);
export const shape = async (...args) => shapeOf(await compacted(...args));
/** Steps that clearing cannot make short, so that they must go. */
export const chatter = (count, prefix) =>
  Array.from({ length: count }, (_, n) => [
    assistant([{ type: 'reasoning', text: words('hm', 150) }, call(prefix + n)]),
    user([result(prefix + n, 'ok')]),
  ]).flat();
