import type { Command } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import type { Outcome } from '../scaffold/scaffold.js';
import { paint, writeLine } from '../terminal/output.js';
import { shortPath } from '../terminal/report.js';

/** Adds `promptree init`. */
export function addInit(program: Command, host: Host): void {
  program
    .command('init')
    .description('set up a project with a first prompt and its test; what is there stays')
    .option('--library', 'set up a package of components for other projects to install')
    .action(async (flags: { library?: boolean }) => {
      if (flags.library) {
        const { initLibrary } = await import('../scaffold/library.js');
        await report(initLibrary(await Project.open(host), program.version()!));
        return writeLine('\nNext: `npm install`, then `npm test` and `npm run build`.');
      }
      const { init } = await import('../scaffold/scaffold.js');
      await report(init(await Project.open(host)));
      await writeLine('\nNext: `npx promptree dev` to see the prompts, and `npx promptree test` to test them.');
    });
}

/** Adds `promptree create`. */
export function addCreate(program: Command, host: Host): void {
  program
    .command('create')
    .description('add a prompt and its test')
    .argument('<name>', 'in kebab case; mail/late-order puts it in a group')
    .option('--partial', 'add a file for other prompts to import')
    .action(async (name: string, flags: { partial?: boolean }) => {
      const { create } = await import('../scaffold/scaffold.js');
      await report(await create(await Project.open(host), name, flags.partial === true));
    });
}

async function report(outcomes: readonly Outcome[]): Promise<void> {
  for (const { path, action } of outcomes)
    await writeLine(`${paint(action === 'kept' ? 'dim' : 'green', action.padEnd(7))} ${shortPath(path)}`);
}
