import { realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isFile } from '../files/stamp.js';

const ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.mdx', '.md', '.json'];

/** Finds the file that an import means, as a bundler would. A module of Node's own comes back as its `node:` name. */
export async function resolveImport(specifier: string, importer: string): Promise<string> {
  if (isBuiltin(specifier)) return specifier.startsWith('node:') ? specifier : `node:${specifier}`;
  if (specifier.startsWith('.') || specifier.startsWith('file:') || isAbsolute(specifier)) {
    const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : resolve(dirname(importer), specifier);
    const found = findFile(path);
    if (found) return found;
    throw new PromptError('import', `Cannot import '${specifier}': there is no file at ${path}.`, {
      fix: 'Correct the path. It starts at the folder of the file that imports it.',
    });
  }
  const found = (await findPackage(specifier, importer)) ?? (await findAlias(specifier, importer));
  if (found) return found;
  throw new PromptError('import', `Cannot import '${specifier}': no such package or export is installed.`, {
    fix: "Install it, or start the path with './' if it is a file of yours.",
  });
}

/** The user's own file behind an import, by its path or an alias. Nothing for a package, even a linked one, or a missing file. */
export async function resolveOwnFile(specifier: string, importer: string): Promise<string | undefined> {
  if (isBuiltin(specifier) || /^(promptree|react)(\/|$)/.test(specifier)) return undefined;
  const isBare = !/^[.#]|^file:/.test(specifier) && !isAbsolute(specifier);
  if (isBare && (await findPackage(specifier, importer))) return undefined;
  return resolveImport(specifier, importer).catch(() => undefined);
}

function findFile(path: string): string | undefined {
  // TypeScript has `./a.js` stand for `./a.ts`.
  const sources = [path.replace(/\.(m?)js$/, '.$1ts'), path.replace(/\.jsx?$/, '.tsx')];
  const candidates = [
    path,
    ...sources,
    ...ENDINGS.map((ending) => path + ending),
    ...ENDINGS.map((ending) => resolve(path, `index${ending}`)),
  ];
  const found = candidates.find(isFile);
  return found && realpathSync(found);
}

async function findPackage(specifier: string, importer: string): Promise<string | undefined> {
  const { resolve: resolveModule } = await import('import-meta-resolve');
  try {
    return findFile(fileURLToPath(resolveModule(specifier, pathToFileURL(importer).href)));
  } catch {
    // The caller reports it, once the aliases have been tried too.
    return undefined;
  }
}

/** Follows the `paths` of the nearest tsconfig.json, such as Next.js's `@/`. */
async function findAlias(specifier: string, importer: string): Promise<string | undefined> {
  const { createPathsMatcher, getTsconfig } = await import('get-tsconfig');
  const config = getTsconfig(dirname(importer)) ?? getTsconfig(dirname(importer), 'jsconfig.json');
  const candidates = (config && createPathsMatcher(config)?.(specifier)) ?? [];
  return candidates.map(findFile).find(Boolean);
}
