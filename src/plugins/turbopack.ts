import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PromptError } from '../model/errors/prompt-error.js';
import { pathFrom } from '../node/files/paths.js';
import { fromNext, isBefore, type Release } from './next-version.js';
import { MARKED, type Project, promptPatterns } from './project.js';
import { loaderEntry } from './webpack.js';

/** The keys of Next.js's `turbopack` that we read. */
export interface TurbopackConfig {
  root?: string | undefined;
  rules?: Record<string, unknown>;
  conditions?: Record<string, unknown>;
}

type Condition = { path: RegExp } | { all: Condition[] } | { any: Condition[] } | { not: Condition };

/** A glob for any file, which no other rule will have as its key. */
const RULE_KEY = '{*,promptree}';
const CONDITION_NAME = '#promptree';

/**
 * Adds the rule that gives prompts to our loader. `givenRoot` is the configuration's own choice of Turbopack's root.
 * The first rule that sets a type or renames the file is the last that runs, which keeps @next/mdx away from prompts.
 */
export function withTurbopackRule(
  config: TurbopackConfig | undefined,
  project: Project,
  givenRoot: string | undefined,
  release: Release | undefined,
): TurbopackConfig {
  const adding = (key: string, rule: object): TurbopackConfig => ({
    ...config,
    rules: { [key]: rule, ...config?.rules },
  });
  const folders = pathFrom(givenRoot ?? inferredRoot(project.root), project.root)
    .split('/')
    .filter((name) => name !== '' && name !== '..');
  const { include, exclude } = promptPatterns(project);
  const isIncluded = { all: [inclusion(folders, include), ...(exclude ? [{ not: inclusion(folders, exclude) }] : [])] };
  const isMarkdown = { path: /\.[mM][dD][xX]?$/ };
  const entry = loaderEntry(project);
  if (!isBefore(release, [16, 2])) {
    const condition = { all: [isMarkdown, { any: [{ query: MARKED }, { all: [{ query: '' }, isIncluded] }] }] };
    return adding(RULE_KEY, { condition, loaders: [entry], type: 'ecmascript' });
  }
  // Earlier rules can neither test a query nor set a type.
  const rule = { loaders: [{ ...entry, options: { ...entry.options, hostsPartials: true } }], as: '*.js' };
  const condition = { all: [isMarkdown, isIncluded] };
  if (!isBefore(release, [16, 0])) return adding(RULE_KEY, { ...rule, condition });
  checkOrder(config, project.root);
  const path = new RegExp(`^${asLookahead(condition)}`, include.flags);
  return { ...adding(CONDITION_NAME, rule), conditions: { ...config?.conditions, [CONDITION_NAME]: { path } } };
}

/** @next/mdx 15 discards the conditions that it is given, and Turbopack then crashes without saying whose it lacks. */
function checkOrder(config: TurbopackConfig | undefined, root: string): void {
  const loaded = Object.keys(createRequire(join(root, 'package.json')).cache);
  const isImported = loaded.some((path) => /[\\/]@next[\\/]mdx[\\/]index\.js$/.test(path));
  if (!isImported || Object.keys(config?.rules ?? {}).some((key) => key.includes('mdx'))) return;
  throw new PromptError('unsupported', 'With Turbopack in Next.js 15, `withPromptree` must come after @next/mdx.', {
    fix: 'Put it outside: `withPromptree(withMDX(config))`.',
  });
}

/** A condition as a pattern that holds at the start of a path. Next.js 15 takes only one for a rule. */
function asLookahead(condition: Condition): string {
  if ('path' in condition) return `(?=.*?(?:${condition.path.source}))`;
  if ('not' in condition) return `(?!${asLookahead(condition.not)})`;
  return 'all' in condition
    ? condition.all.map(asLookahead).join('')
    : `(?:${condition.any.map(asLookahead).join('|')})`;
}

/** The top of the monorepo, if there is one. The rules for finding it change between releases, so Next.js is asked. */
function inferredRoot(folder: string): string {
  const finder = fromNext<{
    findRootDirAndLockFiles?(folder: string): { rootDir: string };
    findRootDir?(folder: string): string;
  }>(folder, 'dist/lib/find-root');
  // It is no public API. Without it the default pattern still holds, unless the project is itself under `prompts`.
  return finder?.findRootDirAndLockFiles?.(folder)?.rootDir ?? finder?.findRootDir?.(folder) ?? folder;
}

/** Turbopack tests paths from its own root, so the `folders` that lead from there to the project must not count. */
function inclusion(folders: readonly string[], { source, flags }: RegExp): Condition {
  if (folders.length === 0) return { path: new RegExp(source, flags) };
  const prefixAt = (depth: number): string =>
    `^${folders
      .slice(0, depth)
      .map((name) => `${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}/`)
      .join('')}`;
  // Right after a prefix the pattern's `^` holds. Further on it stays in, and so fails as it should.
  const unanchored = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\^/g, (token) => (token === '^' ? '' : token));
  const matchesAt = (depth: number): Condition => ({
    path: new RegExp(`${prefixAt(depth)}(?:${unanchored}|.+(?:${source}))`, flags),
  });
  const outside = folders.map((_, depth) => ({
    all: [matchesAt(depth), { not: { path: new RegExp(prefixAt(depth + 1)) } }],
  }));
  return { any: [matchesAt(folders.length), ...(source.startsWith('^') ? [] : outside)] };
}
