import { asJson, mdxOf } from './mdx-option.js';
import { isBefore, supportedRelease } from './next-version.js';
import { includeOf, type PluginOptions } from './project.js';
import { type TurbopackConfig, withTurbopackRule } from './turbopack.js';
import { webpackPlugin } from './webpack.js';

interface WebpackConfig {
  plugins?: unknown[];
}

/** The keys of a Next.js configuration that we read. */
interface NextConfig {
  webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
  outputFileTracingRoot?: string;
  turbopack?: TurbopackConfig;
}

/** Adds our loader to both of Next.js's bundlers. */
export function nextConfig(given: object, options: PluginOptions | undefined): object {
  // Next.js also takes a function of the phase, and a promise.
  if (typeof given === 'function') return async (...values: unknown[]) => nextConfig(await given(...values), options);
  if (given instanceof Promise) return given.then((config) => nextConfig(config, options));
  const { webpack, turbopack, outputFileTracingRoot } = given as NextConfig;
  const project = { root: process.cwd(), include: includeOf(options), mdx: asJson(mdxOf(options)) };
  const release = supportedRelease(project.root);
  // Before 16, Next.js uses webpack unless it is told otherwise, and may warn of `turbopack` as an unknown key.
  const mayUseTurbopack = !isBefore(release, [16, 0]) || process.env.TURBOPACK;
  const givenRoot = outputFileTracingRoot ?? turbopack?.root;
  return {
    ...given,
    ...(mayUseTurbopack && { turbopack: withTurbopackRule(turbopack, project, givenRoot, release) }),
    webpack(config: WebpackConfig, context: unknown): WebpackConfig {
      config.plugins = [...(config.plugins ?? []), webpackPlugin(options)];
      return webpack ? webpack(config, context) : config;
    },
  };
}
