import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { parseJson } from '../files/parse-json.js';
import { readText } from '../files/read-text.js';
import { type Host, type Importer, importNatively, type Module } from './module-graph.js';
import { runPrompt } from './run-prompt.js';

/** What stops Node from linking a `.js` file that a bundler would take: JSX, or imports that only we can find. */
const NOT_FOR_NODE =
  /^ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|IMPORT_(ASSERTION_TYPE|ATTRIBUTE)_MISSING)$/;

/** Runs a file in the way that its ending calls for, and fills in the module's exports. */
export async function runFile(module: Module, load: Importer, host: Host): Promise<void> {
  const { path } = module;
  const text = readText(path, MAX_SOURCE_SIZE);
  const ending = extname(path).toLowerCase();
  if (ending === '.json') {
    const value = parseJson(new Source(path, text), 'import');
    module.exports = { ...(isPlainObject(value) && value), default: value };
  } else if (/^\.([cm]?[jt]s|[jt]sx)$/.test(ending)) {
    if (isCommonJs(ending, text)) module.exports = requireAfresh(module);
    else if (!(/^\.m?js$/.test(ending) && (await importAsIs(module, host)))) {
      const { runScript } = await import('./run-script.js');
      await runScript(module, text, load);
    }
  } else if (/^\.(css|svg|png|jpe?g|gif|webp|wasm|node|ya?ml|csv)$/.test(ending)) {
    const fix = 'Use an .mdx, .md, .json, .js, .ts or .tsx file.';
    throw new PromptError('import', `${path} is not a kind of file that a prompt can be or import.`, { fix });
  } else await runPrompt(module, text, load, host);
}

/** Whether a script is CommonJS: by its ending, or for `.js`, by having no module statement. */
export function isCommonJs(ending: string, text: string): boolean {
  return ending === '.cjs' || (ending === '.js' && !/^\s*(import|export)\b/m.test(text));
}

function requireAfresh({ path, isReload }: Module): Module['exports'] {
  const require = createRequire(path);
  if (isReload) delete require.cache[path];
  const exported = require(path);
  return exported?.__esModule ? exported : { ...exported, default: exported };
}

/** Lets Node import a file, so that the prompt and the program share its state. Node never loads a file twice. */
async function importAsIs(module: Module, host: Host): Promise<boolean> {
  if (module.isReload || host.ownJavaScript) return false;
  try {
    module.exports = await importNatively(pathToFileURL(module.path).href);
    return true;
  } catch (error) {
    if (error instanceof SyntaxError || NOT_FOR_NODE.test((error as NodeJS.ErrnoException)?.code ?? '')) return false;
    throw error;
  }
}
