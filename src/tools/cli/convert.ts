import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import { LANGUAGES, type LanguageName } from '../convert/templates/language-names.js';
import { harmless, paint, writeLine } from '../terminal/output.js';
import { reportError, shortPath } from '../terminal/report.js';

/** Adds `promptree convert`. */
export function addConvert(program: Command, host: Host): void {
  program
    .command('convert')
    .description('turn text, markdown or templates into .mdx files that print the same; nothing is overwritten')
    .argument('<files...>', 'text files with any ending')
    .requiredOption('--out <folder>', 'where the .mdx files go')
    .option(
      '--placeholders',
      `turn {x}, {{x}} and \${x} into {data.x}, and add a schema; a template's extension chooses its language`,
    )
    .addOption(new Option('--from <language>', 'read the files as templates of this language').choices(LANGUAGES))
    .option('--trim-blocks', 'read Jinja as with trim_blocks and lstrip_blocks')
    .action(
      async (
        files: string[],
        flags: { out: string; placeholders?: boolean; from?: LanguageName; trimBlocks?: boolean },
      ) => {
        const { convertFile } = await import('../convert/convert.js');
        const project = await Project.open(host);
        const components = new Set([...project.builtInNames, ...Object.keys((await project.components()) ?? {})]);
        const options = {
          components,
          placeholders: flags.placeholders === true,
          from: flags.from,
          trimBlocks: flags.trimBlocks,
        };
        const generalNotes = new Set<string>();
        for (const file of files) {
          try {
            for (const { path, from, fields, notes, generalNote, problems } of await convertFile(
              resolve(file),
              resolve(flags.out),
              options,
            )) {
              const schema = fields.length ? paint('dim', ` (${fields.join(', ')})`) : '';
              await writeLine(`${paint('green', 'created')} ${harmless(shortPath(path))}${schema}`);
              for (const note of notes) await writeLine(`  ${harmless(note)}`);
              if (generalNote) generalNotes.add(generalNote);
              for (const { line, message } of problems) reportError(`${from}:${line}: Not converted: ${message}.`);
              if (problems.length > 0)
                reportError(`Fix: Replace each NOT_CONVERTED in ${path}. Until then it fails to render.`);
            }
          } catch (error) {
            reportError(error);
          }
        }
        for (const note of generalNotes) await writeLine(note);
      },
    );
}
