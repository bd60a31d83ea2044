import { existsSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { type Catalog, type Entry, loadCatalog } from '../../node/project/catalog.js';
import { findFiles } from '../../node/project/find-files.js';
import type { Project } from '../../node/project/project.js';
import type { TestCase, TestFile } from './read-ptest.js';

/** Finds the prompt that a case of a test file names. It rejects if there is no such prompt, or if that prompt cannot be loaded. */
export type PromptFinder = (file: TestFile, template: TestCase['template']) => Promise<Entry>;

/**
 * Makes a `PromptFinder`, which looks beside the test file, then among the `given` prompt files, and then in the config's
 * folders. Each of those places is loaded once.
 */
export function promptFinder(project: Project, given: readonly string[]): PromptFinder {
  const catalogs = new Map<string, Promise<Catalog>>();
  return async (file, { name, site }) => {
    const places = [
      () => findFiles([dirname(file.path)]).prompts,
      () => given,
      () => findFiles(project.config.prompts.filter(existsSync)).prompts,
    ];
    const tried: Catalog[] = [];
    for (const [index, place] of places.entries()) {
      const key = index === 0 ? dirname(file.path) : String(index);
      if (!catalogs.has(key)) catalogs.set(key, loadCatalog(project.graph, place()));
      const catalog = await catalogs.get(key)!;
      const entry = entryIn(catalog, name);
      if (entry) return entry;
      tried.push(catalog);
    }
    const [failure] = tried.flatMap(({ failures }) => failures);
    if (failure) throw failure.error;
    const names = new Set(tried.flatMap(({ entries }) => entries.map(({ prompt }) => prompt.name)));
    const fix = suggest(name, names) || "Set `template` to a prompt's name.";
    throw new PromptError('unknown-prompt', `There is no prompt named "${name}".`, { fix, site });
  };
}

/** The prompt of a name. If the file of that name failed to load, or two files share the name, that error is thrown. */
function entryIn({ entries, failures }: Catalog, name: string): Entry | undefined {
  const isNamed = ({ path, error }: Catalog['failures'][number]): boolean =>
    path.includes(`${sep}${name}.`) || (error as PromptError).problem?.startsWith(`The name \`${name}\``);
  const failure = failures.find(isNamed);
  if (failure) throw failure.error;
  return entries.find(({ prompt }) => prompt.name === name);
}
