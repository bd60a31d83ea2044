import type { Plugin } from 'vite';
import { detailsOf, type PromptError } from '../model/errors/prompt-error.js';
import { isFile } from '../node/files/stamp.js';
import { type Build, compileFile } from './compile-file.js';
import { mdxOf } from './mdx-option.js';
import { includeOf, isPrompt, type PluginOptions } from './project.js';

/** The plug-in for Vite. */
export function vitePlugin(builtIns: Build['builtIns'], options: PluginOptions | undefined): Plugin {
  const build: Build = { root: process.cwd(), include: includeOf(options), mdx: mdxOf(options), builtIns };
  const promptAt = (id: string): string | undefined => {
    const path = id.replace(/\?.*/s, '');
    return isPrompt(build, path, id.slice(path.length)) && isFile(path) ? path : undefined;
  };
  return {
    name: 'promptree',
    enforce: 'pre',
    configResolved({ root, plugins }) {
      build.root = root;
      for (const plugin of plugins) if (plugin.name === '@mdx-js/rollup') skipIn(plugin, promptAt);
    },
    async load(id) {
      const path = promptAt(id);
      if (path === undefined) return null;
      try {
        // Vite tries a module that failed again at the next request, so it need not watch for a missing file.
        const compiled = await compileFile(path, build, (file) => isFile(file) && this.addWatchFile(file));
        return { ...compiled, moduleType: 'js' };
      } catch (error) {
        throw detailsOf(error) ? Object.assign(error as PromptError, { id: path }) : error;
      }
    },
  };
}

/** MDX's own plug-in takes every `.md` and `.mdx` file, whatever its query, and would read our JavaScript as markdown. */
function skipIn(plugin: Plugin, promptAt: (id: string) => string | undefined): void {
  const { transform } = plugin;
  if (!transform) return;
  const hook = typeof transform === 'function' ? { handler: transform } : transform;
  plugin.transform = {
    ...hook,
    handler(code, id, options) {
      return promptAt(id) === undefined ? hook.handler.call(this, code, id, options) : null;
    },
  };
}
