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
export function judgeFor(expectation: Expectation, partial: boolean): Judge {
  const { json, standard } = expectation;
  const conform = conformerFor(json, partial);
  const checkWhole = partial || standard ? undefined : wholeSchemaCheck(json);
  return (given) => {
    const { value: written, issues: found } = conform(given);
    const value = plainValue(written);
    const issues = found.map(({ path, message }) => ({ path, message }));
    if (partial || (!standard && issues.length)) return { written, value, issues };
    if (!standard)
      return {
        written,
        value,
        issues: [...(checkWhole?.(value) ?? []).map(toReplyIssue), ...fieldless(written, expectation)],
      };
    const result = standard['~standard'].validate(value);
    if (result instanceof Promise) {
      result.catch(() => {});
      const fix = 'Parse with a schema that has no async step, then run that step on the value.';
      throw new PromptError('async-in-sync', '`parseReply` does not wait, and this schema is async.', { fix });
    }
    const empty = result.issues ? [] : fieldless(written, expectation, Object(result.value));
    if (empty.length) return { written, value, issues: empty };
    if (!result.issues) return { written, value: result.value, issues: issues.filter((_, at) => found[at]!.isLoss) };
    // The library's words come first, since they may be the user's own. It says little of what fails inside a union.
    const own = result.issues.map(toReplyIssue);
    const named = new Set(own.map(({ path }) => path.join('/')));
    return { written, value, issues: [...own, ...issues.filter(({ path }) => !named.has(path.join('/')))] };
  };
}

/**
 * A fault for the answer, or for each of its items, that has fields but none that was asked for. A schema whose fields are
 * all optional would pass `{ "error": … }` or `{ "arguments": … }`. `output` is the value that a Standard Schema gave.
 */
function fieldless(written: Written, { keys, takesOtherKeys }: Expectation, output?: object): ReplyIssue[] {
  const hasNone = (value: Written, kept: unknown): boolean =>
    value.kind === 'object' &&
    value.entries.length > 0 &&
    value.entries.every(([key]) => !keys.has(folded(key)) && !Object.hasOwn(Object(kept), key));
  if (keys.size === 0 || (takesOtherKeys && !(output && written.kind === 'object'))) return [];
  const message = 'has none of the fields that were asked for';
  if (written.kind !== 'array') return hasNone(written, output) ? [{ path: [], message }] : [];
  return written.items.flatMap((item, index) =>
    hasNone(item, Object(output)[index]) ? [{ path: [index], message }] : [],
  );
}

function toReplyIssue({ path = [], message }: SchemaIssue): ReplyIssue {
  const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
  return { path: keys.map((key) => (typeof key === 'number' ? key : String(key))), message };
}
