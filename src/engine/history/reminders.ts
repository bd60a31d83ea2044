// A harness adds reminders to the user's messages, such as a list of the open files. A reminder is out of date once a
// newer one of its kind has come. The `reminders` setting says how each kind starts.
//
// Without that setting, reminders are recognised among the texts that are stored with a tool's results. Such a text may
// also be a correction that the user typed, and a harness may wrap every correction in the same words. So a text counts
// as a reminder only if it repeats in a way that a person's corrections do not:
//
// - The same text comes with three steps, apart from its numbers. "Step 4 of 30." replaces "Step 3 of 30.".
// - Texts that start alike come with three steps in a row. From then on, a text with that start also counts as a
//   reminder when it is one of several parts in a message that the user wrote.
import type { MessagePart } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import type { Block, Entry } from './blocks.js';

/** Two texts start alike if this many of their first characters are the same, apart from any numbers. */
const OPENING_LENGTH = 40;

/** With how many steps a text must come before it counts as a reminder. */
const MIN_REPEATS = 3;

/** One part of a user's message. */
interface Part {
  /** The index of the stored message that holds the part. */
  storedAt: number;
  /** The index of the stored message whose reminder replaces the part, or Infinity. */
  replacedAt: number;
}

/** Texts that may be one kind of reminder. The texts count as reminders once `repeats` has reached `MIN_REPEATS`. */
interface Series {
  repeats: number;
  lastStep: number;
  /** The parts that no later text of the series has replaced yet. */
  waiting: Part[];
}

/** Gives the series that a text belongs to. `step` is how many steps came before the text. */
type SeriesFinder = (text: string, step: number, block: Block, partCount: number) => Series[];

/**
 * Finds the reminders in a history, and sets `isReminder`, `replacedAt` and `partsReplacedAt` on their blocks. `starts` is
 * the `reminders` setting. A user's message that holds only such reminders becomes a remark, so that it starts no turn.
 */
export function markReminders(
  entries: readonly Entry[],
  blocks: readonly Block[],
  starts: readonly string[] | undefined,
): void {
  if (!starts && !blocks.some(({ kind }) => kind === 'remark')) return;
  const findSeries = starts ? byStarts(starts) : byRepetition();
  const partsOf = new Map<Block, Part[]>();
  let step = 0;
  for (const block of blocks) {
    if (block.kind === 'step') step++;
    if (block.isTask || (block.kind !== 'remark' && block.kind !== 'user')) continue;
    const content = asParts<MessagePart>(entries[block.start]!.message.content);
    if (starts && content.every((part) => isNamed(part, starts))) block.kind = 'remark';
    block.isReminder = block.kind === 'remark';
    const parts = content.map((stored): Part => {
      const part = { storedAt: block.to, replacedAt: Infinity };
      const found = stored.type === 'text' ? findSeries(stored.text.trim(), step, block, content.length) : [];
      for (const series of found) addTo(series, part, step);
      block.isReminder &&= found.some(({ repeats }) => repeats >= MIN_REPEATS);
      return part;
    });
    partsOf.set(block, parts);
  }
  for (const [block, parts] of partsOf) {
    const times = parts.map(({ replacedAt }) => replacedAt);
    const last = times.reduce((latest, time) => Math.max(latest, time));
    if (block.kind === 'remark') block.replacedAt = last;
    // One part always stays of a message that the user wrote, and of a message that stands between two of the model's replies.
    if (block.kind === 'user' || entries[block.start - 1]?.message.role !== 'tool')
      times[times.indexOf(last)] = Infinity;
    if (times.some(Number.isFinite)) block.partsReplacedAt = times;
  }
}

/** Whether a block is a reminder that has been replaced by the stored message at the index `newest`, or by one before it. */
export function isStaleReminder({ replacedAt = Infinity }: Block, newest: number): boolean {
  return replacedAt <= newest;
}

function isNamed(part: MessagePart, starts: readonly string[]): boolean {
  return part.type === 'text' && starts.some((start) => startsWith(part.text, start));
}

function startsWith(text: string, start: string): boolean {
  return text.trimStart().startsWith(start.trimStart());
}

function byStarts(starts: readonly string[]): SeriesFinder {
  const all = starts.map((): Series => ({ repeats: MIN_REPEATS, lastStep: -1, waiting: [] }));
  return (text) => all.filter((_, index) => startsWith(text, starts[index]!));
}

function byRepetition(): SeriesFinder {
  const sameTexts = new Map<string, Series>();
  const sameOpenings = new Map<string, Series>();
  const seriesFor = (key: string, all: Map<string, Series>): Series =>
    all.get(key) ?? all.set(key, { repeats: 0, lastStep: -1, waiting: [] }).get(key)!;
  return (given, step, { kind }, partCount) => {
    if (kind === 'user' && partCount === 1) return [];
    const text = given.replace(/\d+/g, '0');
    const alike = seriesFor(text.slice(0, OPENING_LENGTH), sameOpenings);
    const isKnown = alike.repeats >= MIN_REPEATS;
    if (kind === 'user') return isKnown ? [alike] : [];
    // Until the opening has come with enough steps in a row, a step without it starts the count again.
    if (!isKnown && alike.lastStep < step - 1) Object.assign(alike, { repeats: 0, waiting: [] });
    return [alike, seriesFor(text, sameTexts)];
  };
}

/** Adds a part to a series. Once the series has repeated often enough, the part replaces those of earlier steps. */
function addTo(series: Series, part: Part, step: number): void {
  const isNewStep = series.lastStep < step;
  series.lastStep = step;
  if (isNewStep && ++series.repeats >= MIN_REPEATS) {
    for (const earlier of series.waiting.splice(0)) earlier.replacedAt = Math.min(earlier.replacedAt, part.storedAt);
  }
  series.waiting.push(part);
}
