import {
  type CompactOptions,
  describeValue,
  type HistoryEntry,
  historySection,
  isOn,
  isPlainObject,
  type ReadHistoryOptions,
  readHistory,
  repairHistory,
  type SectionControls,
  type SectionShape,
  type StoredSummary,
  section,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp, itemsOf } from '../items-of.js';
import type { Content } from '../props.js';

/** The props of a component that takes stored history. */
export interface HistoryProps extends SectionControls {
  /** Plain `{ role, content }` objects, or the AI SDK's or a provider's own messages, in any mix. */
  messages?: Iterable<object> | null | undefined;
  /** How many turns a budget takes at once, so that the start of the request seldom changes. Needs a `priority`. */
  step?: number | undefined;
  /** The policy for agents: removes old results, arguments and steps in batches, and keeps what the user asked. Needs a `priority`. */
  compact?: boolean | CompactOptions | undefined;
  /** Mends what an interruption leaves, such as a call with no result, with a warning for each mend. */
  repair?: boolean | undefined;
  /**
   * `{ text, upTo }` always stands for the stored messages before the index `upTo`. Any other content stands for the
   * messages that a budget drops, when it drops any. Needs a `priority`.
   */
  summary?: Content | StoredSummary;
  /** The AI SDK's tools. A tool's `toModelOutput` then says what the model reads of its results in UI messages. */
  tools?: ReadHistoryOptions['tools'];
}

type Rule = [holds: (value: unknown) => boolean, expected: string];

const COUNT: Rule = [(value) => Number.isInteger(value) && (value as number) >= 0, 'a whole number, 0 or more'];
const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const isNames = (value: unknown): boolean => Array.isArray(value) && value.every((name) => typeof name === 'string');
const isText = (value: unknown): boolean => typeof value === 'string' && /\S/.test(value);

/** What each setting of `compact` must be. */
const SETTINGS: Record<keyof CompactOptions, Rule> = {
  keep: COUNT,
  except: [isNames, "an array of tools' names"],
  pin: [(value) => typeof value === 'function' || isNames(value), "an array of tools' names, or a function"],
  reminders: [(value) => Array.isArray(value) && value.every(isText), 'an array of texts that are not blank'],
  maxResultTokens: [(value) => typeof value === 'number' && value > 0, 'a number above 0'],
  placeholder: [(value) => typeof value === 'function' || isText(value), 'a text that is not blank, or a function'],
  shortenArguments: BOOLEAN,
  userShare: [(value) => typeof value === 'number' && value >= 0 && value <= 1, 'a number from 0 to 1'],
  cutUserMessage: BOOLEAN,
  maxImages: COUNT,
  gapNote: [(value) => value === false || isText(value), 'a text that is not blank, or false'],
  keepThinking: [(value) => value === 'all' || value === 'last' || value === 'none', 'all, last or none'],
};

/** A section that holds stored history, with one element for each message. A `transcript` may have any speakers. */
export function history(
  props: HistoryProps,
  shape: SectionShape,
  transcript: boolean,
  toElement: (entry: HistoryEntry) => ReactElement,
): ReactElement {
  if (!isOn(props)) return section(props, shape, null);
  const { step, summary, tools } = props;
  const compact = props.compact ? compactOptions(props.compact) : undefined;
  checkPolicy(props);
  const stored = itemsOf(props.messages, 'messages');
  const { entries, warnings } = props.repair
    ? repairHistory(stored, { transcript, tools })
    : { entries: readHistory(stored, { transcript, tools }), warnings: undefined };
  return historySection(props, shape, { entries, toElement, step, compact, summary, stored, warnings });
}

function checkPolicy({ step, compact, summary, priority, maxTokens }: HistoryProps): void {
  if (step != null && !(Number.isInteger(step) && step >= 1))
    throw invalidProp('step', 'is not a whole number of 1 or more', 'Write a number of turns, as in step={10}.');
  if (step != null && compact)
    throw invalidProp('step', 'has no effect with `compact`', 'Remove it: `compact` chooses its own batches.');
  const needsPriority = step != null ? 'step' : compact ? 'compact' : summary != null ? 'summary' : undefined;
  if (needsPriority && (priority ?? maxTokens) == null)
    throw invalidProp(
      needsPriority,
      'has no effect without `priority`',
      'Give the history a `priority`, as in priority={1}.',
    );
}

function compactOptions(compact: true | CompactOptions): CompactOptions {
  if (compact === true) return {};
  if (!isPlainObject(compact as unknown))
    throw invalidProp('compact', `is ${describeValue(compact)}`, 'Write compact, or compact={{ keep: 5 }}.');
  for (const [name, value] of Object.entries(compact)) {
    if (!Object.hasOwn(SETTINGS, name))
      throw invalidProp('compact', `has no setting \`${name}\``, `Use ${Object.keys(SETTINGS).join(', ')}.`);
    const [holds, expected] = SETTINGS[name as keyof CompactOptions];
    if (value !== undefined && !holds(value))
      throw invalidProp(`compact.${name}`, `is ${describeValue(value)} that it cannot be`, `Use ${expected}.`);
  }
  return compact;
}
