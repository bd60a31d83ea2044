import { resolve } from 'node:path';
import { locate, PromptError } from '../../model/errors/prompt-error.js';
import {
  checkMdxOptions,
  MDX_OPTIONS,
  type MdxOptions,
  type MdxPlugin,
  PLUGIN_LISTS,
} from '../../model/mdx/mdx-options.js';
import { describeValue } from '../../model/values/describe-value.js';
import type { Importer } from './module-graph.js';
import { resolveImport } from './resolve-import.js';

/** The option `mdx` as a user gave it. */
export interface MdxChoice {
  /** The options, or the path of a module that exports them. */
  given: MdxOptions | string;
  /** The folder that this path starts at, and the names of plug-ins too. */
  root: string;
}

/** The options, with every plug-in that they only name loaded. */
export async function loadMdxOptions({ given, root }: MdxChoice, load: Importer): Promise<MdxOptions> {
  if (typeof given !== 'string') return withPlugins(given, resolve(root, 'package.json'), load);
  const path = resolve(root, given);
  const { default: byDefault, ...named } = await load(path);
  try {
    const options = Object.entries(named).filter(([name]) => /plugins?$/i.test(name) || MDX_OPTIONS.includes(name));
    return await withPlugins(byDefault ?? Object.fromEntries(options), path, load);
  } catch (error) {
    throw locate(error, { file: { path }, line: 1, column: 1 });
  }
}

async function withPlugins(options: unknown, importer: string, load: Importer): Promise<MdxOptions> {
  checkMdxOptions(options);
  const loaded: Record<string, MdxPlugin[]> = {};
  for (const list of PLUGIN_LISTS) {
    loaded[list] = [];
    for (const entry of options[list] ?? []) {
      const [first, ...settings] = Array.isArray(entry) ? entry : [entry];
      const plugin = typeof first === 'string' ? (await load(await resolveImport(first, importer))).default : first;
      const isPreset = typeof plugin === 'object' && plugin !== null && ('plugins' in plugin || 'settings' in plugin);
      if (typeof plugin !== 'function' && !isPreset) {
        const what = typeof first === 'string' ? `The default export of '${first}'` : `An item of \`mdx.${list}\``;
        throw new PromptError('invalid-option', `${what} is ${describeValue(plugin)}, not a plug-in.`, {
          fix: 'List each as `plugin`, or as `[plugin, options]`.',
        });
      }
      loaded[list].push((settings.length > 0 ? [plugin, ...settings] : plugin) as MdxPlugin);
    }
  }
  return { ...options, ...loaded };
}
