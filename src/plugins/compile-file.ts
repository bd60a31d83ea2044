import { MAX_SOURCE_SIZE } from '../compile/source.js';
import { type SourceMap, sourceMap } from '../compile/source-map.js';
import { toModule } from '../compile/to-module.js';
import { pathFrom } from '../node/files/paths.js';
import { readText } from '../node/files/read-text.js';
import { readPrompt } from '../node/load/read-prompt.js';
import { addHash } from '../node/load/source-hash.js';
import { linkImports, type Watch } from './link-imports.js';
import { mdxOptionsFor } from './mdx-option.js';
import type { Project } from './project.js';

/** What a toolchain is building. */
export interface Build extends Project {
  /** The names of the components that every prompt has. */
  builtIns: ReadonlySet<string>;
}

/**
 * Compiles a prompt file to an ES module, for every toolchain. It reads the file itself, as they would all take
 * UTF-16 for UTF-8. The module knows its path only from the project root, so a build is the same on any machine.
 */
export async function compileFile(path: string, build: Build, watch: Watch): Promise<{ code: string; map: SourceMap }> {
  const mdx = await mdxOptionsFor(build.mdx, build.root, watch);
  const text = readText(path, MAX_SOURCE_SIZE);
  const { source, compile } = await readPrompt(pathFrom(build.root, path), text, { mdx, file: path });
  const compiled = compile(build.builtIns, 'module');
  await addHash(compiled, path, watch);
  const emitted = toModule(await linkImports(compiled, { path, source, project: build, watch }));
  return { code: emitted.code, map: sourceMap(emitted, source, path) };
}
