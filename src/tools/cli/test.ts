import type { Command } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import type { PromptTest, PromptTestOptions } from '../ptest/load-tests.js';
import { harmless, paint, writeLine } from '../terminal/output.js';
import { messageOf } from '../terminal/report.js';
import { componentsFlag, wholeNumber } from './flags.js';

interface Flags extends PromptTestOptions {
  components?: string;
  concurrency: number;
}

/** Adds `promptree test`. */
export function addTest(program: Command, host: Host): void {
  program
    .command('test')
    .description('run .ptest files')
    .argument('[paths...]', "files and folders; by default the config's, or prompts")
    .addOption(componentsFlag())
    .option('-u, --update', 'store the prompts as the new snapshots')
    .option('--provider <name>', "ask this provider in place of each file's own; mock asks none")
    .option('--model <name>', 'the model to ask')
    .option('--base-url <url>', 'an OpenAI-compatible address')
    .option('--timeout <seconds>', 'how long a model may take (default: 60)', wholeNumber)
    .option('--concurrency <count>', 'how many cases run at once', wholeNumber, 4)
    .action(async (paths: string[], flags: Flags) => {
      const { loadTests } = await import('../ptest/load-tests.js');
      const tests = await loadTests(await Project.open(host, { components: flags.components }), paths, flags);
      const failed = await runAll(tests, flags.concurrency);
      await writeLine(`\n${tests.length - failed} passed, ${failed} failed`);
      if (failed) process.exitCode = 1;
    });
}

/** Runs tests side by side, prints each as it ends, and returns how many failed. */
async function runAll(tests: readonly PromptTest[], concurrency: number): Promise<number> {
  const waiting = tests.values();
  let [done, failed] = [0, 0];
  const work = async (): Promise<void> => {
    for (const { name, run } of waiting) {
      const failure = await run().then(() => undefined, messageOf);
      const progress = paint('dim', `[${String(++done).padStart(String(tests.length).length)}/${tests.length}]`);
      const mark = failure === undefined ? paint('green', 'ok  ') : paint('red', 'FAIL');
      if (failure !== undefined) failed++;
      const details = failure === undefined ? [] : [...harmless(failure).split('\n').map(detail), ''];
      await writeLine([`${progress} ${mark} ${harmless(name)}`, ...details].join('\n'));
    }
  };
  await Promise.all(Array.from({ length: Math.max(1, Math.min(concurrency, tests.length)) }, work));
  return failed;
}

function detail(line: string): string {
  return `    ${/^[+-]/.test(line) ? paint(line[0] === '+' ? 'green' : 'red', line) : line}`;
}
