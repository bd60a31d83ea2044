import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import { watchProject } from '../../node/project/watch.js';
import { plural, writeLine } from '../terminal/output.js';
import { printError, shortPath } from '../terminal/report.js';

interface Flags {
  out?: string;
  watch?: boolean;
}

/** Adds `promptree build`. */
export function addBuild(program: Command, host: Host): void {
  program
    .command('build')
    .description('build a library of components and prompts into JavaScript, source maps and declarations')
    .argument('[entries...]', 'the files that the package exports; by default src/index.ts')
    .option('--out <folder>', 'where to write; by default dist')
    .option('--watch', 'build again at each change')
    .action(async (entries: string[], flags: Flags) => {
      if (!flags.watch) return run(await Project.open(host), entries, flags);
      await watchProject(host, {}, undefined, (project, _, watch) => run(project, entries, flags, watch), printError);
    });
}

async function run(project: Project, entries: string[], flags: Flags, watch?: (path: string) => void): Promise<void> {
  const [{ build }, { applyChanges, planChanges }] = await Promise.all([
    import('../build/build.js'),
    import('../generate/write-output.js'),
  ]);
  const out = flags.out === undefined ? join(project.config.root, 'dist') : resolve(flags.out);
  const { files, warnings } = await build(project, entries, out, watch);
  applyChanges(planChanges(files, out, 'build'), out);
  for (const warning of warnings) printError(`warning: ${warning}`);
  const modules = [...files.keys()].filter((name) => /\.m?js$/.test(name));
  await writeLine(`Built ${plural(modules.length, 'module')} in ${shortPath(out)}.`);
}
