import { KEBAB_CASE } from '../../compile/prompt-name.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { keysOf } from '../../engine/prompt/registry.js';
import { bodyOf } from '../../engine/react/prompt-body.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { kebabCase } from '../../model/tree/names.js';
import type { Site } from '../../model/tree/site.js';
import type { ModuleGraph } from '../load/module-graph.js';
import { promptOf } from '../load/prompt-of.js';

/** A prompt, and the file that it came from. */
export interface Entry {
  path: string;
  prompt: PromptTemplate;
}

/** The prompts that loaded, and what went wrong with the others or with the names. */
export interface Catalog {
  entries: Entry[];
  failures: { path: string; error: unknown }[];
}

/** The top-level keys that a registry needs for itself. With a `then`, it could not be awaited. */
export const RESERVED_KEY = /^(get|has|then)$/;

/** Loads prompt files, and checks that they can stand in one registry. One that fails does not stop the others. */
export async function loadCatalog(graph: ModuleGraph, paths: readonly string[]): Promise<Catalog> {
  const catalog: Catalog = { entries: [], failures: [] };
  const names = new Names();
  for (const path of paths) {
    try {
      const entry = { path, prompt: promptOf(await graph.file(path).ready, path) };
      names.add(entry);
      catalog.entries.push(entry);
    } catch (error) {
      catalog.failures.push({ path, error });
    }
  }
  return catalog;
}

/** The entries of a catalog in which nothing failed. */
export function entriesOf({ entries, failures }: Catalog): Entry[] {
  if (failures[0]) throw failures[0].error;
  return entries;
}

/** The names and keys that a registry has given out, each with the file that took it. */
export class Names {
  private readonly names = new Map<string, string>();
  private readonly keys = new Map<string, { path: string; isGroup: boolean }>();

  /** Takes a prompt's name and keys, or throws if they are not valid or not free. */
  add({ path, prompt }: { path: string; prompt: Pick<PromptTemplate, 'name' | 'meta'> }): void {
    const { name, meta } = prompt;
    const file = bodyOf(prompt)?.site?.file ?? { path };
    const at = (key: string): Site => {
      const lines = file.source?.split('\n', 200) ?? [];
      return {
        file,
        line: 1 + Math.max(0, key in meta ? lines.findIndex((line) => line.startsWith(`${key}:`)) : 0),
        column: 1,
      };
    };
    const invalid = (key: string, problem: string, fix: string): Error =>
      new PromptError('invalid-name', problem, { fix, site: at(key) });
    // A prompt file has derived its name from any text that its front matter gives.
    const given = typeof meta.name === 'string' ? name : (meta.name ?? name);
    if (typeof given !== 'string' || !KEBAB_CASE.test(given)) {
      const fix = `Write it as text, such as "${kebabCase(String(given)) || 'late-order'}".`;
      throw invalid('name', `The name ${JSON.stringify(given)} is not in kebab case.`, fix);
    }
    const { group } = meta;
    if (group != null && !(typeof group === 'string' && group.split('/').every((step) => KEBAB_CASE.test(step))))
      throw invalid('group', `The group ${JSON.stringify(group)} is not valid.`, 'Write it as in `mail/late-orders`.');
    const keys = keysOf(prompt);

    if (RESERVED_KEY.test(keys[0]!))
      throw invalid(group ? 'group' : 'name', `A registry needs the key \`${keys[0]}\` for itself.`, 'Choose another.');
    const duplicate = (what: string, other: string): Error =>
      new PromptError('duplicate-name', `${what} is taken by both ${other} and ${path}.`, {
        fix: 'Change the `name` or the `group` of one.',
        site: at('name'),
      });
    if (this.names.has(name)) throw duplicate(`The name \`${name}\``, this.names.get(name)!);
    keys.forEach((_, index) => {
      const key = keys.slice(0, index + 1).join('.');
      const isGroup = index < keys.length - 1;
      const taken = this.keys.get(key);
      if (taken && !(taken.isGroup && isGroup)) throw duplicate(`The key \`${key}\``, taken.path);
      this.keys.set(key, { path, isGroup });
    });
    this.names.set(name, path);
  }
}
