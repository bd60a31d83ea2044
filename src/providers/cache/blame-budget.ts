import type { Trimmed } from '../../model/tree/elastic.js';
import type { Block, Request } from './blocks.js';
import type { Difference } from './compare-requests.js';
import { sectionsAt } from './locate.js';

/**
 * Says what a budget did, if that is what caused a difference. A budget that trimmed something further on is not the
 * cause, so each record of `trimmed` is matched against the blocks that differ.
 */
export function blameBudget(before: Request, after: Request, difference: Difference): string | undefined {
  const now = trimmedAt(after, before, difference);
  if (now) return `the token budget ${inWords(now)}`;
  const earlier = trimmedAt(before, after, difference);
  return earlier && `the token budget ${inWords(earlier)} in the earlier request only`;
}

/** The record of what `trimmed` lost at the difference, and `whole` did not lose. */
function trimmedAt(trimmed: Request, whole: Request, difference: Difference): Trimmed | undefined {
  const [lost, replacement] = [whole, trimmed].map(({ blocks }) => blocks[difference.index]);
  if (lost?.role === undefined) return undefined;
  const keyOf = ({ action, type, id, within, index, toolCallId }: Trimmed): string =>
    JSON.stringify([action, type, id, within, index, toolCallId]);
  const known = new Set(whole.result.trimmed?.map(keyOf));
  const records = trimmed.result.trimmed?.filter((record) => !known.has(keyOf(record))) ?? [];
  if (records.length === 0) return undefined;
  const sections = sectionsAt(whole, difference);
  // When messages are dropped, a later message moves up, or a summary takes their place.
  const hasMovedUp = whole.blocks.slice(difference.index + 1).some(({ text }) => text === replacement?.text);
  const isReplaced = hasMovedUp || !replacement || !isSmallEdit(lost, replacement, difference);
  return records.find(({ type, action, id, within, role, toolCallId }) => {
    if (toolCallId !== undefined) return toolCallId === lost.toolCallId;
    if (type === 'reasoning') return lost.kind === 'reasoning';
    if (type === 'image') return !!lost.media;
    if (sections.includes(id ?? within ?? '')) return true;
    return type === 'message' && role === lost.role && (action === 'cut' || isReplaced);
  });
}

/** Whether most of two blocks is the same, as it is when one value in the author's text has changed. */
function isSmallEdit({ text: old }: Block, { text: now }: Block, { offset }: Difference): boolean {
  const most = Math.min(old.length, now.length) - offset;
  let tail = 0;
  while (tail < most && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  return 2 * (offset + tail) > Math.max(old.length, now.length);
}

function inWords({ action, type, id, toolName }: Trimmed): string {
  const nouns: Record<Trimmed['type'], string> = {
    section: id ? `the section \`${id}\`` : 'a section',
    item: 'an item of a list',
    message: 'a message of the history',
    'tool-call': `the arguments of a call of \`${toolName}\``,
    'tool-result': `a result of \`${toolName}\``,
    image: 'an image',
    reasoning: "the model's reasoning",
    text: 'a text',
    summary: 'the summary of the history',
  };
  return `${action} ${nouns[type]}`;
}
