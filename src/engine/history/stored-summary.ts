import { PromptError } from '../../model/errors/prompt-error.js';
import { describeValue } from '../../model/values/describe-value.js';
import { isPlainObject } from '../../model/values/value-text.js';

/** A summary that stands for the start of a history. It is plain JSON, to be stored beside the history. */
export interface StoredSummary {
  text: string;
  /** The summary stands for the stored messages before this index. */
  upTo: number;
  /** How many messages were stored when the summary was written. Claude's thinking up to there is stale. */
  writtenAt?: number | undefined;
}

/** Checks a `summary` prop that has the form of a stored summary, for a history of `length` messages. Content gives nothing. */
export function storedSummaryOf(summary: unknown, length: number): StoredSummary | undefined {
  if (!isPlainObject(summary) || !('upTo' in summary)) return undefined;
  const { text, upTo, writtenAt } = summary;
  const invalid = (field: string, value: unknown, fix: string): PromptError => {
    const found =
      typeof value === 'number' ? value : value === text && typeof value === 'string' ? 'blank' : describeValue(value);
    return new PromptError('invalid-prop', `\`summary.${field}\` is ${found}.`, { fix });
  };
  if (!isCount(upTo))
    throw invalid('upTo', upTo, 'Give the index of the first message that the summary does not stand for.');
  if (upTo > length) {
    const fix = `The history has only ${length} messages. Pass all of it, or discard the summary if messages were deleted.`;
    throw invalid('upTo', upTo, fix);
  }
  if (typeof text !== 'string' || (upTo > 0 && !/\S/.test(text)))
    throw invalid('text', text, 'Give the text that stands for the messages before `upTo`.');
  if (writtenAt != null && !isCount(writtenAt))
    throw invalid('writtenAt', writtenAt, 'Store it as it was returned, or leave it out.');
  return { text, upTo, writtenAt: writtenAt ?? undefined };
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}
