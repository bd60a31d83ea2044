import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathFrom } from '../node/files/paths.js';
import { MARKED, type Project, promptPatterns } from './project.js';
import { loaderEntry } from './webpack.js';

/**
 * The rule that gives prompts to our loader. `givenRoot` is the configuration's own choice of Turbopack's root.
 * The first rule that sets a type is the last that runs, which keeps @next/mdx away from prompts.
 */
export function turbopackRule(project: Project, givenRoot: string | undefined): object {
  const folders = pathFrom(givenRoot ?? inferredRoot(project.root), project.root)
    .split('/')
    .filter((name) => name !== '' && name !== '..');
  const { include, exclude } = promptPatterns(project);
  const isIncluded = { all: [inclusion(folders, include), ...(exclude ? [{ not: inclusion(folders, exclude) }] : [])] };
  return {
    condition: { all: [{ path: /\.mdx?$/i }, { any: [{ query: MARKED }, { all: [{ query: '' }, isIncluded] }] }] },
    loaders: [loaderEntry(project)],
    type: 'ecmascript',
  };
}

/** The top of the monorepo, if there is one. The rules for finding it change between releases, so Next.js is asked. */
function inferredRoot(folder: string): string {
  try {
    return createRequire(join(folder, 'package.json'))('next/dist/lib/find-root').findRootDirAndLockFiles(folder)
      .rootDir;
  } catch {
    // It is no public API. Without it the default pattern still holds, unless the project is itself under `prompts`.
    return folder;
  }
}

/** Turbopack tests paths from its own root, so the `folders` that lead from there to the project must not count. */
function inclusion(folders: readonly string[], { source, flags }: RegExp): object {
  if (folders.length === 0) return { path: new RegExp(source, flags) };
  const prefixAt = (depth: number): string =>
    `^${folders
      .slice(0, depth)
      .map((name) => `${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}/`)
      .join('')}`;
  // Right after a prefix the pattern's `^` holds. Further on it stays in, and so fails as it should.
  const unanchored = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\^/g, (token) => (token === '^' ? '' : token));
  const matchesAt = (depth: number): object => ({
    path: new RegExp(`${prefixAt(depth)}(?:${unanchored}|.+(?:${source}))`, flags),
  });
  const outside = folders.map((_, depth) => ({
    all: [matchesAt(depth), { not: { path: new RegExp(prefixAt(depth + 1)) } }],
  }));
  return { any: [matchesAt(folders.length), ...(source.startsWith('^') ? [] : outside)] };
}
