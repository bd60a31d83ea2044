import type { Command } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import type { PromptTestOptions } from '../ptest/load-tests.js';
import type { Finished } from '../ptest/report.js';
import { writeLine } from '../terminal/output.js';
import { componentsFlag, wholeNumber } from './flags.js';

interface Flags extends PromptTestOptions {
  components?: string;
  concurrency: number;
  json?: boolean;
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
    .option('--repeat <count>', 'how many times a model is asked for each case', wholeNumber)
    .option('--threshold <share>', "the share of a case's replies that must pass, such as 0.8", Number)
    .option('--json', 'print the results as JSON')
    .action(async (paths: string[], flags: Flags) => {
      const [{ loadTests }, { runAll }, { asJson, summary, testLines }] = await Promise.all([
        import('../ptest/load-tests.js'),
        import('../ptest/run-all.js'),
        import('../ptest/report.js'),
      ]);
      const tests = await loadTests(await Project.open(host, { components: flags.components }), paths, flags);
      const print = (test: Finished, done: number): Promise<void> => writeLine(testLines(test, done, tests.length));
      const finished = await runAll(tests, flags.concurrency, flags.json ? undefined : print);
      await writeLine(flags.json ? asJson(finished) : summary(finished));
      if (finished.some(({ error }) => error !== undefined)) process.exitCode = 1;
    });
}
