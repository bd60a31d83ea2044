import type { Command } from 'commander';
import type { OutlineEntry } from '../../engine/render/outline.js';
import type { RenderResult } from '../../engine/render/result.js';
import { readData } from '../../node/files/read-data.js';
import type { Host } from '../../node/load/module-graph.js';
import { harmless, paint, plural, writeLine } from '../terminal/output.js';
import { dataFlag, openPrompt, type RenderFlags, withRenderFlags } from './flags.js';
import { setValues } from './set-values.js';

const BAR_WIDTH = 30;

/** How many like rows in a run are shown one by one. */
const MAX_RUN = 5;

interface Row extends Pick<OutlineEntry, 'depth' | 'status' | 'tokens'> {
  label: string;
}

/** Adds `promptree stats`. */
export function addStats(program: Command, host: Host): void {
  withRenderFlags(program.command('stats'))
    .description('show the tokens in each section, and what a budget dropped')
    .addOption(dataFlag())
    .action(async (file: string, flags: RenderFlags & { data?: string }) => {
      const { prompt, options } = await openPrompt(host, file, flags);
      const data = setValues(flags.data === undefined ? {} : await readData(flags.data), flags.set ?? [], prompt);
      await writeLine(table(await prompt.renderWithMeta(data, options), options.maxTokens));
    });
}

function table({ outline, tokens: total, estimated }: RenderResult, maxTokens: number | undefined): string {
  const rows = toRows(outline);
  const most = rows.reduce((largest, { tokens }) => Math.max(largest, tokens), total);
  const width = rows.reduce((widest, { label, depth }) => Math.max(widest, label.length + 2 * depth), 0);
  const lines = rows.map(({ label, depth, status, tokens }) => {
    const name = ('  '.repeat(depth) + label).padEnd(width);
    const count = (status === 'excluded' ? '' : tokens.toLocaleString('en')).padStart(most.toLocaleString('en').length);
    const bar = (status === 'dropped' ? '░' : '█').repeat(Math.ceil((tokens / (most || 1)) * BAR_WIDTH));
    const line = `${name}  ${count}  ${[bar, status === 'included' ? '' : status].filter(Boolean).join(' ')}`;
    return status === 'included' ? line.trimEnd() : paint(status === 'shortened' ? 'yellow' : 'dim', line);
  });
  const budget = maxTokens === undefined ? '' : ` of ${maxTokens.toLocaleString('en')}`;
  const method = estimated ? ', estimated on the high side. --tokenizer counts exactly' : '';
  return [...lines, ...(lines.length ? [''] : []), `In all: ${plural(total, 'token')}${budget}${method}.`].join('\n');
}

/** A long run of like entries, such as a hundred documents, becomes one row. */
function toRows(outline: readonly OutlineEntry[]): Row[] {
  const runs: Row[][] = [];
  for (const { id, role, depth, status, tokens } of outline) {
    const row = { label: harmless(id ?? role ?? '(unnamed)').replaceAll('\n', ' '), depth, status, tokens };
    const last = runs.at(-1)?.[0];
    if (last?.label === row.label && last.depth === depth && last.status === status) runs.at(-1)!.push(row);
    else runs.push([row]);
  }
  return runs.flatMap((run) => {
    if (run.length <= MAX_RUN) return run;
    return {
      ...run[0]!,
      label: `${run[0]!.label} ×${run.length}`,
      tokens: run.reduce((sum, row) => sum + row.tokens, 0),
    };
  });
}
