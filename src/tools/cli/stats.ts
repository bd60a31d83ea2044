import type { Command } from 'commander';
import type { RenderResult } from '../../engine/render/result.js';
import { readData } from '../../node/files/read-data.js';
import type { Host } from '../../node/load/module-graph.js';
import { breakdownOf, type Part } from '../breakdown/breakdown.js';
import { lossesIn } from '../breakdown/losses.js';
import { harmless, paint, plural, writeLine } from '../terminal/output.js';
import { dataFlag, openPrompt, type RenderFlags, withRenderFlags } from './flags.js';
import { printingWarnings } from './print-warnings.js';
import { setValues } from './set-values.js';

const BAR_WIDTH = 30;

const ROLE = /^(user|assistant|tool)$/;

/** How many like rows in a run are shown one by one. */
const MAX_RUN = 5;

/** Adds `promptree stats`. */
export function addStats(program: Command, host: Host): void {
  withRenderFlags(program.command('stats'))
    .description('show the tokens in each section, and what a budget dropped')
    .addOption(dataFlag())
    .action(async (file: string, flags: RenderFlags & { data?: string }) => {
      const { prompt, options } = await openPrompt(host, file, flags);
      const data = setValues(flags.data === undefined ? {} : await readData(flags.data), flags.set ?? [], prompt);
      await writeLine(table(await prompt.renderWithMeta(data, printingWarnings(options)), options.maxTokens));
    });
}

function table(result: RenderResult, maxTokens: number | undefined): string {
  const { tokens: total, estimated, trimmed } = result;
  const rows = toRows(breakdownOf(result));
  const most = rows.reduce((largest, { tokens }) => Math.max(largest, tokens), total);
  const width = rows.reduce((widest, { label, depth }) => Math.max(widest, label.length + 2 * depth), 0);
  const lines = rows.map(({ label, scope, depth, status, tokens }) => {
    const name = ('  '.repeat(depth) + label).padEnd(width);
    const count = (status === 'excluded' ? '' : tokens.toLocaleString('en')).padStart(most.toLocaleString('en').length);
    const bar = (status === 'dropped' ? '░' : '█').repeat(Math.ceil((tokens / (most || 1)) * BAR_WIDTH));
    const line = `${name}  ${count}  ${[bar, status === 'included' ? '' : status, scope && `(${scope})`].filter(Boolean).join(' ')}`;
    return status === 'included' ? line.trimEnd() : paint(status === 'shortened' ? 'yellow' : 'dim', line);
  });
  const budget = maxTokens === undefined ? '' : ` of ${maxTokens.toLocaleString('en')}`;
  const method = estimated ? ', estimated on the high side. --tokenizer counts exactly' : '';
  const losses = lossesIn(trimmed);
  const inAll = `In all: ${plural(total, 'token')}${budget}${method}.`;
  return [...lines, ...(lines.length ? [''] : []), ...(losses ? [`To fit: ${losses}.`] : []), inAll].join('\n');
}

/** A long run of like parts, such as a hundred documents or the messages of a chat, becomes one row. */
function toRows(parts: readonly Part[]): Part[] {
  const runs: Part[][] = [];
  const kindOf = ({ label, scope, depth, status }: Part): string =>
    // In an agent's history, every second message may be shortened.
    ROLE.test(label) ? `message ${depth} ${status === 'dropped'}` : `${label} ${scope} ${depth} ${status}`;
  for (const part of parts) {
    const row = { ...part, label: harmless(part.label).replaceAll('\n', ' ') };
    const last = runs.at(-1)?.[0];
    if (last && kindOf(last) === kindOf(row)) runs.at(-1)!.push(row);
    else runs.push([row]);
  }
  return runs.flatMap((run) => {
    if (run.length <= MAX_RUN) return run;
    return {
      ...run[0]!,
      label: `${run.every(({ label }) => label === run[0]!.label) ? run[0]!.label : 'message'} ×${run.length}`,
      status: run.some(({ status }) => status === 'shortened') ? 'shortened' : run[0]!.status,
      tokens: run.reduce((sum, row) => sum + row.tokens, 0),
    };
  });
}
