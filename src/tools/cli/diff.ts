import type { Command } from 'commander';
import type { RenderResult } from '../../engine/render/result.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { readData } from '../../node/files/read-data.js';
import type { Host } from '../../node/load/module-graph.js';
import type { DiffLine } from '../preview/compare.js';
import { prefixSummary } from '../preview/prefix-summary.js';
import { harmless, paint, plural, writeLine } from '../terminal/output.js';
import { openPrompt, type RenderFlags, repeated, withRenderFlags } from './flags.js';
import { printingWarnings } from './print-warnings.js';
import { setValues } from './set-values.js';

/** Adds `promptree diff`. */
export function addDiff(program: Command, host: Host): void {
  withRenderFlags(program.command('diff'))
    .description('compare the renders of two sets of data, and say what a provider can cache and why its cache misses')
    .option('--data <file>', 'a JSON or YAML file, or - for standard input; give it twice', repeated)
    .action(async (file: string, flags: RenderFlags & { data?: string[] }) => {
      const { data: paths = [] } = flags;
      if (paths.length !== 2 || paths.every((path) => path === '-')) {
        const fix = `Write it as in: promptree diff ${file} --data a.yaml --data b.yaml`;
        throw new PromptError('invalid-option', 'A diff needs two sets of data.', { fix });
      }
      const { prompt, options: given } = await openPrompt(host, file, flags);
      const options = printingWarnings(given);
      const renders: (RenderResult | string)[] = [];
      for (const path of paths) {
        const data = setValues(await readData(path), flags.set ?? [], prompt);
        const render = await prompt
          .renderWithMeta(data, { ...options, trace: true })
          .catch((error: PromptError) => {
            // A prompt that is sent as one text need not make valid messages, or fit its budget as messages.
            if (error.code !== 'invalid-message' && error.code !== 'over-budget') throw error;
            return prompt.render(data, options);
          })
          .catch((error: Error) => {
            throw new Error(`With ${path}: ${error.message}`);
          });
        renders.push(render);
      }
      const { compare } = await import('../preview/compare.js');
      const comparison = compare(renders[0]!, renders[1]!, options.tokenizer);
      const heads = [paint('red', `--- ${harmless(paths[0]!)}`), paint('green', `+++ ${harmless(paths[1]!)}`)];
      const body = comparison.lines.length ? [...heads, ...comparison.lines.flatMap(printLine), ''] : [];
      const miss = comparison.miss ? [harmless(comparison.miss), ''] : [];
      await writeLine([...body, ...miss, prefixSummary(comparison, !options.tokenizer)].join('\n'));
    });
}

function printLine({ kind, text, hidden, prefixEnd }: DiffLine): string[] {
  if (kind === 'gap') return [paint('dim', `@@ ${plural(hidden!, 'unchanged line')} @@`)];
  const shown = harmless(text);
  const line =
    kind === 'same' ? `  ${shown}` : kind === 'added' ? paint('green', `+ ${shown}`) : paint('red', `- ${shown}`);
  if (prefixEnd === undefined) return [line];
  const indent = harmless(text.slice(0, prefixEnd)).replace(/[^\t]/gu, ' ');
  return [line, paint('yellow', `  ${indent}^ the common prefix ends here`)];
}
