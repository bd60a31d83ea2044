import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PromptError } from '../../model/errors/prompt-error.js';

/** An error that TypeScript found in a file. `name` is the file's path from the folder in which `tsc` ran. */
export interface Diagnostic {
  name: string;
  line: number;
  column: number;
  code: string;
  text: string;
}

const DIAGNOSTIC = /^(?:(.+)\((\d+),(\d+)\): )?error (TS\d+): (.*(?:\n .*)*)/gm;

/**
 * Runs the `tsc` of the package in `typescript` on the tsconfig.json in `folder`. The command line is all that
 * TypeScript 5 and 7 have in common. If `tsc` cannot run, or refuses its options, the error has `fix`.
 */
export function runTsc(typescript: string, folder: string, fix: string): Diagnostic[] {
  const command = [join(typescript, 'bin/tsc'), '-p', '.', '--pretty', 'false', '--locale', 'en'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const diagnostics = [...stdout.replaceAll('\r\n', '\n').matchAll(DIAGNOSTIC)];
  const general = diagnostics.find(([, file]) => file === undefined || file === 'tsconfig.json');
  if (general || (status !== 0 && diagnostics.length === 0))
    throw new PromptError('unsupported', `TypeScript could not run: ${general?.[5] ?? (stderr || stdout).trim()}`, {
      fix,
    });
  return diagnostics.map(([, name, line, column, code, text]) => ({
    name: name!,
    line: Number(line),
    column: Number(column),
    code: code!,
    text: text!,
  }));
}
