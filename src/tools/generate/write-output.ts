import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { PromptError } from '../../model/errors/prompt-error.js';
import { pathFrom } from '../../node/files/paths.js';
import { MANIFEST } from '../../node/project/find-files.js';

const NOTICE = 'Written by `promptree generate`. Edits will be lost.';
const HEADER = `// ${NOTICE}\n`;

/** What must change for an output folder to be up to date, by paths in it. */
export interface Changes {
  write: Map<string, string>;
  remove: string[];
}

/** Compares generated files with their folder. It refuses to plan a write over a file that is not one of ours. */
export function planChanges(generated: ReadonlyMap<string, string>, out: string): Changes {
  const files = new Map([...generated].map(([name, code]) => [name, HEADER + code]));
  const json = (fields: object): string => `${JSON.stringify({ '//': NOTICE, ...fields }, null, 2)}\n`;
  if (needsModuleType(out)) files.set('package.json', json({ type: 'module' }));
  files.set(MANIFEST, json({ format: 1, files: [...files.keys()].sort() }));
  const write = new Map<string, string>();
  for (const [name, content] of files) {
    const path = join(out, name);
    const current = ownText(path);
    if (current === undefined && lstatSync(path, { throwIfNoEntry: false })) {
      const fix = 'Move it, or give --out a folder of its own.';
      throw new PromptError('file', `${path} was not written by promptree, and will not be overwritten.`, { fix });
    }
    if (current !== content) write.set(name, content);
  }
  const isInside = (name: string): boolean => !pathFrom(out, join(out, name)).startsWith('../');
  const remove = listedIn(out).filter((name) => !files.has(name) && isInside(name) && ownText(join(out, name)));
  return { write, remove };
}

/** Makes the changes. All is written beside the old output first, so a failure leaves that whole. */
export function applyChanges({ write, remove }: Changes, out: string): void {
  if (write.size + remove.length === 0) return;
  mkdirSync(out, { recursive: true });
  const staging = mkdtempSync(join(out, '.staging-'));
  try {
    const moves = [...write].map(([name, content], index) => {
      mkdirSync(dirname(join(out, name)), { recursive: true });
      writeFileSync(join(staging, String(index)), content);
      return [join(staging, String(index)), join(out, name)] as const;
    });
    for (const [from, to] of moves) renameSync(from, to);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  for (const name of remove) {
    rmSync(join(out, name));
    for (let folder = dirname(join(out, name)); readdirSync(folder).length === 0; folder = dirname(folder))
      rmdirSync(folder);
  }
}

/** A file's text, if it is one that we wrote. Git may have changed its line ends. */
function ownText(path: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  return text.slice(0, 100).includes(NOTICE) ? text : undefined;
}

function listedIn(out: string): string[] {
  try {
    return JSON.parse(ownText(join(out, MANIFEST)) ?? '{}').files?.map(String) ?? [];
  } catch {
    // After a merge conflict it lists nothing, and so nothing is deleted.
    return [];
  }
}

/** In a CommonJS package, a package.json of its own makes the folder's files modules. It would change the user's too. */
function needsModuleType(out: string): boolean {
  const names = existsSync(out) ? (readdirSync(out, { recursive: true }) as string[]) : [];
  if (names.some((name) => /^package\.json$|\.[jt]sx?$/.test(name) && !ownText(join(out, name)))) return false;
  let folder = dirname(out);
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  const path = join(folder, 'package.json');
  return !(existsSync(path) && /"type"\s*:\s*"module"/.test(readFileSync(path, 'utf8')));
}
