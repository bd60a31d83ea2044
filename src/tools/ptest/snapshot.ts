import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { structuredPatch } from 'diff';
import { kebabCase } from '../../model/tree/names.js';
import { MAX_DATA_SIZE } from '../../node/files/read-data.js';
import { readText } from '../../node/files/read-text.js';
import type { TestCase, TestFile } from './read-ptest.js';

/** Where a case's snapshot is kept. Its name is the case's, with a digest if that alone would be unclear or too long. */
export function snapshotPath({ path, cases }: TestFile, { name }: TestCase): string {
  const slug = kebabCase(name);
  const isClear =
    slug !== '' && slug.length <= 60 && cases.find((other) => kebabCase(other.name) === slug)!.name === name;
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 8);
  const file = isClear ? slug : `${[...slug].slice(0, 50).join('')}_${digest}`;
  return join(dirname(path), '__snapshots__', basename(path), `${file}.txt`);
}

/** Compares a prompt with its snapshot, or with `update` stores it. Returns what is wrong, if anything. */
export function compareSnapshot(path: string, text: string, update: boolean): string | undefined {
  const actual = `${text}\n`;
  const stored = existsSync(path) ? readText(path, MAX_DATA_SIZE) : undefined;
  // Git may have given the file CRLF line ends.
  if (stored === actual || stored === actual.replaceAll('\n', '\r\n')) return undefined;
  if (update) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, actual);
    return undefined;
  }
  if (stored === undefined) return 'There is no snapshot yet.';
  const patch = structuredPatch('', '', stored, actual, '', '', { context: 2, timeout: 2000 });
  const hunks = patch?.hunks.map(({ newStart, lines }) => [`@@ line ${newStart}`, ...lines].join('\n'));
  return `The prompt differs from its snapshot (- stored, + now):\n${hunks?.join('\n') ?? 'in too many places to show.'}`;
}
