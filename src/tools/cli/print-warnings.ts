import type { PromptOptions } from '../../model/options/options.js';
import { harmless } from '../terminal/output.js';

/** Options that also write each warning to standard error, once however many renders give it. */
export function printingWarnings(options: PromptOptions): PromptOptions {
  const written = new Set<string>();
  const onWarning = (warning: string): void => {
    options.onWarning?.(warning);
    if (written.has(warning)) return;
    written.add(warning);
    process.stderr.write(`warning: ${harmless(warning)}\n`);
  };
  return { ...options, onWarning };
}
