import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { PartialMessage, Plugin } from 'esbuild';
import { withInlineMap } from '../compile/source-map.js';
import { detailsOf, type PromptError } from '../model/errors/prompt-error.js';
import { type Build, compileFile } from './compile-file.js';
import { mdxOf } from './mdx-option.js';
import { includeOf, isPrompt, type PluginOptions } from './project.js';

/** The plug-in for esbuild. */
export function esbuildPlugin(builtIns: Build['builtIns'], options: PluginOptions | undefined): Plugin {
  const include = includeOf(options);
  const mdx = mdxOf(options);
  return {
    name: 'promptree',
    setup(bundler) {
      const root = realpathSync(bundler.initialOptions.absWorkingDir ?? process.cwd());
      const build: Build = { root, include, mdx, builtIns };
      bundler.onLoad({ filter: /\.[mM][dD][xX]?$/, namespace: 'file' }, async ({ path, suffix }) => {
        if (!isPrompt(build, path, suffix)) return undefined;
        const watchFiles = [path];
        try {
          const { code, map } = await compileFile(path, build, (file) => watchFiles.push(file));
          return {
            contents: withInlineMap(code, { ...map, sources: [encodeURIComponent(basename(path))] }),
            watchFiles,
          };
        } catch (error) {
          if (!detailsOf(error)) throw error;
          return { errors: [toMessage(error as PromptError)], watchFiles };
        }
      });
    },
  };
}

/** esbuild draws its own code frame, and counts columns in bytes from 0. */
function toMessage(error: PromptError): PartialMessage {
  const { problem, fix } = error;
  const message = { text: problem, notes: fix ? [{ text: `Fix: ${fix}` }] : [], detail: error };
  const site = detailsOf(error)?.site;
  if (!site) return message;
  const lineText = site.file.source?.split('\n')[site.line - 1] ?? '';
  const column = Buffer.byteLength(lineText.slice(0, site.column - 1));
  return { ...message, location: { file: site.file.path, line: site.line, column, lineText } };
}
