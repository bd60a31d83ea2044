import { PromptError } from '../../model/errors/prompt-error.js';
import type { SchemaIssue } from '../../model/schema/standard-schema.js';
import { conformerFor } from './conform.js';
import type { Expectation } from './expectation.js';
import { wholeSchemaCheck } from './limits.js';
import { folded } from './named-value.js';
import type { ReplyIssue } from './refusal.js';
import { plainValue, type Written } from './written.js';

/** How one possible answer fares against the schema. */
export interface Verdict {
  /** The answer, conformed. */
  written: Written;
  /** What `parseReply` returns for it. */
  value: unknown;
  /** None if it fits. */
  issues: ReplyIssue[];
}

/** Conforms and validates a possible answer. */
export type Judge = (written: Written) => Verdict;

/** Makes the judge of one reply. A partial value is only conformed, since a validator wants all of it. */
export function judgeFor({ json, standard, keys }: Expectation, partial: boolean): Judge {
  const conform = conformerFor(json, partial);
  const checkWhole = partial || standard ? undefined : wholeSchemaCheck(json);
  return (given) => {
    const { value: written, issues: found } = conform(given);
    const value = plainValue(written);
    const issues = found.map(({ path, message }) => ({ path, message }));
    if (partial || !standard)
      return { written, value, issues: issues.length ? issues : (checkWhole?.(value) ?? []).map(toReplyIssue) };
    const result = standard['~standard'].validate(value);
    if (result instanceof Promise) {
      result.catch(() => {});
      const fix = 'Parse with a schema that has no async step, then run that step on the value.';
      throw new PromptError('async-in-sync', '`parseReply` does not wait, and this schema is async.', { fix });
    }
    if (!result.issues && keepsNoField(written, result.value, keys))
      return { written, value, issues: [{ path: [], message: 'has none of the fields that were asked for' }] };
    if (!result.issues) return { written, value: result.value, issues: issues.filter((_, at) => found[at]!.isLoss) };
    // The library's words come first, since they may be the user's own. It says little of what fails inside a union.
    const own = result.issues.map(toReplyIssue);
    const named = new Set(own.map(({ path }) => path.join('/')));
    return { written, value, issues: [...own, ...issues.filter(({ path }) => !named.has(path.join('/')))] };
  };
}

/** Whether a schema whose fields are all optional has stripped every field of an object, as it does to `{ "error": … }`. */
function keepsNoField(written: Written, value: unknown, keys: Set<string>): boolean {
  if (written.kind !== 'object' || written.entries.length === 0 || keys.size === 0) return false;
  return written.entries.every(([key]) => !keys.has(folded(key)) && !Object.hasOwn(Object(value), key));
}

function toReplyIssue({ path = [], message }: SchemaIssue): ReplyIssue {
  const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
  return { path: keys.map((key) => (typeof key === 'number' ? key : String(key))), message };
}
