import type { Site } from '../tree/site.js';
import type { PromptErrorCode } from './prompt-error.js';

/** A mistake that would change a prompt unseen. One that is certain is an error, unless `strict` is false. */
export type Slip = {
  problem: string;
  fix: string;
  /** The name that was meant, where one is misspelt. */
  meant?: string;
} & (
  | { isCertain: true; code: PromptErrorCode }
  /** The code is the name of a rule, as in the findings of `promptree check`. */
  | { isCertain?: false; code: string }
);

/** Whether a `promptree-ignore` comment covers a place: on its line or the one before, or for the whole file. */
export function isIgnoredAt(site: Site & { holeLine?: number }, code: string | undefined): boolean {
  const { source } = site.file;
  if (!source?.includes('promptree-ignore')) return false;
  return source.split('\n').some((text, index) => {
    const [found, isForFile, codes] = /(?:\/\*|\/\/|#)\s*promptree-ignore(-file)?\b([^*]*)/.exec(text) ?? [];
    if (!isForFile) return found && [site.line, site.holeLine].some((line) => line === index + 1 || line === index + 2);
    return codes!.match(/[a-z][a-z-]*/g)?.includes(code!) ?? true;
  });
}
