import { sep } from 'node:path';
import { harmless } from './output.js';

/** An error's message, with paths inside the working folder made relative to it. */
export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return shortPath(message);
}

/** Text with each path inside the working folder made relative to it. */
export function shortPath(text: string): string {
  const folder = process.cwd() + sep;
  return folder.length > 2
    ? text.replaceAll(` ${folder}`, ' ').slice(text.startsWith(folder) ? folder.length : 0)
    : text;
}

/** Prints an error with no stack trace. */
export function printError(error: unknown): void {
  process.stderr.write(`${harmless(messageOf(error))}\n`);
}

/** Prints an error, and makes the command fail. */
export function reportError(error: unknown): void {
  printError(error);
  process.exitCode = 1;
}
