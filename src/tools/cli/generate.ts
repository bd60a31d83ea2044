import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import { watchProject } from '../../node/project/watch.js';
import { plural, writeLine } from '../terminal/output.js';
import { printError, shortPath } from '../terminal/report.js';
import { componentsFlag, repeated } from './flags.js';

interface Flags {
  out?: string;
  components?: string;
  external?: string[];
  check?: boolean;
  watch?: boolean;
}

/** Adds `promptree generate`. */
export function addGenerate(program: Command, host: Host): void {
  program
    .command('generate')
    .description('compile prompts to typed modules, with an index that exports them all')
    .argument('[paths...]', "files and folders; by default the config's, or prompts")
    .option('--out <folder>', "where to write; by default the config's `out`")
    .addOption(componentsFlag())
    .option(
      '--external <path>',
      'import the scripts in this file or folder, and do not copy them; may be repeated',
      repeated,
    )
    .option('--check', 'write nothing, and fail if the output is not up to date')
    .addOption(new Option('--watch', 'generate again at each change').conflicts('check'))
    .action(async (paths: string[], flags: Flags) => {
      const project = await Project.open(host, flags);
      const out = outOf(project, flags);
      if (!flags.watch) return run(project, project.find(paths).prompts, out, flags);
      await watchProject(
        host,
        flags,
        paths,
        (now, { prompts }) => run(now, prompts, outOf(now, flags), flags),
        printError,
      );
    });
}

function outOf({ config }: Project, flags: Flags): string {
  const out = flags.out === undefined ? config.out : resolve(flags.out);
  if (out !== undefined) return out;
  throw new PromptError('invalid-option', 'There is no output folder.', {
    fix: 'Pass --out, or set `out` in the config file.',
  });
}

async function run(project: Project, prompts: readonly string[], out: string, flags: Flags): Promise<void> {
  const [{ generate }, { applyChanges, planChanges }] = await Promise.all([
    import('../generate/generate.js'),
    import('../generate/write-output.js'),
  ]);
  const { files, warnings } = await generate(project, prompts, out);
  for (const warning of warnings) printError(`warning: ${warning}`);
  const changes = planChanges(files, out, 'generate');
  const changed = [...changes.write.keys(), ...changes.remove];
  if (flags.check && changed.length) {
    const problem = `${shortPath(out)} is not up to date:\n${changed.map((name) => `  ${name}`).join('\n')}`;
    throw new PromptError('file', problem, { fix: 'Run `promptree generate`.' });
  }
  applyChanges(changes, out);
  const what = `${plural(prompts.length, 'prompt')} in ${shortPath(out)}`;
  await writeLine(changed.length ? `Generated ${what}.` : `Up to date: ${what}.`);
}
