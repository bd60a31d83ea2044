import {
  type HistoryEntry,
  isOn,
  joined,
  type SectionControls,
  type SectionShape,
  section,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp } from '../items-of.js';

const TURN: SectionShape = {};

/** The props of a component that takes stored history. */
export interface HistoryProps extends SectionControls {
  /** Plain `{ role, content }` objects, or the AI SDK's, OpenAI's or Anthropic's messages, in any mix. */
  messages?: Iterable<object> | null | undefined;
  /** How many turns a budget takes at once, so that the start of the request seldom changes. Needs a `priority`. */
  step?: number | undefined;
}

/** A section that holds a history. With a `priority` its messages are grouped by turn, so that a budget drops whole turns. */
export function inTurns(
  props: HistoryProps,
  shape: SectionShape,
  history: readonly HistoryEntry[],
  toElement: (entry: HistoryEntry, priority: number | undefined) => ReactElement,
): ReactElement {
  const step = stepOf(props);
  if (props.priority == null) {
    const messages = history.map((entry) => toElement(entry, undefined));
    return section(props, shape, joined('\n', messages));
  }
  const turns: ReactElement[][] = [[]];
  let hasConversationBegun = false;
  for (const entry of history) {
    const { role } = entry.message;
    // System messages at the start join the first turn, so that `step` counts only real turns.
    if (role === 'user' && hasConversationBegun) turns.push([]);
    hasConversationBegun ||= role !== 'system';
    turns.at(-1)!.push(toElement(entry, role === 'system' ? Infinity : undefined));
  }
  const groups = turns.map((turn) => section({}, TURN, joined('\n', turn)));
  return section(props, { ...shape, shrink: 'start', step }, joined('\n', groups));
}

function stepOf(props: HistoryProps): number | undefined {
  const { step, priority } = props;
  if (step == null || !isOn(props)) return undefined;
  if (!Number.isInteger(step) || step < 1) {
    throw invalidProp('step', 'is not a whole number of 1 or more', 'Write a number of turns, as in step={10}.');
  }
  if (priority != null) return step;
  throw invalidProp('step', 'has no effect without `priority`', 'Give the history a `priority`, as in priority={1}.');
}
