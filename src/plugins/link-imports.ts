import { dirname, resolve } from 'node:path';
import type { Code } from '../compile/code.js';
import type { Compiled } from '../compile/compile.js';
import type { Source } from '../compile/source.js';
import type { Import } from '../compile/statements.js';
import { locate } from '../model/errors/prompt-error.js';
import { importPath } from '../node/files/paths.js';
import { jsonBindings } from '../node/load/json-module.js';
import { resolveImport } from '../node/load/resolve-import.js';
import { isPrompt, MARK, type Project } from './project.js';

/** Tells the toolchain that a module must be compiled again when this file changes or appears. */
export type Watch = (path: string) => void;

/** The prompt whose imports are being linked. */
export interface Importer {
  path: string;
  source: Source;
  project: Project;
  watch: Watch;
}

/**
 * Makes a prompt's imports mean in any toolchain what they mean to `loadPrompt`. Each of the user's files is named in
 * full, partials are marked as prompts, and JSON is copied in, since no two toolchains read it alike.
 */
export async function linkImports(compiled: Compiled, importer: Importer): Promise<Compiled> {
  const imports: Import[] = [];
  const copied: Code[] = [];
  for (const statement of compiled.imports) {
    try {
      const found = await find(statement.specifier, importer);
      if (found?.endsWith('.json') && !statement.reexportsAll) {
        importer.watch(found);
        copied.push(jsonBindings(found, statement));
      } else imports.push({ ...statement, specifier: specifierFor(statement.specifier, found, importer) });
    } catch (error) {
      throw locate(error, importer.source.site(statement.start));
    }
  }
  return { ...compiled, imports, body: [copied, compiled.body] };
}

/** The file that an import means. Nothing if only the toolchain can tell: it may have aliases and queries of its own. */
async function find(specifier: string, { path, watch }: Importer): Promise<string | undefined> {
  if (specifier.includes('?')) return undefined;
  try {
    return await resolveImport(specifier, path);
  } catch (error) {
    if (!specifier.startsWith('.')) return undefined;
    watch(resolve(dirname(path), specifier));
    throw error;
  }
}

function specifierFor(written: string, found: string | undefined, { path, project }: Importer): string {
  const isPartial = /\.mdx?$/i.test(found ?? written);
  if (found === undefined) return isPartial ? written + MARK : written;
  // Which of a package's scripts to take depends on the toolchain's conditions.
  if (!isPartial && !written.startsWith('.')) return written;
  const { host } = project;
  const folder = dirname(host ?? path);
  const relative = importPath(folder, found);
  // With a mark that it does not need, a file that the program imports too would become two modules.
  if (!isPartial || isPrompt(project, found)) return relative;
  return host ? `${importPath(folder, host)}${MARK}=${encodeURIComponent(relative)}` : relative + MARK;
}
