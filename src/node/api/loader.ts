import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { checkMdxOptions, type MdxOptions } from '../../model/mdx/mdx-options.js';
import { type Host, ModuleGraph } from '../load/module-graph.js';
import { promptOf } from '../load/prompt-of.js';
import { RecentCache } from '../load/recent-cache.js';
import { entriesOf, loadCatalog } from '../project/catalog.js';
import { readConfig } from '../project/config.js';
import { findFiles } from '../project/find-files.js';
import { optionsKey } from './options-key.js';

type Mdx = MdxOptions | string | undefined;

const MAX_OPTION_SETS = 20;

/** What `loadPrompt`, `loadPrompts` and `compilePrompt` call, once the compiler has been imported. */
export class Loader {
  /** The files that this process has loaded. */
  private readonly graph: ModuleGraph;
  /** The same for standard MDX, for each set of its options. */
  private readonly standardGraphs = new RecentCache<ModuleGraph>(MAX_OPTION_SETS, Infinity);

  constructor(host: Host) {
    // Next.js gives us its own copy of React. A script that Node imported would get the other, and its hooks would fail.
    this.graph = new ModuleGraph({ ...host, ownJavaScript: process.env.NEXT_RUNTIME !== undefined });
  }

  /** Loads a prompt file. */
  async loadFile(path: string | URL, mdx?: Mdx): Promise<PromptTemplate> {
    const module = this.graphFor(mdx).file(absolutePath(path));
    return promptOf(await module.ready, module.path);
  }

  /** Loads the prompts in a folder, and checks their names. */
  async loadFolder(path: string | URL, mdx?: Mdx): Promise<PromptTemplate[]> {
    const catalog = await loadCatalog(this.graphFor(mdx), findFiles([absolutePath(path)]).prompts);
    return entriesOf(catalog).map(({ prompt }) => prompt);
  }

  /** Compiles a prompt's text. */
  async loadSource(text: string, path: string | URL = 'prompt.mdx', mdx?: Mdx): Promise<PromptTemplate> {
    if (typeof text !== 'string') {
      throw new PromptError('invalid-option', 'The source is not a string.', {
        fix: 'Pass MDX text, or load a file with `loadPrompt`.',
      });
    }
    const module = this.graphFor(mdx).source(absolutePath(path), text);
    return promptOf(await module.ready, module.path);
  }

  /** For a bundler: the options for standard MDX that it was given, or else those of the config at `root`, with their plug-ins loaded. */
  async mdxOptions(given: Mdx, root: string, watch: (path: string) => void): Promise<MdxOptions | undefined> {
    return this.graphFor(given ?? (await readConfig(root)).mdx, root).mdxOptions(watch);
  }

  private graphFor(given: Mdx, from?: string): ModuleGraph {
    if (given == null) return this.graph;
    if (typeof given !== 'string') checkMdxOptions(given);
    const root = from ?? process.cwd();
    const key = optionsKey([root, given]);
    const graph = this.standardGraphs.get(key) ?? new ModuleGraph(this.graph.host, { given, root });
    this.standardGraphs.set(key, graph, 0);
    return graph;
  }
}

function absolutePath(path: string | URL): string {
  const text = typeof path === 'string' ? path : path?.href;
  if (typeof text !== 'string')
    throw new PromptError('invalid-option', 'The path is not a string or a URL.', { fix: 'Pass one.' });
  return text.startsWith('file:') ? fileURLToPath(text) : resolve(text);
}
