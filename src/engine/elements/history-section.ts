import type { ReactElement } from 'react';
import type { ModelMessage } from '../../model/messages/messages.js';
import type { Node, SectionShape } from '../../model/tree/node.js';
import { readMedia } from '../fit/read-media.js';
import { snapshotOfMessage } from '../fit/remember.js';
import type { Entry } from '../history/blocks.js';
import type { CompactOptions } from '../history/compact-options.js';
import { elasticHistory } from '../history/elastic-history.js';
import { outlineHistory } from '../history/outline-history.js';
import { storedSummaryOf } from '../history/stored-summary.js';
import type { ElasticPrimitive, SectionControls } from '../react/primitive.js';
import { joined } from './builders.js';
import { primitive } from './primitive-element.js';

/** A history, how each of its messages prints, and how it gives way to a budget. */
export interface HistoryContent<Item extends Entry> {
  entries: readonly Item[];
  /** Makes the section for one entry. Under a budget, the entry may have lost some of its message. */
  toElement(entry: Item): ReactElement;
  /** How many turns go at once. */
  step?: number | undefined;
  compact?: CompactOptions | undefined;
  /** Content that stands for the messages that were dropped, or a `StoredSummary`. */
  summary?: unknown;
  /** The messages that the entries were read from, for a `compact.pin` that is a function. */
  stored?: readonly object[] | undefined;
  warnings?: ElasticPrimitive['warnings'];
}

/** A section that holds a history. With a `priority` it loses earlier turns, then old results and steps of the current one. */
export function historySection<Item extends Entry>(
  controls: SectionControls,
  shape: SectionShape,
  { entries: read, toElement, step, compact, summary, stored: messages, warnings }: HistoryContent<Item>,
): ReactElement {
  const entries = read.map((entry) => {
    const message = snapshotOfMessage(entry.message);
    return message === entry.message ? entry : { ...entry, message };
  });
  const stored = storedSummaryOf(summary, messages?.length ?? Infinity);
  const given = compact?.pin;
  const messageAt = (index: number): unknown => messages?.[index] ?? entries.find(({ to }) => to >= index)?.message;
  const pin = typeof given === 'function' ? (index: number) => Boolean(given(messageAt(index), index)) : given;

  const prepare: ElasticPrimitive['prepare'] = (evaluate, { filter, formatters }) => {
    const nodes = new Map<Item, Node>();
    // A filter decides which entries there are, and a formatter may return a promise, so neither can wait.
    if (filter || formatters) for (const entry of entries) nodes.set(entry, evaluate(toElement(entry)));
    const kept = filter ? entries.filter((entry) => nodes.get(entry) !== null) : entries;
    const outlined = outlineHistory(kept, pin, compact?.reminders, stored);
    const nodeOf = (index: number, message?: ModelMessage): Node => {
      const entry = kept[index];
      // The entry after the last one is the stored summary, which prints as its text.
      if (!entry) return (message ?? outlined.entries[index]!.message).content as string;
      if (message && message !== entry.message) return evaluate(toElement({ ...entry, message }));
      if (!nodes.has(entry)) nodes.set(entry, evaluate(toElement(entry)));
      return nodes.get(entry)!;
    };
    // An empty section carries the warning, so that the warning gets the history's place in its file.
    const warn = (problem: string, fix: string): void => {
      evaluate(
        primitive({
          kind: 'elastic',
          controls: {},
          shape: {},
          makeContent: () => null,
          warnings: [{ problem, fix }],
          prepare,
        }),
      );
    };
    return elasticHistory({
      outlined,
      nodeOf,
      compact,
      step,
      summary: stored ? null : evaluate(summary),
      stored,
      warn,
    });
  };
  // With no budget, a stored summary still stands for its messages.
  const withSummary = (): unknown[] => {
    const { entries: all, blocks } = outlineHistory(entries, pin, compact?.reminders, stored);
    return blocks.flatMap(({ kind, start, end, isSummarised }): unknown => {
      if (kind === 'summary') return all[start]!.message.content;
      return isSummarised ? [] : entries.slice(start, end).map(toElement);
    });
  };
  // What stands before a history can tell from the sample whether a user's message follows.
  const sample = entries.findLast(({ message }) => message.role === 'user') ?? entries.at(-1);
  return primitive({
    kind: 'elastic',
    controls,
    shape,
    makeContent: () => joined('\n', stored ? withSummary() : entries.map(toElement)),
    sample: (controls.priority ?? controls.maxTokens) != null && sample && toElement(sample),
    warnings,
    readMedia,
    prepare,
  });
}
