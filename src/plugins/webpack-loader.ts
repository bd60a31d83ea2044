import { dirname, resolve } from 'node:path';
import { detailsOf } from '../model/errors/prompt-error.js';
import { isFile } from '../node/files/stamp.js';
import { type Build, compileFile } from './compile-file.js';
import type { LoaderOptions } from './webpack.js';

/** The part of a loader's `this` that both webpack and Turbopack provide. */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery: string;
  getOptions(): LoaderOptions & { hostsPartials?: boolean };
  addDependency(path: string): void;
  addMissingDependency(path: string): void;
  async(): (error: unknown, code?: string, map?: object) => void;
}

/** Compiles the file that a loader was called for. */
export function runLoader(context: LoaderContext, builtIns: Build['builtIns']): void {
  const done = context.async();
  const { root, source, flags, mdx, hostsPartials } = context.getOptions();
  const include = source === undefined ? undefined : new RegExp(source, flags);
  const watch = (path: string): void =>
    isFile(path) ? context.addDependency(path) : context.addMissingDependency(path);
  const host = hostsPartials ? context.resourcePath : undefined;
  const partial = host && new URLSearchParams(context.resourceQuery).get('promptree');
  const file = partial ? resolve(dirname(host), partial) : context.resourcePath;
  watch(file);
  compileFile(file, { root, include, mdx, builtIns, host }, watch).then(
    ({ code, map }) => done(null, code, map),
    // The fault is in the prompt, so the compiler's stack would only bury the message.
    (error) => done(detailsOf(error) ? Object.assign(error, { stack: '', hideStack: true }) : error),
  );
}
