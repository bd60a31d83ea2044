import type { Pluggable } from 'unified';
import { suggest } from '../errors/nearest.js';
import { PromptError } from '../errors/prompt-error.js';
import { describeValue } from '../values/describe-value.js';

/** A plug-in as unified takes it, or the name or path of a module whose default export is one, alone or with its options. */
export type MdxPlugin = Pluggable | string | readonly [plugin: string | Pluggable, ...options: unknown[]];

/** Chooses standard MDX, compiled by `@mdx-js/mdx`, in place of promptree's dialect. `{}` is enough. */
export interface MdxOptions {
  /** Plug-ins for the markdown's tree, such as remark-gfm. */
  remarkPlugins?: readonly MdxPlugin[] | null | undefined;
  /** Plug-ins for the HTML's tree. */
  rehypePlugins?: readonly MdxPlugin[] | null | undefined;
  /** Plug-ins for the JavaScript's tree, in which JSX is still JSX. */
  recmaPlugins?: readonly MdxPlugin[] | null | undefined;
  /**
   * Reads the files as pages of a documentation site. A component that is not given prints its title and children, and
   * an import that only such components need is left out, each with a warning. A built-in component must be imported.
   */
  sitePages?: boolean | undefined;
  /** The most characters in one top-level block, such as a list or a tag with its content. Default 262,144. */
  maxBlockSize?: number | undefined;
}

/** The keys of `MdxOptions` that list plug-ins. */
export const PLUGIN_LISTS = ['remarkPlugins', 'rehypePlugins', 'recmaPlugins'] as const;

/** The keys of `MdxOptions`. */
export const MDX_OPTIONS: readonly string[] = [...PLUGIN_LISTS, 'sitePages', 'maxBlockSize'];

/** Refuses what is not a value for the option `mdx`. */
export function checkMdxOptions(options: unknown): asserts options is MdxOptions {
  const invalid = (problem: string, fix: string): Error => new PromptError('invalid-option', problem, { fix });
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw invalid(`\`mdx\` is ${describeValue(options)}.`, 'Write mdx: {}, or mdx: { remarkPlugins: [remarkGfm] }.');
  for (const [name, value] of Object.entries(options)) {
    if (!MDX_OPTIONS.includes(name)) {
      const fix = `${suggest(name, MDX_OPTIONS)} promptree sets the compiler's other options itself.`;
      throw invalid(`\`mdx\` has no option \`${name}\`.`, fix.trim());
    }
    if (value == null) continue;
    const problem = `\`mdx.${name}\` is ${describeValue(value)}`;
    if (name === 'sitePages') {
      if (typeof value !== 'boolean') throw invalid(`${problem}.`, 'Write true or false.');
    } else if (name === 'maxBlockSize') {
      if (typeof value !== 'number' || !(value > 0)) throw invalid(`${problem}.`, 'Give a number above 0.');
    } else if (!Array.isArray(value)) throw invalid(`${problem}, not a list.`, 'Put the plug-ins in an array.');
  }
}

/** The warning for lists of plug-ins that were given beside `mdx` and not in it, if any were. */
export function misplacedPlugins(
  caller: string,
  options: object | undefined,
): [problem: string, fix: string] | undefined {
  // next-mdx-remote, which mdx-prompt's users know, has them under `mdxOptions`.
  const name = [...PLUGIN_LISTS, 'mdxOptions'].find((one) => Reflect.get(options ?? {}, one) != null);
  if (name === undefined) return undefined;
  const written = name === 'mdxOptions' ? 'mdx: { … }' : `mdx: { ${name}: […] }`;
  return [
    `\`${caller}\` has no option \`${name}\`, so those plug-ins do not run.`,
    `Write ${written}, which compiles the prompt as standard MDX.`,
  ];
}
