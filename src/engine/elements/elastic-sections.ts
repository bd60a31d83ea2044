// Sections that shrink to the room that a budget leaves them. Each brings its own way to shrink, so that a bundle which
// has none of them has none of that code.
import type { ReactElement } from 'react';
import type { ModelMessage } from '../../model/messages/messages.js';
import type { Node, SectionShape } from '../../model/tree/node.js';
import { elasticItems, type ItemLoss } from '../fit/elastic-items.js';
import { elasticText } from '../fit/elastic-text.js';
import type { Truncation } from '../fit/truncate.js';
import type { Entry } from '../history/blocks.js';
import type { CompactOptions } from '../history/compact.js';
import { elasticHistory } from '../history/elastic-history.js';
import type { ElasticPrimitive, SectionControls } from '../react/primitive.js';
import { joined } from './builders.js';
import { primitive } from './primitive-element.js';

/** A section whose text, with a `priority`, is cut to the room that the budget leaves it. */
export function textSection(
  controls: SectionControls,
  truncation: Omit<Truncation, 'maxTokens'>,
  content: unknown,
): ReactElement {
  return primitive({
    kind: 'elastic',
    controls,
    shape: {},
    makeContent: () => content,
    prepare: () => elasticText(truncation),
  });
}

/** A section that, with a `priority`, keeps as many of the sections inside it as fit, from the first. */
export function itemSection(
  controls: SectionControls,
  shape: SectionShape,
  loss: ItemLoss,
  content: unknown,
): ReactElement {
  return primitive({ kind: 'elastic', controls, shape, makeContent: () => content, prepare: () => elasticItems(loss) });
}

/** A history, how each of its messages prints, and how it gives way to a budget. */
export interface HistoryContent<Item extends Entry> {
  entries: readonly Item[];
  /** Makes the section for one entry. Under a budget, the entry may have lost some of its message. */
  toElement(entry: Item): ReactElement;
  /** How many turns go at once. */
  step?: number | undefined;
  compact?: CompactOptions | undefined;
  /** Stands for the messages that were dropped. */
  summary?: unknown;
  warnings?: ElasticPrimitive['warnings'];
}

/** A section that holds a history. With a `priority` it loses earlier turns, then old results and steps of the current one. */
export function historySection<Item extends Entry>(
  controls: SectionControls,
  shape: SectionShape,
  { entries, toElement, step, compact, summary, warnings }: HistoryContent<Item>,
): ReactElement {
  const prepare: ElasticPrimitive['prepare'] = (evaluate, { filter, formatters }) => {
    const nodes = new Map<Item, Node>();
    // A filter decides which entries there are, and a formatter may return a promise, so neither can wait.
    if (filter || formatters) for (const entry of entries) nodes.set(entry, evaluate(toElement(entry)));
    const kept = filter ? entries.filter((entry) => nodes.get(entry) !== null) : entries;
    const nodeOf = (index: number, message?: ModelMessage): Node => {
      const entry = kept[index]!;
      if (message && message !== entry.message) return evaluate(toElement({ ...entry, message }));
      if (!nodes.has(entry)) nodes.set(entry, evaluate(toElement(entry)));
      return nodes.get(entry)!;
    };
    return elasticHistory({ entries: kept, nodeOf, compact, step, summary: evaluate(summary) });
  };
  // What stands before a history can tell from the sample whether a user's message follows.
  const sample = entries.findLast(({ message }) => message.role === 'user') ?? entries.at(-1);
  return primitive({
    kind: 'elastic',
    controls,
    shape,
    makeContent: () => joined('\n', entries.map(toElement)),
    sample: controls.priority != null && sample && toElement(sample),
    warnings,
    prepare,
  });
}
