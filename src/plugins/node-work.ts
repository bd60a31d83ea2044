import { pathToFileURL } from 'node:url';
import { MAX_SOURCE_SIZE, Source } from '../compile/source.js';
import { withInlineMap } from '../compile/source-map.js';
import { readText } from '../node/files/read-text.js';
import { jsonModule } from '../node/load/json-module.js';
import { resolveImport } from '../node/load/resolve-import.js';
import { type Build, compileFile } from './compile-file.js';
import { type NodeWork, project } from './node-hooks.js';

/** Finds and compiles files for Node's hooks. */
export function nodeWork(builtIns: Build['builtIns']): NodeWork {
  return {
    // Node reports what is missing, unless another hook finds it.
    find: (specifier, importer) => resolveImport(specifier, importer).catch(() => undefined),
    async compile(path) {
      if (path.endsWith('.json')) return jsonModule(path);
      const { code, map } = /\.mdx?$/i.test(path)
        ? await compileFile(path, { ...project, builtIns }, () => {})
        : await compileScript(path);
      return withInlineMap(code, { ...map, sources: [pathToFileURL(path).href] });
    },
  };
}

async function compileScript(path: string): Promise<{ code: string; map: object }> {
  // Sucrase takes as long to load as the compiler, and many prompts import no script.
  const { transformScript } = await import('../node/load/transform-script.js');
  const source = new Source(path, readText(path, MAX_SOURCE_SIZE));
  const { code, sourceMap } = transformScript(source, {
    production: true,
    sourceMapOptions: { compiledFilename: path },
  });
  return { code, map: sourceMap! };
}
