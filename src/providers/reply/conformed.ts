import type { ReplyIssue } from './refusal.js';
import type { Written } from './written.js';

/** A fault that was found while conforming. */
export interface Issue extends ReplyIssue {
  /** Whether the plain value has lost something, so that no validator of it could see the fault. */
  isLoss?: boolean;
}

/** A value in the form that a schema calls for, as far as that could be done. */
export interface Conformed {
  value: Written;
  /** How many changes that took. */
  changes: number;
  issues: readonly Issue[];
  /** Present if the value is of the wrong kind altogether: the types or choices that were allowed. */
  expected?: string[];
  /** How many of an object's fields differ from their `const`, which tells one alternative from another. */
  wrongConstants?: number;
  /** Whether members of a partial value were left out. */
  hasGaps?: boolean;
}

/** Conforms a value to a schema, or to a part of one. */
export type Conform = (written: Written, schema: unknown) => Conformed;

/** A value that is right as it is. */
export function unchanged(value: Written): Conformed {
  return { value, changes: 0, issues: [] };
}

/** A value with one fault. */
export function failed(value: Written, message: string): Conformed {
  return { value, changes: 0, issues: [{ path: [], message }] };
}
