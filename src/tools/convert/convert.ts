import { mkdirSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { MAX_SOURCE_SIZE } from '../../compile/source.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { readText } from '../../node/files/read-text.js';
import { type Converted, type ConvertOptions, convertText } from './convert-text.js';

/** Converts a file into a new `.mdx` file of the same base name in `folder`. */
export async function convertFile(
  path: string,
  folder: string,
  options: ConvertOptions,
): Promise<Converted & { path: string }> {
  const converted = await convertText(path, readText(path, MAX_SOURCE_SIZE), options);
  // A folder's hidden files are not prompts, so `.cursorrules` loses its dot.
  const target = join(folder, `${parse(path).name.replace(/^\.+(?=.)/, '')}.mdx`);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(target, converted.text, { flag: 'wx' });
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    const isTaken = code === 'EEXIST' && syscall === 'open';
    const problem = `${path} was not converted: ${target} ${isTaken ? 'is there already' : `cannot be written (${code})`}.`;
    throw new PromptError('file', problem, {
      fix: `${isTaken ? 'Remove that file, or name' : 'Name'} another folder with --out.`,
      cause,
    });
  }
  return { ...converted, path: target };
}
