import { once } from 'node:events';

/** Writes a line to standard output, and waits if the reader is behind. */
export async function writeLine(text: string): Promise<void> {
  if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain');
}

const COLOURS = { red: 31, green: 32, yellow: 33, dim: 2 };

/** Colours text for a terminal. Pipes and `NO_COLOR` get it plain. */
export function paint(colour: keyof typeof COLOURS, text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Text from a prompt, its data or a model, with the control characters that would steer a terminal written out. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** `1 prompt`, `2 prompts`. */
export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
