import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { reportError } from '../terminal/report.js';
import { addBuild } from './build.js';
import { addCheck } from './check.js';
import { addConvert } from './convert.js';
import { addDev } from './dev.js';
import { addDiff } from './diff.js';
import { addGenerate } from './generate.js';
import { addLsp } from './lsp.js';
import { addRender } from './render.js';
import { addCreate, addInit } from './scaffold.js';
import { addStats } from './stats.js';
import { addTest } from './test.js';

/** Runs the command line. Output goes to standard output, and errors to standard error with no stack. */
export async function main(host: Host, argv: string[]): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // The reader has what it wanted, as with `| head`.
    if (error.code !== 'EPIPE') reportError(error);
    process.exit();
  });
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const program = new Command('promptree')
    .description('Render prompts for language models from .mdx and .tsx files.')
    .version(version)
    .showHelpAfterError('Run with --help for usage.');
  for (const add of [
    addInit,
    addCreate,
    addConvert,
    addRender,
    addStats,
    addDiff,
    addDev,
    addCheck,
    addTest,
    addGenerate,
    addBuild,
    addLsp,
  ])
    add(program, host);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    reportError(error);
  }
}
