import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import { PromptError } from '../model/errors/prompt-error.js';
import { warningText, writeWarningOnce } from '../model/errors/warning.js';
import { checkMdxOptions, type MdxOptions, misplacedPlugins } from '../model/mdx/mdx-options.js';
import type { Loader } from '../node/api/loader.js';
import { configWithMdx } from '../node/project/config.js';

/** The option `mdx` of a plug-in. It is `false` where it could not be passed on. */
export type GivenMdx = MdxOptions | string | false | undefined;

/** Checks a plug-in's option `mdx`, and returns it. */
export function mdxOf(options: { mdx?: MdxOptions | string | undefined } = {}): GivenMdx {
  const misplaced = misplacedPlugins('promptree', options);
  if (misplaced) writeWarningOnce(warningText(...misplaced));
  if (options.mdx !== undefined && typeof options.mdx !== 'string') checkMdxOptions(options.mdx);
  return options.mdx;
}

/** The option as Turbopack can pass it to a loader. With webpack the same configuration is fine, so this does not throw. */
export function asJson(mdx: GivenMdx): GivenMdx {
  try {
    return mdx && isDeepStrictEqual(mdx, JSON.parse(JSON.stringify(mdx))) && mdx;
  } catch {
    // It holds a cycle.
    return false;
  }
}

/** The options for standard MDX, if the plug-in or the project's config chooses that. */
export async function mdxOptionsFor(
  mdx: GivenMdx,
  root: string,
  watch: (path: string) => void,
): Promise<MdxOptions | undefined> {
  if (mdx === false) {
    throw new PromptError('invalid-option', 'Turbopack can pass only JSON to a loader, and `mdx` holds more.', {
      fix: "Name the plug-ins, as in remarkPlugins: ['remark-gfm'], or give `mdx` the path of a module that exports them.",
    });
  }
  if (mdx === undefined) {
    const config = configWithMdx(root);
    if (config === undefined) return undefined;
    watch(config);
  }
  // webpack reads what its loaders import, and would warn of the loader's `import(url)`.
  const { loader } = createRequire(import.meta.url)('#loader') as { loader: Loader };
  return loader.mdxOptions(mdx, root, watch);
}
