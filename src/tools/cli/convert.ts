import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import { harmless, paint, writeLine } from '../terminal/output.js';
import { reportError, shortPath } from '../terminal/report.js';

/** Adds `promptree convert`. */
export function addConvert(program: Command, host: Host): void {
  program
    .command('convert')
    .description('turn text or markdown prompts into .mdx files that print the same; nothing is overwritten')
    .argument('<files...>', 'text files with any ending')
    .requiredOption('--out <folder>', 'where the .mdx files go')
    .option('--placeholders', `turn {x}, {{x}} and \${x} into {data.x}, and add a schema`)
    .action(async (files: string[], flags: { out: string; placeholders?: boolean }) => {
      const { convertFile } = await import('../convert/convert.js');
      const project = await Project.open(host);
      const components = new Set([...project.builtInNames, ...Object.keys((await project.components()) ?? {})]);
      const options = { components, placeholders: flags.placeholders === true };
      for (const file of files) {
        try {
          const { path, fields, notes } = await convertFile(resolve(file), resolve(flags.out), options);
          const schema = fields.length ? paint('dim', ` (${fields.join(', ')})`) : '';
          await writeLine(`${paint('green', 'created')} ${harmless(shortPath(path))}${schema}`);
          for (const note of notes) await writeLine(`  ${harmless(note)}`);
        } catch (error) {
          reportError(error);
        }
      }
    });
}
