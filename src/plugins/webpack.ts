import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type GivenMdx, mdxOf } from './mdx-option.js';
import { includeOf, isPrompt, MARKED, type PluginOptions, type Project } from './project.js';

/** A webpack plug-in. Only the part of the compiler that it uses is described, so that webpack's types are not needed. */
export interface WebpackPlugin {
  apply(compiler: { context: string; options: { module: { rules: unknown[] } } }): void;
}

/** A project as JSON, which is all that Turbopack passes to a loader. */
export type LoaderOptions = { root: string; source?: string; flags?: string; mdx?: GivenMdx };

/** The entry for our loader in a rule. */
export function loaderEntry({ root, include, mdx }: Project): { loader: string; options: LoaderOptions } {
  // The build puts every entry and chunk in one folder.
  const loader = fileURLToPath(new URL('./webpack-loader.js', import.meta.url));
  return {
    loader,
    options: {
      root,
      ...(include && { source: include.source, flags: include.flags }),
      ...(mdx !== undefined && { mdx }),
    },
  };
}

/** The plug-in for webpack, which adds a rule for our loader. */
export function webpackPlugin(options: PluginOptions | undefined): WebpackPlugin {
  const include = includeOf(options);
  const mdx = mdxOf(options);
  return {
    apply(compiler) {
      const project = { root: realpathSync(compiler.context), include, mdx };
      const effect = { type: 'javascript/auto', enforce: 'post', use: [loaderEntry(project)] };
      compiler.options.module.rules.push({
        test: /\.mdx?$/i,
        oneOf: [
          { resourceQuery: MARKED, ...effect },
          { resource: (path: string) => isPrompt(project, path), resourceQuery: /^$/, ...effect },
        ],
      });
    },
  };
}
