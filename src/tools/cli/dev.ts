import { type Command, InvalidArgumentError } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { type Overrides, Project } from '../../node/project/project.js';
import { plural, writeLine } from '../terminal/output.js';
import { componentsFlag, tokenizerFlag, wholeNumber } from './flags.js';

interface Flags extends Overrides {
  port: number;
  timeout: number;
}

/** Adds `promptree dev`. */
export function addDev(program: Command, host: Host): void {
  program
    .command('dev')
    .description('serve a live preview of the prompts on this machine')
    .argument('[paths...]', "folders and files; by default the config's, or prompts")
    .option('--port <number>', 'the port to listen on; 0 picks a free one', between(0, 65535), 4747)
    .option('--timeout <seconds>', 'how long a render may take before it is stopped', between(1, 3600), 10)
    .addOption(componentsFlag())
    .addOption(tokenizerFlag())
    .action(async (paths: string[], { port, timeout, ...overrides }: Flags) => {
      const { prompts } = (await Project.open(host, overrides)).find(paths);
      const { servePreview } = await import('../preview/server.js');
      const url = await servePreview({ paths, overrides, port, timeout });
      await writeLine(`Previewing ${plural(prompts.length, 'prompt')} at ${url}\nPress Ctrl+C to stop.`);
    });
}

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    const number = wholeNumber(text);
    if (number < least || number > most) throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
    return number;
  };
}
