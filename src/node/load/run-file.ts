import { extname } from 'node:path';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { parseJson } from '../files/parse-json.js';
import { readText } from '../files/read-text.js';
import type { Host, Importer, Module } from './module-graph.js';
import { importAsIs, isCommonJs, requireAfresh } from './run-natively.js';
import { runPrompt } from './run-prompt.js';

/** Runs a file in the way that its ending calls for, and fills in the module's exports. */
export async function runFile(module: Module, load: Importer, host: Host): Promise<void> {
  const { path } = module;
  const text = readText(path, MAX_SOURCE_SIZE);
  const ending = extname(path).toLowerCase();
  if (ending === '.json') {
    const value = parseJson(new Source(path, text), 'import');
    module.exports = { ...(isPlainObject(value) && value), default: value };
  } else if (/^\.([cm]?[jt]s|[jt]sx)$/.test(ending)) {
    // Node never imports a file twice, even one that failed.
    const isForNode = /^\.m?js$/.test(ending) && !module.isReload && !host.ownJavaScript;
    if (isCommonJs(ending, text)) await requireAfresh(module, load);
    else if (!(isForNode && (await importAsIs(module)))) {
      const { runScript } = await import('./run-script.js');
      await runScript(module, text, load);
    }
  } else if (/^\.(css|svg|png|jpe?g|gif|webp|wasm|node|ya?ml|csv)$/.test(ending)) {
    const fix = 'Use an .mdx, .md, .json, .js, .ts or .tsx file.';
    throw new PromptError('import', `${path} is not a kind of file that a prompt can be or import.`, { fix });
  } else await runPrompt(module, text, load, host);
}
