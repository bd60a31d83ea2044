import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { type Host, ModuleGraph } from '../load/module-graph.js';
import { promptOf } from '../load/prompt-of.js';
import { entriesOf, loadCatalog } from '../project/catalog.js';
import { findFiles } from '../project/find-files.js';

/** What `loadPrompt`, `loadPrompts` and `compilePrompt` call, once the compiler has been imported. */
export class Loader {
  /** The files that this process has loaded. */
  private readonly graph: ModuleGraph;

  constructor(host: Host) {
    // Next.js gives us its own copy of React. A script that Node imported would get the other, and its hooks would fail.
    this.graph = new ModuleGraph({ ...host, ownJavaScript: process.env.NEXT_RUNTIME !== undefined });
  }

  /** Loads a prompt file. */
  async loadFile(path: string | URL): Promise<PromptTemplate> {
    const module = this.graph.file(absolutePath(path));
    return promptOf(await module.ready, module.path);
  }

  /** Loads the prompts in a folder, and checks their names. */
  async loadFolder(path: string | URL): Promise<PromptTemplate[]> {
    const catalog = await loadCatalog(this.graph, findFiles([absolutePath(path)]).prompts);
    return entriesOf(catalog).map(({ prompt }) => prompt);
  }

  /** Compiles a prompt's text. */
  async loadSource(text: string, path: string | URL = 'prompt.mdx'): Promise<PromptTemplate> {
    if (typeof text !== 'string') {
      throw new PromptError('invalid-option', 'The source is not a string.', {
        fix: 'Pass MDX text, or load a file with `loadPrompt`.',
      });
    }
    const module = this.graph.source(absolutePath(path), text);
    return promptOf(await module.ready, module.path);
  }
}

function absolutePath(path: string | URL): string {
  const text = typeof path === 'string' ? path : path?.href;
  if (typeof text !== 'string')
    throw new PromptError('invalid-option', 'The path is not a string or a URL.', { fix: 'Pass one.' });
  return text.startsWith('file:') ? fileURLToPath(text) : resolve(text);
}
