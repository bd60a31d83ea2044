import type { Command } from 'commander';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Host } from '../../node/load/module-graph.js';
import { Project } from '../../node/project/project.js';
import { harmless, paint, plural, writeLine } from '../terminal/output.js';
import { shortPath } from '../terminal/report.js';
import { componentsFlag } from './flags.js';

interface Flags {
  components?: string;
  json?: boolean;
  types: boolean;
  denyWarnings?: boolean;
}

/** Adds `promptree check`. */
export function addCheck(program: Command, host: Host): void {
  program
    .command('check')
    .description('find mistakes in prompts, and type-check them if TypeScript is installed')
    .argument('[paths...]', "files and folders; by default the config's, or prompts")
    .addOption(componentsFlag())
    .option('--json', 'print the findings as JSON')
    .option('--no-types', 'do not run TypeScript')
    .option('--deny-warnings', 'fail on warnings too')
    .action(async (paths: string[], flags: Flags) => {
      const { check } = await import('../check/check.js');
      const result = await check(await Project.open(host, flags), paths, flags.types);
      if (result.files === 0)
        throw new PromptError('file', 'There are no prompts to check.', { fix: 'Name a folder that has some.' });
      const findings = result.findings.map((one) => ({
        ...one,
        file: shortPath(one.file),
        message: shortPath(one.message),
      }));
      const errors = findings.filter(({ severity }) => severity === 'error').length;
      if (flags.denyWarnings ? findings.length : errors) process.exitCode = 1;
      if (flags.json) return writeLine(JSON.stringify({ ...result, findings }, null, 2));
      for (const { file, line, column, severity, code, message, fix } of findings) {
        const label = paint(severity === 'error' ? 'red' : 'yellow', severity);
        await writeLine(`${file}:${line}:${column}: ${label}: ${harmless(message)} ${paint('dim', `[${code}]`)}`);
        if (fix) await writeLine(`  Fix: ${harmless(fix)}`);
      }
      const counts = `${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}`;
      const types =
        result.typeChecked || !flags.types ? '' : ' Types were not checked: run `npm install -D typescript`.';
      await writeLine(`${findings.length ? '\n' : ''}Checked ${plural(result.files, 'file')}: ${counts}.${types}`);
    });
}
