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
import { isInside } from '../../node/files/paths.js';
import { MANIFEST } from '../../node/project/find-files.js';

const SHEBANG = /^#!.*\n/;

/** The commands that write an output folder. Neither takes the other's files for its own. */
type Writer = 'generate' | 'build';

/** What a command has worked out: its files, by their paths in the output folder, and what to warn of. */
export interface Output {
  files: Map<string, string>;
  warnings: string[];
}

/** What must change for an output folder to be up to date, by paths in it. */
export interface Changes {
  write: Map<string, string>;
  remove: string[];
}

/** Compares generated files with their folder. It refuses to plan a write over a file that is not one of ours. */
export function planChanges(generated: ReadonlyMap<string, string>, out: string, writer: Writer): Changes {
  const notice = `Written by \`promptree ${writer}\`. Edits will be lost.`;
  const files = new Map([...generated].map(([name, code]) => [name, withNotice(name, code, notice)]));
  const json = (fields: object): string => `${JSON.stringify({ '//': notice, ...fields }, null, 2)}\n`;
  if (needsModuleType(out, notice)) files.set('package.json', json({ type: 'module' }));
  files.set(MANIFEST, json({ format: 1, files: [...files.keys()].sort() }));
  const write = new Map<string, string>();
  for (const [name, content] of files) {
    const path = join(out, name);
    const current = ownText(path, notice);
    if (current === undefined && lstatSync(path, { throwIfNoEntry: false })) {
      const fix = 'Move it, or give --out a folder of its own.';
      throw new PromptError('file', `${path} was not written by promptree ${writer}, and will not be overwritten.`, {
        fix,
      });
    }
    if (current !== content) write.set(name, content);
  }
  const remove = listedIn(out, notice).filter(
    (name) => !files.has(name) && isInside(out, join(out, name)) && ownText(join(out, name), notice),
  );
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

/** Marks a file as ours. The notice adds a line to a module, so the module's source map gains an empty line too. */
function withNotice(name: string, text: string, notice: string): string {
  if (name.endsWith('.map')) {
    const map = JSON.parse(text);
    return `${JSON.stringify({ '//': notice, ...map, mappings: `;${map.mappings}` })}\n`;
  }
  const shebang = SHEBANG.exec(text)?.[0] ?? '';
  return `${shebang}// ${notice}\n${text.slice(shebang.length)}`;
}

/** A file's text, if it is one that we wrote. Git may have changed its line ends. */
function ownText(path: string, notice: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  return text.replace(SHEBANG, '').slice(0, 100).includes(notice) ? text : undefined;
}

function listedIn(out: string, notice: string): string[] {
  try {
    return JSON.parse(ownText(join(out, MANIFEST), notice) ?? '{}').files?.map(String) ?? [];
  } catch {
    // After a merge conflict it lists nothing, and so nothing is deleted.
    return [];
  }
}

/** In a CommonJS package, a package.json of its own makes the folder's files modules. It would change the user's too. */
function needsModuleType(out: string, notice: string): boolean {
  const names = existsSync(out) ? (readdirSync(out, { recursive: true }) as string[]) : [];
  if (names.some((name) => /^package\.json$|\.[jt]sx?$/.test(name) && !ownText(join(out, name), notice))) return false;
  let folder = dirname(out);
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  const path = join(folder, 'package.json');
  return !(existsSync(path) && /"type"\s*:\s*"module"/.test(readFileSync(path, 'utf8')));
}
