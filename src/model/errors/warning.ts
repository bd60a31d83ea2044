import { detached } from '../text/detached.js';
import type { Site } from '../tree/site.js';

/** A warning as one line: its place if it has one, what may be wrong, and the fix. */
export function warningText(problem: string, fix: string, site?: Site): string {
  return `${site ? `${site.file.path}:${site.line}:${site.column}: ` : ''}${problem} Fix: ${fix}`;
}

/** Warnings can hold data, so there may be no end of them. */
const MAX_REMEMBERED = 1000;

const written = /* @__PURE__ */ new Set<string>();

/** What becomes of a warning that nobody asked for: outside production, it is written to the console once. */
export function writeWarningOnce(warning: string): void {
  if (written.has(warning) || written.size === MAX_REMEMBERED || isProduction()) return;
  written.add(detached(warning));
  console.warn(`promptree: ${warning}`);
}

function isProduction(): boolean {
  try {
    // Written out in full, so that bundlers replace it.
    return process.env.NODE_ENV === 'production';
  } catch {
    // A runtime with no `process`.
    return false;
  }
}
