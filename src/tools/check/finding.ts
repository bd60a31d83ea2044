import { locate, type PromptError } from '../../model/errors/prompt-error.js';
import type { Site } from '../../model/tree/site.js';

/** Something that `promptree check` found. */
export interface Finding {
  file: string;
  line: number;
  column: number;
  severity: 'error' | 'warning';
  /** The code of a `PromptError`, the name of a rule, or TypeScript's number. */
  code: string;
  message: string;
  fix: string;
}

/** A finding at a place. */
export function finding(site: Site, code: string, message: string, fix: string): Finding {
  return { file: site.file.path, line: site.line, column: site.column, severity: 'error', code, message, fix };
}

/** What reading or loading a file threw, as a finding. */
export function fromError(thrown: unknown, path: string): Finding {
  const top = { file: { path }, line: 1, column: 1 };
  const { file, line, column, code, problem, fix = '' } = locate(thrown, top) as PromptError;
  return finding({ file: { path: file! }, line: line!, column: column! }, code, problem, fix);
}
