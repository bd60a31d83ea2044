import { PromptError } from '../model/errors/prompt-error.js';
import type { MdxOptions } from '../model/mdx/mdx-options.js';
import { pathFrom } from '../node/files/paths.js';
import { isRouteFile, routePattern } from '../node/project/route-files.js';
import type { GivenMdx } from './mdx-option.js';

/** The options of every plug-in. */
export interface PluginOptions {
  /**
   * The files that are prompts. It is tested against a file's path from the project root, written with `/`.
   * By default they are `*.prompt.mdx`, and any `.mdx` file under a folder named `prompts` that is not one of a web
   * framework's routes, such as `app/prompts/page.mdx`.
   */
  include?: RegExp | undefined;
  /**
   * Compiles prompts as standard MDX, with these plug-ins or those that the module at this path exports. `{}` is enough.
   * By default it is the `mdx` of promptree.config.json.
   */
  mdx?: MdxOptions | string | undefined;
}

/** The folder that a toolchain builds, and which of its files are prompts. */
export interface Project {
  root: string;
  /** The user's own choice, if they made one. */
  include: RegExp | undefined;
  mdx?: GivenMdx;
  /**
   * For a toolchain whose rules cannot see the mark: the prompt that it asked for. A partial that no rule would give us
   * is then imported as that prompt, with its own path in the query.
   */
  host?: string | undefined;
}

/** The query that a prompt adds to its import of a file, so that the file is ours whatever its name. */
export const MARK = '?promptree';
/** Finds the mark among the other parameters that a toolchain may add. */
export const MARKED = /[?&]promptree(?:[&=]|$)/;

const BY_DEFAULT = /\.prompt\.mdx$|(?:^|\/)prompts\/.*\.mdx$/;

/** The pattern that the options ask for, if any. */
export function includeOf({ include }: PluginOptions = {}): RegExp | undefined {
  if (include === undefined) return undefined;
  if (!(include instanceof RegExp)) {
    throw new PromptError('invalid-option', 'The option `include` is not a regular expression.', {
      fix: 'Pass one that matches paths from the project root, such as /^ai\\/.*\\.mdx$/.',
    });
  }
  // With either flag, each test would start where the last one ended.
  return new RegExp(include.source, include.flags.replace(/[gy]/g, ''));
}

/** Whether the import of a file, with this query, is of a prompt. `?raw` and `?url` ask the toolchain for the file itself. */
export function isPrompt({ root, include }: Project, path: string, query = ''): boolean {
  if (!/\.mdx?$/i.test(path)) return false;
  if (MARKED.test(query)) return true;
  if (/[?&](?:raw|url)\b/.test(query)) return false;
  const from = pathFrom(root, path);
  return include ? include.test(from) : BY_DEFAULT.test(from) && !isRouteFile(path, root);
}

/** The rule of `isPrompt` as patterns for paths from the root, for a toolchain that cannot call a function. */
export function promptPatterns({ root, include }: Project): { include: RegExp; exclude?: RegExp } {
  return include ? { include } : { include: BY_DEFAULT, exclude: routePattern(root) };
}
