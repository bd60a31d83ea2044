import type { AnyData, PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { type PromptRegistry, promptRegistry } from '../../engine/prompt/registry.js';
import type { Components } from '../../model/options/options.js';
import type { Loader } from './loader.js';

/** Options of `loadPrompt` and `loadPrompts`. */
export interface LoadOptions {
  /** Components that the file may use without importing them. They override the built-in ones. */
  components?: Components | undefined;
}

/** Options of `compilePrompt`. */
export interface CompileOptions extends LoadOptions {
  /** The file that the source stands for: errors name it, and imports start there. One ending in `.md` is all prose. */
  path?: string | URL | undefined;
}

let loaded: Loader | undefined;

/** The compiler and the file system are loaded on first use, so that rendering JSX pays for neither. */
async function importLoader(): Promise<Loader> {
  loaded ??= (await import('#loader')).loader;
  return loaded;
}

/**
 * Loads an `.mdx` or `.md` file, or the default export of a `.tsx` module, by its path or file URL.
 * The file is code, and is trusted as such. It is compiled once, and again when it or one of its imports changes.
 */
export async function loadPrompt<Data = AnyData>(
  path: string | URL,
  options?: LoadOptions,
): Promise<PromptTemplate<Data>> {
  return withComponents(await (loaded ?? (await importLoader())).loadFile(path), options);
}

/**
 * Loads every prompt in a folder into a frozen registry, nested by group and in camel case: `prompts.mail.lateOrder`.
 * `prompts.get(name)` looks only among them, so the name may come from a request.
 */
export async function loadPrompts(folder: string | URL, options?: LoadOptions): Promise<PromptRegistry> {
  const prompts = await (await importLoader()).loadFolder(folder);
  return promptRegistry(prompts.map((prompt) => withComponents(prompt, options)));
}

/** Compiles a prompt from MDX text. The text is code: never build it from data that you do not trust. */
export async function compilePrompt<Data = AnyData>(
  source: string,
  options?: CompileOptions,
): Promise<PromptTemplate<Data>> {
  return withComponents(await (await importLoader()).loadSource(source, options?.path), options);
}

function withComponents<Data>(prompt: PromptTemplate, options: LoadOptions | undefined): PromptTemplate<Data> {
  return (options?.components ? prompt.with({ components: options.components }) : prompt) as PromptTemplate<Data>;
}
