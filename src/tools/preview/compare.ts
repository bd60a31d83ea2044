import { diffArrays } from 'diff';
import type { Tokenizer } from '../../model/options/options.js';
import { type ComparedResult, toRequest } from '../../providers/cache/blocks.js';
import { commonStart, compareRequests, tokenCounter } from '../../providers/cache/compare-requests.js';
import { explainCacheMiss } from '../../providers/cache/explain-cache-miss.js';
import { shortPath } from '../terminal/report.js';

/** A line of a diff, or a `gap` that stands for lines that are the same and not shown. */
export interface DiffLine {
  kind: 'same' | 'removed' | 'added' | 'gap';
  text: string;
  /** Its number in the second text or, if it was removed, in the first. */
  number: number;
  /** How many lines a gap stands for. */
  hidden?: number;
  /** The part that differs from the line that it replaces, or is replaced by. */
  changed?: [start: number, end: number];
  /** On one line of the diff: the offset at which the common prefix ends. */
  prefixEnd?: number;
}

/** How two renders differ, and how much of the second a provider could read from its cache of the first. */
export interface Comparison {
  /** Empty if the texts are the same. */
  lines: DiffLine[];
  /** Where the texts first differ, and how many of the second request's tokens a provider can read from its cache. */
  prefix: { line: number; column: number; tokens: number; of: number };
  /** The message of `explainCacheMiss`, if the cache misses. */
  miss?: string;
}

/** How many unchanged lines are shown on each side of a change. */
const CONTEXT = 3;

/** The search is quadratic in the number of changed lines. Beyond this many, all between the common ends is one change. */
const MAX_EDITS = 1500;

/** A result of `renderWithMeta`, or a text that is sent as one message. */
type Render = (ComparedResult & { text: string }) | string;

/** Compares the texts of two renders line by line, and their requests as a provider's cache does. */
export function compare(firstRender: Render, secondRender: Render, count?: Tokenizer): Comparison {
  const isText = typeof firstRender === 'string' || typeof secondRender === 'string';
  const [before, after] = isText
    ? [asOneMessage(firstRender), asOneMessage(secondRender)]
    : [firstRender, secondRender];
  const [first, second] = [before.text, after.text];
  const request = toRequest(after);
  const tokensUpTo = tokenCounter(request, count);
  const tokens = tokensUpTo(compareRequests(toRequest(before), request).read);
  const miss = explainCacheMiss(before, after);
  const common = second.slice(0, commonStart(first, second)).split('\n');
  const offset = common.at(-1)!.length;
  const prefix = { line: common.length, column: offset + 1, tokens, of: tokensUpTo(request.end) };
  const cache = { prefix, ...(miss && { miss: shortPath(miss.message) }) };
  if (first === second) return { lines: [], ...cache };
  const lines = allLines(first.split('\n'), second.split('\n'), prefix.line - 1);
  const last = lines.find(({ kind, number }) => kind !== 'removed' && number === prefix.line)!;
  last.prefixEnd = offset;
  return { lines: withGaps(lines), ...cache };
}

function asOneMessage(render: Render): Exclude<Render, string> {
  const text = typeof render === 'string' ? render : render.text;
  return { text, messages: [{ role: 'user', content: text }] };
}

function allLines(first: string[], second: string[], same: number): DiffLine[] {
  let tail = 0;
  while (same + tail < Math.min(first.length, second.length) && first.at(-1 - tail) === second.at(-1 - tail)) tail++;
  // The line where the prefix ends is the same in both if one text merely goes on after it.
  const head = first[same] === second[same] ? same + 1 : same;
  tail = Math.min(tail, Math.min(first.length, second.length) - head);
  const [old, now] = [first, second].map((lines) => lines.slice(head, lines.length - tail)) as [string[], string[]];
  const changes: { value: string[]; removed?: boolean; added?: boolean }[] = [
    { value: second.slice(0, head) },
    ...(diffArrays(old, now, { maxEditLength: MAX_EDITS }) ?? [
      { value: old, removed: true },
      { value: now, added: true },
    ]),
    { value: second.slice(second.length - tail) },
  ];
  const lines: DiffLine[] = [];
  let [inFirst, inSecond] = [0, 0];
  changes.forEach(({ value, removed, added }, index) => {
    const replacesAsMany = added && changes[index - 1]!.removed && changes[index - 1]!.value.length === value.length;
    for (const text of value) {
      if (!added) inFirst++;
      if (!removed) inSecond++;
      lines.push({ kind: removed ? 'removed' : added ? 'added' : 'same', text, number: removed ? inFirst : inSecond });
      if (replacesAsMany) markChange(lines.at(-1 - value.length)!, lines.at(-1)!);
    }
  });
  return lines;
}

function markChange(removed: DiffLine, added: DiffLine): void {
  const start = commonStart(removed.text, added.text);
  const most = Math.min(removed.text.length, added.text.length) - start;
  let end = 0;
  while (end < most && removed.text.at(-1 - end) === added.text.at(-1 - end)) end++;
  if (!added.text.slice(0, added.text.length - end).isWellFormed()) end--;
  for (const line of [removed, added]) line.changed = [start, line.text.length - end];
}

function withGaps(lines: readonly DiffLine[]): DiffLine[] {
  const shown: DiffLine[] = [];
  lines.forEach((line, index) => {
    const last = shown.at(-1);
    const near = lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1);
    if (near.some(({ kind, prefixEnd }) => kind !== 'same' || prefixEnd !== undefined)) shown.push(line);
    else if (last?.kind === 'gap') last.hidden!++;
    else shown.push({ kind: 'gap', text: '', number: line.number, hidden: 1 });
  });
  return shown;
}
