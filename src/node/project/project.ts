import { resolve } from 'node:path';
import type { Components, PromptOptions } from '../../model/options/options.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { type Host, ModuleGraph } from '../load/module-graph.js';
import { type Config, type Defaults, readConfig } from './config.js';
import { type Found, findFiles } from './find-files.js';

/** What a command line may say in place of the config file. */
export interface Overrides extends Defaults {
  components?: string | undefined;
  external?: string[] | undefined;
}

/** What every command works in: the settings, and the files that have been loaded. */
export class Project {
  readonly config: Config;
  readonly graph: ModuleGraph;
  /** The components that every prompt can use. */
  readonly builtInNames: ReadonlySet<string>;

  private constructor(config: Config, graph: ModuleGraph) {
    this.config = config;
    this.graph = graph;
    this.builtInNames = new Set(Object.keys(graph.host.builtIns));
  }

  /** Reads the settings that hold in the working folder. Pass the `graph` of an earlier project to keep what it loaded. */
  static async open(
    host: Host,
    { components, external, ...given }: Overrides = {},
    graph = new ModuleGraph(host),
  ): Promise<Project> {
    const config = await readConfig();
    for (const name of ['format', 'maxTokens', 'tokenizer'] as const)
      if (given[name] !== undefined) Object.assign(config.defaults, { [name]: given[name] });
    if (components !== undefined) config.components = resolve(components);
    if (external !== undefined) config.external = external.map((path) => resolve(path));
    graph.chooseMdx(config.mdx);
    return new Project(config, graph);
  }

  /** The files under the paths that a command was given, or else under the config's folders. */
  find(paths: readonly string[] = []): Found {
    return findFiles(paths.length ? paths.map((path) => resolve(path)) : this.config.prompts);
  }

  /** The shared components: the module's named exports, and the members of a default export that is an object. */
  async components(): Promise<Components | undefined> {
    if (this.config.components === undefined) return undefined;
    const { default: byDefault, ...named } = await this.graph.file(this.config.components).ready;
    return { ...(isPlainObject(byDefault) && byDefault), ...named };
  }

  /** The settings as options of a render. */
  async options(): Promise<PromptOptions> {
    const { tokenizer, ...options } = this.config.defaults;
    return {
      ...options,
      components: await this.components(),
      tokenizer: tokenizer && (await import('./tokenizers.js')).TOKENIZER_BY_NAME[tokenizer],
    };
  }
}
