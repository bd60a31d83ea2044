import { PromptError } from '../../model/errors/prompt-error.js';
import { listIssues } from '../../model/schema/standard-schema.js';

/** The most characters in a reply. */
const MAX_REPLY_LENGTH = 2_000_000;

/** How deep a value may nest. */
export const MAX_REPLY_DEPTH = 100;

/** The most faults that one error lists. */
export const MAX_ISSUES = 200;

/** One fault in a reply, and the keys and indexes that lead to it. */
export interface ReplyIssue {
  path: (string | number)[];
  message: string;
}

/** The error for a reply that cannot be used. Its words are for the model, which may be sent them for another try. */
export function refusal(problem: string, fix: string, issues?: ReplyIssue[]): PromptError {
  const error = new PromptError('invalid-reply', problem, { fix });
  return Object.assign(error, { issues: issues ?? [{ path: [], message: problem }] });
}

/** Refuses a reply that has more characters than the limit. */
export function checkLength(length: number): void {
  if (length > MAX_REPLY_LENGTH)
    throw refusal(`The reply is longer than ${MAX_REPLY_LENGTH} characters.`, 'Give a shorter answer.');
}

/** The error for a value that does not match the schema. */
export function mismatch(issues: ReplyIssue[]): PromptError {
  const listed = issues.slice(0, MAX_ISSUES);
  const shown = listed.map(({ path, message }) => ({ message, path: path.map((key) => shorten(String(key))) }));
  const more = issues.length > MAX_ISSUES ? '\n  … and more' : '';
  const problem = `The reply does not match the schema:\n${listIssues(shown, 'reply')}${more}`;
  return refusal(problem, 'Correct this, and give the whole answer again.', listed);
}

/** The error for a reply that stops before its answer is complete. */
export function cutOff(unclosed: string): PromptError {
  return refusal(`The reply is cut off: ${unclosed} is never closed.`, 'Give the whole answer, shorter if need be.');
}

/** The error for a reply that could mean either of two things. */
export function twoAnswers(first: string, second: string): PromptError {
  const problem = `The reply has more than one possible answer: ${shorten(first)} and ${shorten(second)}.`;
  return refusal(problem, 'Give exactly one answer.');
}

/** The start of some text from the reply, on one line, for a message. */
export function shorten(text: string): string {
  const start = text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text;
  return start.replace(/\s+/g, ' ');
}
